package improve

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
	pathstage "github.com/recolha/recolha/stages/internal/paths"
	"github.com/recolha/recolha/stages/internal/stagetest"
	"github.com/recolha/recolha/stages/internal/stored"
)

// fixture is a grid of streets, and a poor plan for it.
type fixture struct {
	*stagetest.Bench
	t      *testing.T
	pricer *price.Pricer
	start  model.Plan
	inputs []stagetest.Outputs
}

func newFixture(t *testing.T) *fixture {
	const side = 8
	zone := &model.Zone{Network: model.Network{Junctions: side * side}, Sites: []model.Site{{At: side - 1, Unload: 9000}}}
	zone.Fleet.Capacity, zone.Turns.UTurnsOnlyAtDeadEnds = 10_000, true
	var order []model.Visit
	for j := range model.Junction(side * side) {
		for _, to := range []model.Junction{j + 1, j + side} {
			if id := len(zone.Streets); to < side*side && (to%side > 0 || to == j+side) {
				zone.Streets = append(zone.Streets, model.Street{From: j, To: to, Travel: model.Time(5+id%7) * 1000})
				zone.Tasks = append(zone.Tasks, model.Task{Street: model.StreetID(id), Directions: model.EitherWay, Demand: 1000, Service: 20_000})
				order = append(order, model.TaskID(id).Forwards())
			}
		}
	}
	f := &fixture{Bench: stagetest.New(t), t: t, pricer: price.New(zone, paths.Contract(paths.NewGraph(&zone.Network)))}
	route, _ := f.pricer.Split(order)
	f.start = model.Plan{Routes: []model.Route{route}}
	tables := f.Make(func(job *pipeline.Job) error { return stagetest.WriteZone(job, zone) })
	distances, _ := stagetest.Run(f.Bench, pathstage.Stage, pathstage.Params{}, tables)
	start := f.Make(func(job *pipeline.Job) error { return stored.WritePlan(job, "feasibility", "h1", f.pricer, f.start) }, tables)
	f.inputs = []stagetest.Outputs{tables, distances, start.As(Start)}
	return f
}

// requireImproved drives the plan that a job stored.
func (f *fixture) requireImproved(out stagetest.Outputs, facts Facts) {
	plan, err := stored.PlanFromRows(f.pricer.Zone, stagetest.Rows(f.Bench, out, schemas.Trips))
	require.NoError(f.t, err)
	report := check.Drive(f.pricer.Zone, check.Expand(plan, f.pricer.Steps))
	require.NoError(f.t, report.Err())
	require.Empty(f.t, plan.Unserved)
	require.EqualValues(f.t, report.Cost.Total(), facts.Cost)
	require.Less(f.t, report.Cost.Total(), f.pricer.Plan(f.start)*9/10)
}

func TestASearchByTheClockIsReplayedByItsWork(t *testing.T) {
	f := newFixture(t)
	for _, parts := range []int{1, 2} {
		params := Params{Method: Search, Rounds: 2, Jobs: 1, Parts: parts, Time: 60 * time.Millisecond}
		out, facts := stagetest.Run(f.Bench, Stage, params, append(f.inputs, f.inputs[2].As(reached))...)
		again, replayed := stagetest.Replay(f.Bench, Stage, out)
		require.Len(t, facts.Sweeps, parts)
		require.Equal(t, facts, replayed)
		require.Equal(t, out.Manifest.Outputs, again.Manifest.Outputs)
	}
}

func TestProgressFallsToThePlansCost(t *testing.T) {
	f := newFixture(t)
	out, facts := stagetest.Run(f.Bench, Stage, Params{Method: Search, Rounds: 1, Jobs: 1, Parts: 1, Work: 5e7}, f.inputs...)
	f.requireImproved(out, facts)
	points := stagetest.Rows(f.Bench, out, schemas.Progress)
	require.Greater(t, len(points), 3)
	for i := 1; i < len(points); i++ {
		require.Greater(t, points[i].Share, points[i-1].Share)
		require.LessOrEqual(t, points[i].Cost, points[i-1].Cost)
	}
	require.Equal(t, facts.Cost, points[len(points)-1].Cost)
}

func TestRoundsOfSeveralJobsEndInOnePlan(t *testing.T) {
	f := newFixture(t)
	for _, parts := range []int{1, 2} {
		params := Params{Method: Search, Rounds: 3, Jobs: 2, Parts: parts, Work: 2e7}
		start, _ := stagetest.Run(f.Bench, Stage, Params{Method: Search, Prepare: true, Rounds: 3, Parts: 2}, f.inputs...)
		results := []stagetest.Outputs{start.As(reached)}
		for params.Round = range params.Rounds {
			inputs := slices.Concat(f.inputs, results)
			results = nil
			for params.Job = range params.Jobs {
				out, _ := stagetest.Run(f.Bench, Stage, params, inputs...)
				if parts == 1 || params.Job == 0 {
					results = append(results, out.As(reached))
				}
				results = append(results, out.As(improved))
			}
		}
		params.Round, params.Job = params.Rounds, 0
		f.requireImproved(stagetest.Run(f.Bench, Stage, params, slices.Concat(f.inputs, results)...))
	}
}
