package stages

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish"
)

// zoneRun is one zone's way through a night.
type zoneRun struct {
	*night
	graph        *pipeline.Graph
	log          zerolog.Logger
	source, rank int // its place in the run's order
	summary      schemas.ZoneSummary
	spent        time.Duration
	publishing   time.Duration // what its last publish job took

	refusal  error // why it cannot be planned
	namesake bool  // another zone claims its folders

	tables   pipeline.Inputs // all that ingest wrote for it
	tasks    int
	timed    bool // a shift or a balance limits its routes
	seeds    schemas.Seeds
	previous []schemas.Artifact // the plan to start from, if any
}

func (n *night) newZone(g *pipeline.Graph, name, file string, source, rank int) *zoneRun {
	z := &zoneRun{
		night: n, graph: g, source: source, rank: rank, log: n.run.Log().With().Str("zone", name).Logger(),
		summary: schemas.ZoneSummary{Name: name, Source: file, State: schemas.ZonePending},
	}
	if _, err := os.Stat(z.planFile()); err == nil {
		z.summary.Plan, z.summary.Stale = pipeline.PlanFolder(name), true
	}
	z.report()
	return z
}

func (z *zoneRun) planFile() string {
	return filepath.Join(z.run.Dir(), filepath.FromSlash(pipeline.PlanFolder(z.summary.Name)), schemas.PlanFile)
}

func (z *zoneRun) report() {
	z.summary.Seconds = float64(z.spent.Milliseconds()) / 1000
	z.run.Report(z.source, z.rank, z.summary)
}

// clock counts the time until stop is called as the zone's.
func (z *zoneRun) clock() (stop func()) {
	start := time.Now()
	return func() { z.spent += time.Since(start) }
}

// tell passes on what ingest assumed and counted.
func (z *zoneRun) tell(notes []schemas.Note) {
	for _, note := range notes {
		if note.Kind != schemas.NoteWarning {
			z.log.Info().Msg(note.Kind + ": " + note.Text)
		}
	}
}

// plan takes the zone through the whole graph.
func (z *zoneRun) plan(ctx context.Context) error {
	defer z.clock()()
	if err := cmp.Or(ctx.Err(), z.findPrevious(ctx)); err != nil {
		return err
	}
	b, err := z.fullBudget()
	if err != nil {
		return err
	}
	return z.try(ctx, z.graph, b)
}

// try requests the zone's graph and publishes its plan. Once one job fails, the others are withdrawn.
func (z *zoneRun) try(ctx context.Context, g *pipeline.Graph, b budget) error {
	ctx, withdraw := context.WithCancel(ctx)
	defer withdraw()
	g = g.Try(ctx)
	manifest, err := z.request(g, b).Manifest()
	if err != nil {
		return err
	}
	return z.publish(g, manifest)
}

func (z *zoneRun) publish(g *pipeline.Graph, manifest *schemas.Manifest) error {
	facts, err := publish.Stage.Facts(manifest)
	if err != nil {
		return err
	}
	if err := z.rememberPrevious(manifest); err != nil {
		return err
	}
	if err := g.Publish(manifest); err != nil {
		return err
	}
	s := &z.summary
	s.Published, s.Plan, s.Stale, s.State = manifest.Key, pipeline.PlanFolder(s.Name), false, schemas.ZonePlanned
	s.Figures, z.publishing = &facts.ZoneFigures, manifest.Attempt.Finished.Sub(manifest.Attempt.Started)
	if facts.Incomplete {
		s.State = schemas.ZoneIncomplete
	}
	return nil
}

// end records what became of the zone, and lets go of its graph.
func (z *zoneRun) end(ctx context.Context, err error) {
	s := &z.summary
	z.graph.Record(s)
	if (err == nil || ctx.Err() == nil) && !z.namesake {
		var failed error
		s.Tables, failed = z.graph.PlaceTables(ctx)
		err = cmp.Or(err, failed)
	}
	switch {
	case err == nil:
	case errors.Is(err, context.Canceled):
		s.State = schemas.ZonePending
	case errors.Is(err, schemas.ErrBadInput):
		s.State, s.Error = schemas.ZoneBadInput, err.Error()
	default:
		s.State, s.Error = schemas.ZoneFailed, err.Error()
	}
	z.report()
	z.logEnd()
	z.graph, z.tables = nil, pipeline.Inputs{}
}

func (z *zoneRun) logEnd() {
	s := &z.summary
	if s.State == schemas.ZonePending {
		return
	}
	for _, warning := range s.Warnings {
		z.log.Warn().Msg(warning)
	}
	if s.Error != "" {
		z.log.Error().Str("state", string(s.State)).Bool("stale", s.Stale).Str("reason", s.Error).Msg("zone went wrong")
		return
	}
	z.log.Info().Str("state", string(s.State)).Stringer("cost", s.Figures.Cost.Total).Float64("seconds", s.Seconds).Msg("zone done")
}
