package publish_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

func TestVerifyAcceptsOurPlan(t *testing.T) {
	f := village(t)
	p := f.publish(f.twoTrucks())
	assert.Equal(t, pipeline.Findings{Output: schemas.PlanFile, Checked: 1}, stagetest.Check(f.bench, publish.Stage, f.tables(), p.out))
	verdict := f.judge(p.plan)
	assert.Equal(t, publish.Verdict{Cost: twoTrucksCost, Waste: schemas.PlanWaste{Total: 600 * unit, Collected: 600 * unit}, Vehicles: 2}, verdict)
}

func TestVerifyNamesTheFirstFaultOfAnEditedPlan(t *testing.T) {
	f := village(t)
	data := f.publish(f.twoTrucks()).file(schemas.PlanFile)
	step := func(street, from, to string) schemas.PlanStep {
		return schemas.PlanStep{Street: street, From: from, To: to}
	}
	square := []schemas.PlanStep{step("1", "0", "1"), step("2", "1", "2"), step("3", "2", "3"), step("4", "3", "0")}
	type plan = *schemas.Plan
	type trip = *schemas.PlanTrip
	for want, edit := range map[string]func(plan, trip){
		`street "1" ("South") is skipped`: func(_ plan, t trip) { t.Steps[0].Serve = false },
		`truck "1", trip 1: overloads the truck: the load 500 is over the capacity 400`: func(p plan, t trip) {
			t.Steps = slices.Concat(square, t.Steps)
			t.Steps[2].Serve, p.Routes[1].Trips[0].Steps[2].Serve = true, false
		},
		`trip 1, step 2: drives against one-way street "1" ("South")`: func(_ plan, t trip) {
			t.Steps = slices.Insert(t.Steps, 1, step("1", "1", "0"), square[0])
		},
		`truck "1": overruns the shift: it takes 2081 and the shift is 2000`: func(_ plan, t trip) { t.Steps = slices.Concat(slices.Repeat(square, 30), t.Steps) },
		`step 4: jumps from junction "5" to junction "4"`:                    func(_ plan, t trip) { t.Steps = slices.Delete(t.Steps, 3, 4) },
		`step 1: the zone has no street "x"`:                                 func(_ plan, t trip) { t.Steps[0].Street = "x" },
		`street "1" joins junctions "0" and "1", not "0" and "2"`:            func(_ plan, t trip) { t.Steps[0].To = "2" },
		`cannot unload at junction "3"`:                                      func(_ plan, t trip) { t.UnloadAt = new("3") },
		`in a direction in which it cannot be served`:                        func(_ plan, t trip) { t.Steps[2].Serve, t.Steps[3].Serve = false, true },
		`says that the load is 1, but it is 400`:                             func(_ plan, t trip) { t.Load = unit },
		`says that the duration is 0, but it is 881`:                         func(p plan, _ trip) { p.Routes[0].Duration = 0 },
		`says that the deadhead cost is 100.001, but it is 100`:              func(p plan, _ trip) { p.Cost.Deadhead++ },
		`the bound 9000 is above`:                                            func(p plan, _ trip) { p.Bound.Value = 9000 * unit },
		`truck "1": the truck has two routes`:                                func(p plan, _ trip) { p.Routes[1].Vehicle = "1" },
		`("South") is listed as unserved, but is served`:                     func(p plan, _ trip) { p.Unserved = []schemas.PlanUnserved{{Street: "1"}} },
		`"x" is listed as unserved, but the zone has no waste there`:         func(p plan, _ trip) { p.Unserved = []schemas.PlanUnserved{{Street: "x"}} },
	} {
		edited, err := schemas.ReadPlan(data)
		require.NoError(t, err)
		edit(edited, &edited.Routes[0].Trips[0])
		faults := f.judge(edited).Faults
		require.NotEmpty(t, faults, want)
		assert.Contains(t, faults[0], want)
	}
}

func TestVerifyReadsLoopsAndSplitStreetsWithoutOurKeys(t *testing.T) {
	// The loop at 1 is legal or cheap only backwards; the heavier part of street 1 is served first.
	for _, rules := range []model.TurnRules{{Bans: [][]model.Arc{{0, 2}}}, {Penalties: []model.TurnPenalty{{From: 2, Onto: 1, Time: unit}}}} {
		f := village(t)
		f.zone.Network = model.Network{Junctions: 2, Streets: []model.Street{{To: 1, Travel: unit}, {From: 1, To: 1, Travel: unit}}, Turns: rules}
		f.zone.Sites = []model.Site{{}}
		f.zone.Tasks = []model.Task{
			{Directions: model.EitherWay, Demand: 300 * unit}, {Directions: model.EitherWay, Demand: 301 * unit},
			{Street: 1, Directions: model.EitherWay, Demand: unit},
		}
		f.labels = stagetest.PlainLabels(f.zone)
		plan := f.publish(f.planOf([]model.TaskID{1, 2}, []model.TaskID{0})).plan
		steps := plan.Routes[0].Trips[0].Steps
		require.Equal(t, int32(2), steps[0].Part)
		require.Equal(t, schemas.Backwards, steps[1].Direction)
		assert.Empty(t, f.judge(plan).Faults)

		steps[0].Part, steps[1].Direction, plan.Routes[1].Trips[0].Steps[0].Part = 0, "", 0
		assert.Empty(t, f.judge(plan).Faults)

		steps[1].Direction = schemas.Forwards
		assert.NotEmpty(t, f.judge(plan).Faults)
	}
}
