package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

// triangle is three one-way streets with one task. The depot is at junction 0, and the site at 2.
func triangle() *model.Zone {
	return tiny.Written(2, 5, 1, [][5]int{{0, 1, 1, 2, 3}, {1, 2, 1}, {2, 0, 1}})
}

func TestAMalformedZoneIsRefusedWithTheCause(t *testing.T) {
	for want, edit := range map[string]func(*model.Zone){
		"has -1 junctions":                      func(z *model.Zone) { z.Junctions = -1 },
		"has 2147483647 junctions":              func(z *model.Zone) { z.Junctions = math.MaxInt32 },
		"has 100001 vehicles":                   func(z *model.Zone) { z.Fleet.Vehicles = 100_001 },
		"has 1001 sites":                        func(z *model.Zone) { z.Sites = make([]model.Site, 1001) },
		"street 1 joins junctions 1 and 3":      func(z *model.Zone) { z.Streets[1].To = 3 },
		"street 2 has the negative travel time": func(z *model.Zone) { z.Streets[2].Travel = -1 },
		"the depot is at junction -1":           func(z *model.Zone) { z.Depot = -1 },
		"no disposal site":                      func(z *model.Zone) { z.Sites = nil },
		"site 0 is at junction 7":               func(z *model.Zone) { z.Sites[0].At = 7 },
		"site 0 has the negative unload time":   func(z *model.Zone) { z.Sites[0].Unload = -1 },
		"two sites are at junction 2":           func(z *model.Zone) { z.Sites = append(z.Sites, z.Sites[0]) },
		"the capacity is 0":                     func(z *model.Zone) { z.Fleet.Capacity = 0 },
		"the shift is -0.001":                   func(z *model.Zone) { z.Fleet.Shift = -1 },
		"the vehicle cost is -0.001":            func(z *model.Zone) { z.Fleet.VehicleCost = -1 },
		"the balance is NaN":                    func(z *model.Zone) { z.Fleet.Balance = math.NaN() },
		"the compactness is NaN":                func(z *model.Zone) { z.Fleet.Compactness = math.NaN() },
		"their number is not given":             func(z *model.Zone) { z.Fleet.Vehicles = 0 },
		"task 0 is on street -2147483648":       func(z *model.Zone) { z.Tasks[0].Street = math.MinInt32 },
		"task 0 has no directions":              func(z *model.Zone) { z.Tasks[0].Directions = 0 },
		"task 0 is on the one-way street 0":     func(z *model.Zone) { z.Tasks[0].Directions = model.EitherWay },
		"neither may be negative":               func(z *model.Zone) { z.Tasks[0].Demand = -1 },
		"task 0 holds 6, but a truck carries 5": func(z *model.Zone) { z.Tasks[0].Demand = 6 * model.Scale },
		"too large to add up exactly":           func(z *model.Zone) { z.Streets[0].Travel = math.MaxInt64 },
		"the ban on arcs [0 4] is not a run":    func(z *model.Zone) { z.Turns.Bans = [][]model.Arc{{0, 4}} },
		"on no drivable turn":                   func(z *model.Zone) { z.Turns.Penalties = []model.TurnPenalty{{From: 1, Onto: 0}} },
		"arc 0 onto arc 2 has two penalties": func(z *model.Zone) {
			z.Turns.Penalties = []model.TurnPenalty{{Onto: 2}, {From: 2, Onto: 4}, {Onto: 2, Time: 1}}
		},
		"from the depot to a site and back":      func(z *model.Zone) { z.Streets = z.Streets[:2] },
		"to a disposal site and back within the": func(z *model.Zone) { z.Fleet.Shift = 1 },
	} {
		zone := triangle()
		edit(zone)
		plan, err := solver.Solve(t.Context(), zone, solver.Options{})
		assert.ErrorIs(t, err, solver.ErrBadInput, want)
		assert.ErrorContains(t, err, want)
		assert.Nil(t, plan, want)
	}
	_, err := solver.Solve(t.Context(), nil, solver.Options{})
	assert.EqualError(t, err, "bad input: there is no zone")
}

func TestBadOptionsAreRefusedWithTheCause(t *testing.T) {
	for want, options := range map[string]solver.Options{
		"the effort is -1": {Effort: -1}, "the effort is NaN": {Effort: math.NaN()}, "the effort is +Inf": {Effort: math.Inf(1)},
		"the time is -1ns": {Time: -1}, `no bound called "lb1"`: {Bound: "lb1"},
	} {
		_, err := solver.Solve(t.Context(), triangle(), options)
		assert.ErrorIs(t, err, solver.ErrBadInput, want)
		assert.ErrorContains(t, err, want)
	}
}

func TestAZoneWithNothingToCollectCostsNothing(t *testing.T) {
	zone := &model.Zone{Network: model.Network{Junctions: 1}, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: 1}}
	assert.Equal(t, &solver.Plan{Bound: &solver.Bound{Method: solver.Flow}}, solve(t, zone, solver.Options{}))
}

// fields lists everything in a value that can be set, so that a field added to the model is tried too.
func fields(v reflect.Value) []reflect.Value {
	var all []reflect.Value
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			all = append(all, fields(v.Field(i))...)
		}
		return all
	case reflect.Slice:
		for i := range v.Len() {
			all = append(all, fields(v.Index(i))...)
		}
	}
	return append(all, v)
}

func garble(v reflect.Value, random *rand.Rand) {
	switch v.Kind() {
	case reflect.Slice:
		v.SetLen(random.IntN(v.Len() + 1))
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.Uint8:
		v.SetUint(random.Uint64N(5))
	case reflect.Float64:
		v.SetFloat([]float64{-1, 1e-300, 0.1, 1, 1e300, math.NaN(), math.Inf(1)}[random.IntN(7)])
	default:
		odd := []int64{0, 0, 1, -1, v.Int() + 1, v.Int() - 1, 1 << 30, 1 << (40 + random.IntN(18)), math.MinInt32, math.MinInt64, math.MaxInt64}
		v.SetInt(odd[random.IntN(len(odd))])
	}
}

func TestAnyZoneGetsAValidPlanOrARefusal(t *testing.T) {
	zones, refused := *tinyZones, 0
	for seed := range uint64(zones) {
		zone, random := tiny.Zone(seed, tiny.Options{Tasks: 4 + 12*int(seed%2)}), rand.New(rand.NewPCG(seed, 2))
		all, about := fields(reflect.ValueOf(zone).Elem()), fmt.Sprint("seed ", seed)
		for range 1 + random.IntN(2) {
			garble(all[random.IntN(len(all))], random)
		}
		var plan *solver.Plan
		var err error
		require.NotPanics(t, func() { plan, err = solver.Solve(t.Context(), zone, solver.Options{Effort: 0.01}) }, about)
		if err != nil {
			require.ErrorIs(t, err, solver.ErrBadInput, about)
			refused++
			continue
		}
		requireValid(t, zone, plan, about)
	}
	assert.InDelta(t, zones/2, refused, float64(zones/4))
}
