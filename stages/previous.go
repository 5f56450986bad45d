package stages

import (
	"context"
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// startQuestion asks which plan another one started from.
//
// A zone that has not changed must reuse its jobs, although the last published plan is now their output rather than
// their input. So each plan is noted with the plan that it started from; if the same zone meets it again under the
// same options, it starts from that one again, and arrives where it is.
func (z *zoneRun) startQuestion(plan schemas.Artifact) pipeline.Question[[]schemas.Artifact] {
	return pipeline.Question[[]schemas.Artifact]{Name: "previous", Params: z.options, Inputs: []pipeline.Inputs{z.tables, pipeline.Stored(plan)}}
}

// findPrevious picks the plan to start from.
func (z *zoneRun) findPrevious(ctx context.Context) error {
	if !z.options.Previous || !z.summary.Stale {
		return nil
	}
	if _, err := ReadPlan(z.planFile()); err != nil {
		return fmt.Errorf("%w; it cannot serve as the previous plan, so mend it, or run without --previous", err)
	}
	last, err := z.run.AddFile(ctx, schemas.PlanFile, z.planFile())
	if err != nil {
		return err
	}
	z.previous, err = z.startOf(last, []schemas.Artifact{last})
	if err == nil && len(z.previous) > 0 {
		if _, lost := z.run.ReadFile(ctx, z.previous[0]); lost != nil {
			z.previous = []schemas.Artifact{last}
		}
	}
	return err
}

// rememberPrevious notes the start of a plan that is about to be published.
func (z *zoneRun) rememberPrevious(published *schemas.Manifest) error {
	for _, output := range published.Outputs {
		if z.options.Previous && output.Name == schemas.PlanFile {
			if err := z.startQuestion(output).Forget(z.graph); err != nil {
				return err
			}
			_, err := z.startOf(output, z.previous)
			return err
		}
	}
	return nil
}

func (z *zoneRun) startOf(plan schemas.Artifact, unlessKnown []schemas.Artifact) ([]schemas.Artifact, error) {
	return z.startQuestion(plan).Decide(z.graph, func() []schemas.Artifact { return unlessKnown })
}
