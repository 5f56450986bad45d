package solver_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/synthetic"
)

var tinyZones = flag.Int("zones", 400, "how many tiny zones to solve, and to garble")

// requireValid drives the plan as a caller could, and compares every figure in it.
func requireValid(t *testing.T, zone *model.Zone, plan *solver.Plan, about string) {
	t.Helper()
	driven := check.Plan{Routes: make([]check.Route, len(plan.Routes))}
	for r, route := range plan.Routes {
		for _, trip := range route.Trips {
			driven.Routes[r].Trips = append(driven.Routes[r].Trips, check.Trip{Steps: trip.Steps, To: trip.To})
		}
	}
	for _, left := range plan.Unserved {
		driven.Unserved = append(driven.Unserved, left.Task)
	}
	report := check.Drive(zone, driven)
	require.NoError(t, report.Err(), about)
	require.Equal(t, report.Cost, plan.Cost, about)
	for r, route := range report.Routes {
		require.Equal(t, route.Cost, plan.Routes[r].Cost, about)
		for i, trip := range route.Trips {
			require.Equal(t, trip.Cost, plan.Routes[r].Trips[i].Cost, about)
			require.Equal(t, trip.Load, plan.Routes[r].Trips[i].Load, about)
		}
	}
}

// careless is a tiny zone as a caller might give it: with a task on any street, and with every direction that the
// streets allow, whether or not a truck can get there.
func careless(seed uint64) *model.Zone {
	zone, random := tiny.Zone(seed, tiny.Options{Tasks: 5}), rand.New(rand.NewPCG(seed, 1))
	extra := model.Task{Street: model.StreetID(random.IntN(len(zone.Streets))), Demand: 1}
	if seed%8 == 0 { // a street that leads nowhere
		extra.Street = model.StreetID(len(zone.Streets))
		zone.Streets = append(zone.Streets, model.Street{From: zone.Depot, To: model.Junction(zone.Junctions), OneWay: true})
		zone.Junctions++
	}
	extra.Service = zone.Streets[extra.Street].Travel
	zone.Tasks = append([]model.Task{extra}, zone.Tasks...)
	for i, task := range zone.Tasks {
		if zone.Tasks[i].Directions = model.EitherWay; zone.Streets[task.Street].OneWay {
			zone.Tasks[i].Directions = model.Forwards
		}
	}
	return zone
}

// reachable drops the tasks that the plan calls unreachable.
func reachable(zone *model.Zone, plan *solver.Plan) (rest *model.Zone, dropped []model.Task) {
	reasons := map[model.TaskID]solver.Reason{}
	for _, left := range plan.Unserved {
		reasons[left.Task] = left.Reason
	}
	rest = new(*zone)
	rest.Tasks = nil
	for id, task := range zone.Tasks {
		if reasons[model.TaskID(id)] == solver.Unreachable {
			dropped = append(dropped, task)
		} else {
			rest.Tasks = append(rest.Tasks, task)
		}
	}
	return rest, dropped
}

func TestTinyZonesGetTheirOptimumAndABoundBelowIt(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(*tinyZones) {
		zone, about := careless(seed), fmt.Sprint("seed ", seed)
		plan, err := solver.Solve(t.Context(), zone, solver.Options{Effort: 0.1})
		require.Equal(t, careless(seed), zone, "%s: the zone was changed", about)
		if err != nil {
			require.ErrorIs(t, err, solver.ErrBadInput, about)
			require.True(t, zone.Fleet.UseAll && zone.Fleet.Shift > 0, "%s: %v", about, err)
			continue
		}
		requireValid(t, zone, plan, about)
		rest, dropped := reachable(zone, plan)
		optimum, complete := tiny.Optimum(rest)
		require.Equal(t, len(dropped) == len(plan.Unserved), plan.Bound != nil, about)
		if plan.Bound != nil {
			require.LessOrEqual(t, plan.Bound.Value, optimum, about)
			met[string(plan.Bound.Method)]++
		}
		if hasLongBan(zone) { // the paths keep to those cautiously, and may miss a way
			continue
		}
		require.Equal(t, complete, plan.Bound != nil, about)
		if complete {
			require.Equal(t, optimum, plan.Cost.Total(), about)
		}
		for _, left := range plan.Unserved {
			require.Equal(t, whyLeft(zone, left.Task), left.Reason, about)
			met[string(left.Reason)]++
		}
	}
	for _, what := range []string{"flow", "cuts", "unreachable", "too-long-for-shift", "fleet-too-small"} {
		assert.Greater(t, met[what], 5, what)
	}
}

// whyLeft asks the exact solver about a zone of just this task.
func whyLeft(zone *model.Zone, id model.TaskID) solver.Reason {
	alone := *zone
	alone.Tasks = []model.Task{zone.Tasks[id]}
	alone.Fleet = model.Fleet{Capacity: zone.Fleet.Capacity, ReturnsLoaded: zone.Fleet.ReturnsLoaded}
	duration, _ := tiny.Optimum(&alone)
	alone.Tasks[0].Demand = 1
	if _, reached := tiny.Optimum(&alone); !reached {
		return solver.Unreachable
	}
	if zone.Fleet.Shift > 0 && duration > zone.Fleet.Shift {
		return solver.TooLongForShift
	}
	return solver.FleetTooSmall
}

