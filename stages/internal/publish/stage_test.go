package publish_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/planfile"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

// Truck 1 drives back along the lane. Truck 2 drives to the north side, round again to the site, and home.
var twoTrucksCost = schemas.PlanCost{Total: 1761500, Service: 361500, Deadhead: 100 * unit, Unload: 1200 * unit, Vehicles: 100 * unit}

func TestAPlanCarriesItsCostAndItsBestCertifiedBound(t *testing.T) {
	f := village(t)
	p := f.publish(f.twoTrucks(),
		f.bounds(schemas.Bound{Method: "lb1", Value: 1000 * unit, Certified: true}, schemas.Bound{Method: "lb3-printed", Value: 9000 * unit}),
		f.bounds(schemas.Bound{Method: "cuts", Value: 1361500, Certified: true}))
	assert.Equal(t, twoTrucksCost, p.plan.Cost)
	assert.Equal(t, &schemas.PlanBound{Value: 1361500, Method: "cuts", Gap: new(0.293794), GapWithoutService: new(0.4)}, p.plan.Bound)
	assert.Equal(t, new(0.128764), p.plan.Spread) // 881 against 780.5
	assert.Equal(t, 0.285714, p.plan.Overlap)     // of 7 pairs, those at junctions 0 and 2
	assert.Equal(t, publish.Facts{ZoneFigures: schemas.ZoneFigures{PlanFigures: p.plan.PlanFigures, Tasks: 6, Vehicles: 2, Trips: 2}}, p.facts)

	met := f.publish(f.twoTrucks(), f.bounds(schemas.Bound{Method: "lb2", Value: twoTrucksCost.Total, Certified: true}))
	assert.Equal(t, &schemas.PlanBound{Value: twoTrucksCost.Total, Method: "flow", Gap: new(0.0), GapWithoutService: new(0.0), Optimal: true}, met.plan.Bound)
}

func TestNothingUncheckedIsPublished(t *testing.T) {
	f := village(t)
	_, _, err := f.try(f.candidate("h1", f.twoTrucks()), f.bounds(schemas.Bound{Method: "cuts", Value: twoTrucksCost.Total + 1, Certified: true}))
	require.ErrorContains(t, err, "above the cost")

	plan := f.twoTrucks()
	plan.Routes = plan.Routes[:1]
	_, _, err = f.try(f.candidate("h1", plan))
	require.ErrorContains(t, err, "is skipped")
	assert.NotErrorIs(t, err, schemas.ErrBadInput)
}

func TestTheBestCandidateLeavesLeastWasteThenCostsLeast(t *testing.T) {
	f := village(t)
	partial, dear := f.planOf([]model.TaskID{0}), f.planOf([]model.TaskID{0, 4}, []model.TaskID{5, 1}, []model.TaskID{2, 3})
	others := []stagetest.Outputs{f.candidate("h2", f.twoTrucks()), f.candidate("h3", dear)}
	assert.Equal(t, twoTrucksCost, f.publish(partial, others...).plan.Cost)

	f.labels.Fleet.Balance = 0.1
	assert.Len(t, f.publish(partial, others...).plan.Routes, 3, "only three trucks meet the balance")
}

func TestAllThatIsLeftIsListedWithItsReason(t *testing.T) {
	f := village(t)
	f.labels.Fleet.Vehicles, f.labels.Tasks[3].Service = 1, 5000*unit
	f.labels.Omissions = []schemas.Omission{
		{Street: "island", Reason: schemas.StatusUnreachable, Demand: 7 * unit},
		{Container: "c", Reason: schemas.StatusFiltered, Demand: 500},
	}
	f.labels.Containers = []schemas.Container{
		{ID: "a", Amount: 100 * unit, Status: schemas.StatusCollect, Street: "1", Task: 0},
		{ID: "b", Amount: 100 * unit, Status: schemas.StatusCollect, Street: "3", Task: 2},
		{ID: "c", Amount: 500, Status: schemas.StatusFiltered, Task: -1},
	}
	p := f.publish(f.planOf([]model.TaskID{0, 4, 5, 1}), f.bounds(schemas.Bound{Method: "lb1", Value: 9000 * unit, Certified: true}))
	assert.Equal(t, []schemas.PlanUnserved{
		{Street: "3", Reason: "fleet-too-small", Demand: 100 * unit, Name: "North"},
		{Street: "4", Reason: "too-long-for-shift", Demand: 100 * unit, Name: "West"},
		{Street: "island", Reason: "unreachable", Demand: 7 * unit},
	}, p.plan.Unserved)
	assert.Equal(t, &schemas.PlanContainers{Total: 3, Collected: 1, Left: []schemas.PlanContainer{
		{Container: "b", Reason: "fleet-too-small", Amount: 100 * unit, Street: "3"}, {Container: "c", Reason: "filtered", Amount: 500},
	}}, p.plan.Containers)
	assert.Equal(t, schemas.PlanWaste{Total: 607500, Collected: 400 * unit, Left: 207500}, p.plan.Waste)
	assert.Nil(t, p.plan.Bound)
	assert.True(t, p.facts.Incomplete)
	assert.Len(t, p.out.Manifest.Warnings, 2)
	assert.Equal(t, publish.Verdict{Cost: p.plan.Cost, Waste: p.plan.Waste, Vehicles: 1, Incomplete: true}, f.judge(p.plan))
}

