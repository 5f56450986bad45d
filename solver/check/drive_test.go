package check

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/model"
)

// The arcs of the test zone: a triangle A B C whose side C-A is one-way, a dead end C-D, and a loop at B.
const (
	ab model.Arc = iota
	ba
	bc
	cb
	ca
	ac
	cd
	dc
	loop
	loopBack
)

const unit = model.Scale

func pass(a model.Arc) model.Step                     { return model.Step{Arc: a, Task: model.Deadhead} }
func serve(a model.Arc, task model.TaskID) model.Step { return model.Step{Arc: a, Task: task} }

// fixture is a valid plan that meets the capacity and the shift exactly.
func fixture() (*model.Zone, Plan) {
	zone := &model.Zone{
		Network: model.Network{
			Junctions: 4,
			Streets: []model.Street{
				{From: 0, To: 1, Travel: 10 * unit}, {From: 1, To: 2, Travel: 20 * unit},
				{From: 2, To: 0, Travel: 30 * unit, OneWay: true}, {From: 2, To: 3, Travel: 40 * unit}, {From: 1, To: 1},
			},
			Turns: model.TurnRules{
				UTurnsOnlyAtDeadEnds: true,
				Penalties:            []model.TurnPenalty{{From: ab, Onto: bc, Time: 1500}, {From: dc, Onto: ca, Time: 99 * unit}},
			},
		},
		Sites: []model.Site{{At: 2, Unload: 5 * unit}, {At: 0}},
		Tasks: []model.Task{
			{Street: 0, Directions: model.EitherWay, Demand: 3 * unit, Service: 15 * unit},
			{Street: 3, Directions: model.Forwards, Demand: 4 * unit, Service: 45 * unit},
		},
		Fleet: model.Fleet{Capacity: 7 * unit, Vehicles: 1, Shift: 156500, VehicleCost: 1000 * unit},
	}
	return zone, Plan{Routes: []Route{{Trips: []Trip{
		{Steps: []model.Step{serve(ab, 0), pass(bc), serve(cd, 1), pass(dc)}, To: 0},
		{Steps: []model.Step{pass(ca)}, To: model.Home},
	}}}}
}

func TestAValidPlanIsPricedByPart(t *testing.T) {
	zone, plan := fixture()
	require.NoError(t, zone.Validate())
	report := Drive(zone, plan)
	require.NoError(t, report.Err())
	assert.Equal(t, model.Cost{Service: 60 * unit, Deadhead: 90 * unit, Turns: 1500, Unload: 5 * unit, Vehicles: 1000 * unit}, report.Cost)
	assert.Equal(t, model.Amount(7*unit), report.Routes[0].Trips[0].Load)
	assert.Equal(t, model.Cost{Deadhead: 20 * unit, Turns: 1500}, report.Routes[0].Trips[0].Steps[1])
}

type edit struct {
	zone        *model.Zone
	plan        *Plan
	first, home *Trip
}

func (e edit) insert(at int, steps ...model.Step) {
	e.zone.Fleet.Shift = 0
	e.first.Steps = slices.Insert(e.first.Steps, at, steps...)
}