func hasLongBan(zone *model.Zone) bool {
	for _, ban := range zone.Turns.Bans {
		if len(ban) > 2 {
			return true
		}
	}
	return false
}

func town(t *testing.T, junctions int) *model.Zone {
	t.Helper()
	zone, err := synthetic.NewT2(junctions).Zone(1)
	require.NoError(t, err)
	return zone
}

func solve(t *testing.T, zone *model.Zone, options solver.Options) *solver.Plan {
	t.Helper()
	plan, err := solver.Solve(t.Context(), zone, options)
	require.NoError(t, err)
	requireValid(t, zone, plan, fmt.Sprintf("%+v", options))
	require.Empty(t, plan.Unserved)
	return plan
}

func TestEachOptionCounts(t *testing.T) {
	zone := town(t, 50)
	plan := solve(t, zone, solver.Options{Seed: 1, Effort: 0.2})
	assert.Equal(t, plan, solve(t, zone, solver.Options{Seed: 1, Effort: 0.2, Bound: solver.Cuts}))

	other := solve(t, zone, solver.Options{Seed: 2, Effort: 0.2, Bound: solver.Flow})
	assert.NotEqual(t, plan.Routes, other.Routes)
	assert.Equal(t, []solver.Method{solver.Cuts, solver.Flow}, []solver.Method{plan.Bound.Method, other.Bound.Method})
	assert.Greater(t, plan.Bound.Value, other.Bound.Value)

	for _, least := range []solver.Options{{Effort: 1e-9}, {Time: time.Nanosecond}, {Time: time.Nanosecond, Effort: 1e300}} {
		assert.Greater(t, solve(t, zone, least).Cost.Total(), plan.Cost.Total())
	}
}

func TestAZoneTooLargeForOneMatrixIsImprovedInParts(t *testing.T) {
	zone := town(t, 1400)
	require.Greater(t, len(zone.Tasks), 2600)
	zone.Fleet = model.Fleet{Capacity: 20 * zone.Fleet.Capacity}
	first := solve(t, zone, solver.Options{Time: time.Nanosecond, Bound: solver.Flow})
	plan := solve(t, zone, solver.Options{Effort: 0.05, Bound: solver.Flow})
	assert.Less(t, plan.Cost.Total(), first.Cost.Total())
}

// ending is a context that ends after it has been asked so many times.
type ending struct {
	context.Context
	left int
}

func (e *ending) Err() error {
	if e.left--; e.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAContextThatEndsAtAnyPointGivesItsErrorAndNoPlan(t *testing.T) {
	zone, options := town(t, 26), solver.Options{Effort: 0.05}
	counter := &ending{Context: t.Context(), left: 1 << 30}
	_, err := solver.Solve(counter, zone, options)
	require.NoError(t, err)
	asked := 1<<30 - counter.left
	for _, left := range []int{0, 1, 2, 4, asked / 2, asked - 2, asked - 1} {
		plan, err := solver.Solve(&ending{t.Context(), left}, zone, options)
		assert.ErrorIs(t, err, context.Canceled, "after %d of %d", left, asked)
		assert.Nil(t, plan)
	}
	_, err = solver.Solve(&ending{t.Context(), 100}, zone, solver.Options{Effort: 1e9})
	assert.ErrorIs(t, err, context.Canceled)
}

// ticking is a context that takes a millisecond of a test's own clock whenever it is asked, as each sweep does.
type ticking struct{ context.Context }

func (ticking) Err() error {
	time.Sleep(time.Millisecond)
	return nil
}

func TestTheSearchTakesItsTimeAndTheBoundNoMoreThanThatAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const allowed = 100 * time.Millisecond
		for method, most := range map[solver.Method]time.Duration{solver.Flow: allowed, solver.Cuts: 2 * allowed} {
			began := time.Now()
			_, err := solver.Solve(ticking{t.Context()}, town(t, 26), solver.Options{Time: allowed, Bound: method})
			require.NoError(t, err)
			assert.GreaterOrEqual(t, time.Since(began), allowed)
			assert.Less(t, time.Since(began), most+allowed/5)
		}
	})
}

func TestTheGap(t *testing.T) {
	for want, plan := range map[string]solver.Plan{
		"0.25 true": {Cost: model.Cost{Service: 3, Vehicles: 2}, Bound: &solver.Bound{Value: 4}},
		"0 true":    {Bound: &solver.Bound{}},
		"0 false":   {Cost: model.Cost{Deadhead: 1}, Bound: &solver.Bound{}},
	} {
		assert.Equal(t, want, fmt.Sprint(plan.Gap()))
	}
	_, ok := new(solver.Plan).Gap()
	assert.False(t, ok)
}
