package publish_test

import (
	"errors"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stagetest"
	"github.com/recolha/recolha/stages/internal/stored"
)

const unit = model.Scale

// fixture is a zone that a test may change before it publishes plans of it.
type fixture struct {
	t      testing.TB
	bench  *stagetest.Bench
	zone   *model.Zone
	labels *stored.Labels
	params publish.Params
}

// village is a one-way square 0 1 2 3, anticlockwise from its south-west corner, with a lane from 1 east to 4 and on
// to 5. The depot is at 0 and the site at 2. Tasks 0 to 3 are the square's sides, and 4 and 5 the lane's pieces.
func village(t testing.TB) *fixture {
	zone := &model.Zone{
		Network: model.Network{Junctions: 6},
		Sites:   []model.Site{{At: 2, Unload: 600 * unit}},
		Fleet:   model.Fleet{Capacity: 400 * unit, Shift: 2000 * unit, VehicleCost: 50 * unit},
	}
	for id, ends := range [][2]model.Junction{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {1, 4}, {4, 5}} {
		zone.Streets = append(zone.Streets, model.Street{From: ends[0], To: ends[1], OneWay: id < 4, Travel: 10 * unit})
		zone.Tasks = append(zone.Tasks, model.Task{Street: model.StreetID(id), Directions: model.Forwards, Demand: 100 * unit, Service: 60*unit + 250})
	}
	f := &fixture{t, stagetest.New(t), zone, stagetest.PlainLabels(zone), publish.Params{Zone: "village"}}
	corners := []orb.Point{{-9, 38}, {-8.999, 38}, {-8.999, 38.001}, {-9, 38.001}, {-8.998, 38}, {-8.9971234, 38}}
	for i, name := range []string{"South", "East", "North", "West", "Lane", "Lane"} {
		s := &f.labels.Streets[i]
		s.Name, s.Length, s.Geometry = name, 100*unit, wkb.MustMarshal(orb.LineString{corners[s.FromIndex], corners[s.ToIndex]})
	}
	f.labels.Depot.Geometry, f.labels.Sites[0].Geometry = wkb.MustMarshal(corners[0]), wkb.MustMarshal(corners[2])
	f.labels.Fleet.TimeUnit, f.labels.Fleet.AmountUnit = schemas.Second, "kg"
	return f
}

func (f *fixture) pricer() *price.Pricer {
	zone := f.labels.Zone(&f.zone.Network)
	return price.New(zone, paths.Contract(paths.NewGraph(&zone.Network)))
}

// planOf gives each truck its tasks in this order, and leaves the rest unserved.
func (f *fixture) planOf(trucks ...[]model.TaskID) model.Plan {
	var plan model.Plan
	pricer, served := f.pricer(), map[model.TaskID]bool{}
	for _, tasks := range trucks {
		var visits []model.Visit
		for _, task := range tasks {
			visits, served[task] = append(visits, task.Forwards()), true
		}
		route, _ := pricer.Split(visits)
		plan.Routes = append(plan.Routes, route)
	}
	for task := range model.TaskID(len(f.labels.Tasks)) {
		if !served[task] {
			plan.Unserved = append(plan.Unserved, task)
		}
	}
	return plan
}

func (f *fixture) twoTrucks() model.Plan {
	return f.planOf([]model.TaskID{0, 4, 5, 1}, []model.TaskID{2, 3})
}

func (f *fixture) tables() stagetest.Outputs {
	return f.bench.Make(func(job *pipeline.Job) error {
		_, err := stored.WriteDistances(job, f.pricer().Distances)
		return errors.Join(err, stored.WriteNetwork(job, &f.zone.Network), pipeline.Write(job, schemas.Streets, f.labels.Streets), f.labels.WriteOwn(job))
	})
}

func (f *fixture) candidate(variant string, plan model.Plan) stagetest.Outputs {
	return f.bench.Make(func(job *pipeline.Job) error {
		return stored.WritePlan(job, "feasibility", variant, f.pricer(), plan)
	}, f.tables()).As(publish.Candidate)
}

func (f *fixture) bounds(rows ...schemas.Bound) stagetest.Outputs {
	return f.bench.Make(func(job *pipeline.Job) error { return pipeline.Write(job, schemas.Bounds, rows) }).As(publish.Bound)
}

func (f *fixture) planFile(data []byte) stagetest.Outputs {
	return f.bench.Make(func(job *pipeline.Job) error { return job.WriteFile(schemas.PlanFile, data) })
}

type published struct {
	*fixture
	out   stagetest.Outputs
	facts publish.Facts
	plan  *schemas.Plan
}

func (f *fixture) try(inputs ...stagetest.Outputs) (stagetest.Outputs, publish.Facts, error) {
	return stagetest.Try(f.bench, publish.Stage, f.params, append(inputs, f.tables())...)
}

func (f *fixture) publish(plan model.Plan, more ...stagetest.Outputs) published {
	f.t.Helper()
	out, facts, err := f.try(append([]stagetest.Outputs{f.candidate("h1", plan)}, more...)...)
	require.NoError(f.t, err)
	p := published{fixture: f, out: out, facts: facts}
	p.plan, err = schemas.ReadPlan(p.file(schemas.PlanFile))
	require.NoError(f.t, err)
	return p
}

func (p published) file(name string) []byte { return p.bench.File(p.out, name) }

func (f *fixture) judge(plan *schemas.Plan) publish.Verdict {
	return publish.Judge(plan, f.labels.Zone(&f.zone.Network), f.labels)
}
