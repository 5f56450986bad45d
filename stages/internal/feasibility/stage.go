// Package feasibility is the stage that makes a heuristic's trips a valid plan.
package feasibility

import (
	"context"
	"errors"
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/feasibility"
	"github.com/recolha/recolha/solver/generation"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/stages/internal/stored"
)

const name = "feasibility"

// Stage reads the zone's tables, streets, paths, bounds, multigraph and the trips of aggregate. It writes trips,
// merges and gaps.
var Stage = pipeline.Stage[Params, Facts]{Name: name, Version: 1, Run: run}

// The variants. They differ in the trips that they are given.
const (
	H1 = "h1" // from euler and sequential
	H2 = "h2" // from circuits and matching
	H3 = "h3" // from circuits and seeds
)

// Params names the heuristic.
type Params struct {
	Variant string `json:"variant"`
}

// Facts sums up the plan.
type Facts struct {
	Cost     schemas.Quantity `json:"cost"`
	Vehicles int              `json:"vehicles"`
	Unserved int              `json:"unserved"`
}

func run(_ context.Context, job *pipeline.Job, params Params) (Facts, error) {
	pricer, err := stored.Pricer(job)
	if err != nil {
		return Facts{}, err
	}
	trips, err := stored.LooseTrips(job, pricer.Zone)
	if err != nil {
		return Facts{}, err
	}
	result, err := feasibility.Plan(pricer, trips)
	if err != nil {
		return Facts{}, schemas.BadInput("fleet.use_all: %w; lengthen the shift, move the site, or set use_all = false", err)
	}
	rows := stored.PlanRows(pricer, result.Plan)
	gap := schemas.Gap{Heuristic: params.Variant}
	for i, row := range rows {
		if gap.Cost += row.Cost; len(row.Tasks) > 0 && !row.Unserved {
			rows[i].Origin = new(int32(result.Origins[row.Tasks[0]]))
			gap.Trips++
		}
	}
	facts := Facts{gap.Cost, len(result.Plan.Routes), len(result.Plan.Unserved)}
	return facts, errors.Join(
		stored.WriteTrips(job, name, params.Variant, rows),
		stored.WriteMerges(job, name, params.Variant, pricer.Zone, result.Merges),
		writeGap(job, pricer, gap, facts.Unserved == 0),
	)
}

// writeGap fills in the row's bound and gaps.
func writeGap(job *pipeline.Job, pricer *price.Pricer, gap schemas.Gap, complete bool) error {
	all, err := pipeline.Read(job, schemas.Bounds)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(all, func(b schemas.Bound) bool { return b.Method == string(bounds.Circulation) })
	if at < 0 {
		return errors.New("the stored bounds lack lb1")
	}
	if gap.Bound = all[at].Value; complete && gap.Bound > 0 {
		gap.Gap = new(float64(gap.Cost-gap.Bound) / float64(gap.Bound))
	}
	if gap.Heuristic == H1 {
		graph, err := stored.Multigraph(job, pricer.Zone)
		if err != nil {
			return err
		}
		if worst, applies := generation.WorstGap(pricer, graph, model.Time(gap.Bound)); applies {
			gap.WorstGap = &worst
		}
	}
	return pipeline.Write(job, schemas.Gaps, []schemas.Gap{gap})
}