func TestOnlyListedWasteOutOfReachMakesAPlanIncomplete(t *testing.T) {
	for _, listed := range []bool{false, true} {
		f := village(t)
		f.labels.Omissions = []schemas.Omission{{Street: "island", Reason: schemas.StatusUnreachable, Demand: unit, Listed: listed}}
		p := f.publish(f.twoTrucks())
		assert.Equal(t, listed, p.facts.Incomplete)
		assert.Equal(t, listed, f.judge(p.plan).Incomplete)
		assert.NotNil(t, p.plan.Bound)
	}
}

func TestTrucksKeepTheirNumbersFromThePreviousPlan(t *testing.T) {
	f := village(t)
	before := f.publish(f.twoTrucks()).plan
	before.Routes[0].Vehicle, before.Routes[1].Vehicle = "7", "../x"
	before.Routes[0].Trips[0].Steps[0].Street = "since demolished"
	data, err := before.JSON()
	require.NoError(t, err)

	today := f.planOf([]model.TaskID{4, 5}, []model.TaskID{0}, []model.TaskID{1, 2, 3})
	p := f.publish(today, f.planFile(data).As(publish.Previous))
	assert.Equal(t, &schemas.PlanChanges{Tasks: 5, Kept: 4}, p.plan.Changes)
	var names []string
	for _, route := range p.plan.Routes {
		names = append(names, route.Vehicle)
	}
	assert.Equal(t, []string{"1", "2", "7"}, names)
	assert.True(t, slices.Contains(p.plan.Routes[2].Trips[0].Steps, schemas.PlanStep{Street: "6", From: "4", To: "5", Serve: true}))

	damaged := f.publish(today, f.planFile(data[:50]).As(publish.Previous))
	assert.Nil(t, damaged.plan.Changes)
	assert.Len(t, damaged.out.Manifest.Warnings, 1)
}

func TestAPreviousPlanReadsBackAsItsTrips(t *testing.T) {
	f := village(t)
	plan := f.twoTrucks()
	data := f.publish(plan).file(schemas.PlanFile)
	routes, err := planfile.Previous(data, f.zone, f.labels)
	require.NoError(t, err)
	assert.Equal(t, plan.Routes[0].Trips[0], routes[0].Trips[0])
	assert.Equal(t, model.Trip{From: 0, To: model.Home}, routes[0].Trips[1])

	f.labels.Sites[0].Junction = "moved"
	routes, err = planfile.Previous(data, f.zone, f.labels)
	require.NoError(t, err)
	assert.Equal(t, []model.Trip{{From: model.Home, To: model.Home, Visits: plan.Routes[1].Trips[0].Visits}}, routes[1].Trips)
}

func TestSumsOverStepsEqualThePlansCosts(t *testing.T) {
	// With a site at the depot, one truck unloads before it leaves, and another goes out without driving at all.
	f := village(t)
	f.zone.Sites = append(f.zone.Sites, model.Site{At: 0, Unload: 7 * unit})
	f.zone.Turns.Penalties = []model.TurnPenalty{{From: 0, Onto: 8, Time: 3333}}
	f.zone.Fleet.Vehicles, f.zone.Fleet.UseAll = 3, true
	f.labels = stagetest.PlainLabels(f.zone)
	plan := f.twoTrucks()
	idle := model.Trip{From: model.Home, To: 1}
	plan.Routes[1].Trips[0].From = 1
	plan.Routes[1].Trips = slices.Insert(plan.Routes[1].Trips, 0, idle)
	plan.Routes = append(plan.Routes, model.Route{Trips: []model.Trip{idle, {From: 1, To: model.Home}}})

	p := f.publish(plan)
	var sums schemas.PlanCost
	var waste schemas.Quantity
	for _, s := range stagetest.Rows(f.bench, p.out, schemas.Steps) {
		sums = schemas.PlanCost{
			Total: sums.Total + s.Cost, Service: sums.Service + s.Service, Deadhead: sums.Deadhead + s.Deadhead,
			Turns: sums.Turns + s.Turns, Unload: sums.Unload + s.Unload, Vehicles: sums.Vehicles + s.Vehicles,
		}
		waste += s.Demand
	}
	assert.Equal(t, p.plan.Cost, sums)
	assert.Equal(t, schemas.Quantity(3333), sums.Turns)
	assert.Equal(t, p.plan.Waste.Collected, waste)
}