func TestEachRule(t *testing.T) {
	for name, c := range map[string]struct {
		change func(edit)
		want   []Rule
	}{
		"invalid zone":     {func(e edit) { e.zone.Depot = 9 }, []Rule{invalidZone}},
		"unknown street":   {func(e edit) { e.insert(1, pass(99)) }, []Rule{UnknownID}},
		"unknown task":     {func(e edit) { e.insert(1, serve(loop, 9)) }, []Rule{UnknownID}},
		"unknown site":     {func(e edit) { e.first.To = 7 }, []Rule{UnknownID}},
		"unknown unserved": {func(e edit) { e.plan.Unserved = []model.TaskID{2} }, []Rule{UnknownID}},
		"jump":             {func(e edit) { e.first.Steps = slices.Delete(e.first.Steps, 1, 2) }, []Rule{jump}},
		"one-way":          {func(e edit) { e.insert(0, pass(ac), pass(cb), pass(ba)) }, []Rule{oneWay}},
		"u-turn":           {func(e edit) { e.insert(1, pass(ba), pass(ab)) }, []Rule{uTurn}},
		"free u-turn": {func(e edit) {
			e.zone.Turns.UTurnsOnlyAtDeadEnds = false
			e.insert(1, pass(ba), pass(ab))
		}, nil},
		"loop and back":    {func(e edit) { e.insert(1, pass(loop), pass(loopBack)) }, nil},
		"ban of two":       {func(e edit) { e.zone.Turns.Bans = [][]model.Arc{{bc, cd}} }, []Rule{bannedTurn}},
		"ban of four":      {func(e edit) { e.zone.Turns.Bans = [][]model.Arc{{ab, bc, cd, dc}} }, []Rule{bannedTurn}},
		"part of a ban":    {func(e edit) { e.zone.Turns.Bans = [][]model.Arc{{loop, bc, cd}, {ca, ab, bc}} }, nil},
		"ban across sites": {func(e edit) { e.zone.Turns.Bans = [][]model.Arc{{dc, ca}, {ca, ab}} }, nil},
		"wrong street":     {func(e edit) { e.zone.Tasks[0].Street = 1 }, []Rule{wrongStreet}},
		"wrong kerb":       {func(e edit) { e.zone.Tasks[1].Directions = model.Backwards }, []Rule{wrongKerb}},
		"served twice":     {func(e edit) { e.insert(0, serve(ab, 0), pass(bc), pass(ca)) }, []Rule{servedTwice}},
		"overflow": {func(e edit) {
			e.zone.Streets[loop.Street()].Travel = model.Unreachable / 64
			e.insert(1, slices.Repeat([]model.Step{pass(loop)}, 999)...)
		}, []Rule{overflow}},
		"overload":        {func(e edit) { e.zone.Fleet.Capacity-- }, []Rule{overload}},
		"not at the site": {func(e edit) { e.first.To = 1 }, []Rule{notAtSite}},
		"early home":      {func(e edit) { e.first.To, e.home.To = model.Home, 1 }, []Rule{earlyHome}},
		"ends unloading":  {func(e edit) { e.home.To = 1 }, nil},
		"not home":        {func(e edit) { e.home.Steps = nil }, []Rule{notAtDepot}},
		"never unloads": {func(e edit) {
			e.zone.Fleet.Vehicles = 2
			e.plan.Routes = append(e.plan.Routes, Route{})
		}, []Rule{noUnloading}},
		"loaded home": {collectOnTheWayHome, []Rule{loadedHome}},
		"may return loaded": {func(e edit) {
			collectOnTheWayHome(e)
			e.zone.Fleet.ReturnsLoaded = true
		}, nil},
		"over the shift": {func(e edit) { e.zone.Fleet.Shift-- }, []Rule{overShift}},
		"missed":         {func(e edit) { e.first.Steps[0] = pass(ab) }, []Rule{missed}},
		"listed":         {func(e edit) { e.first.Steps[0], e.plan.Unserved = pass(ab), []model.TaskID{0} }, nil},
		"listed twice":   {func(e edit) { e.first.Steps[0], e.plan.Unserved = pass(ab), []model.TaskID{0, 0} }, []Rule{listedWrong}},
		"served, listed": {func(e edit) { e.plan.Unserved = []model.TaskID{0} }, []Rule{listedWrong}},
		"too many trucks": {func(e edit) {
			e.plan.Routes = append(e.plan.Routes, Route{Trips: []Trip{{To: 1}, {To: model.Home}}})
		}, []Rule{fleetSize}},
		"idle trucks": {func(e edit) { e.zone.Fleet.Vehicles, e.zone.Fleet.UseAll = 2, true }, []Rule{idleTrucks}},
	} {
		t.Run(name, func(t *testing.T) {
			zone, plan := fixture()
			c.change(edit{zone, &plan, &plan.Routes[0].Trips[0], &plan.Routes[0].Trips[1]})
			var got []Rule
			for _, fault := range Drive(zone, plan).Faults {
				got = append(got, fault.Rule)
				assert.NotEqual(t, string(fault.Rule), fault.Error(), "the rule has no wording")
			}
			assert.Equal(t, c.want, got)
		})
	}
}

func collectOnTheWayHome(e edit) {
	e.zone.Tasks = append(e.zone.Tasks, model.Task{Street: 2, Directions: model.Forwards, Demand: 1})
	e.home.Steps[0].Task = 2
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	zone, plan := fixture()
	zone.Turns.Bans = [][]model.Arc{{ab, bc, cd}}
	plan.Routes[0].Trips[0].Steps[0] = pass(ab)
	report := Drive(zone, plan)
	require.EqualError(t, report.Err(), "route 1, trip 1, step 3: takes the banned turn from street 0 onto street 1 onto street 3\n"+
		"street 0 is skipped: it is not served, and not listed as unserved")
	assert.Equal(t, model.Amount(3*unit), report.Left)
}
