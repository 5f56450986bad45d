package feasibility_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/exchange"
	"github.com/recolha/recolha/solver/feasibility"
	"github.com/recolha/recolha/solver/generation"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// exampleA is the thesis's running example, with its junctions 1 to 11 as 0 to 10. The text gives its streets and
// demands; its costs were in a figure, and these are chosen to agree with the shortest paths that the text names.
func exampleA() *price.Pricer {
	var streets [][5]int
	for _, s := range [][2]int{
		{6, 4}, {4, 3}, {3, 2}, {2, 1}, {3, 4}, {4, 7}, {7, 5}, {5, 7}, {3, 6}, {6, 5}, {5, 4}, {4, 5}, {4, 6},
		{8, 9}, {9, 10}, {10, 8}, {8, 10}, {10, 9}, {9, 8},
	} {
		streets = append(streets, [5]int{s[0] - 1, s[1] - 1, 4, 5, 1})
	}
	for _, s := range [][3]int{{1, 3, 4}, {7, 1, 4}, {11, 6, 40}, {6, 11, 40}, {11, 8, 46}, {9, 11, 46}, {5, 8, 6}, {8, 5, 6}, {5, 10, 8}, {6, 8, 8}} {
		streets = append(streets, [5]int{s[0] - 1, s[1] - 1, s[2]})
	}
	return newPricer(tiny.Written(10, 4, 2, streets))
}

// written makes trips of paths whose arcs are all served. A path that begins or ends with 1 does so at the depot.
func written(z *model.Zone, paths ...[]model.Junction) []aggregation.Trip {
	var trips []model.Trip
	for _, path := range paths {
		var trip model.Trip
		if path[0] == 1 {
			trip.From, path = model.Home, path[1:]
		}
		if path[len(path)-1] == 1 {
			trip.To = model.Home
		}
		for i := range path[1:] {
			task := slices.IndexFunc(z.Streets, func(s model.Street) bool { return s.From+1 == path[i] && s.To+1 == path[i+1] })
			trip.Visits = append(trip.Visits, model.TaskID(task).Forwards())
		}
		trips = append(trips, trip)
	}
	return aggregation.Number(trips)
}

type path = []model.Junction

// The trips that section 4.3.4 gets from GSCE and from GSProc.
var (
	eulerTrips   = []path{{6, 4, 3, 2, 1}, {1, 3, 4, 7, 5, 7}, {3, 6, 5, 4, 5}, {4, 6}, {8, 9, 10, 8, 10}, {10, 9, 8}}
	circuitTrips = []path{{3, 2, 1}, {1, 3, 4, 7}, {6, 4, 3, 6}, {6, 5, 4, 6}, {5, 7, 5}, {8, 9, 8}, {8, 10, 8}, {9, 10, 9}, {4, 5}}
)

// pairs names merges as the thesis does.
func pairs(_ []aggregation.Trip, merges []aggregation.Merge) (names []string) {
	for _, m := range merges {
		names = append(names, fmt.Sprintf("S%d+S%d", min(m.Kept, m.Absorbed)+1, max(m.Kept, m.Absorbed)+1))
	}
	return names
}

func TestExampleAIsBalancedAsIn33(t *testing.T) {
	all, graph := bounds.Flows(exampleA().Zone)
	assert.Equal(t, []bounds.Link{{From: 0, To: 2, Times: 2}, {From: 4, To: 3, Times: 1}, {From: 6, To: 0, Times: 1}, {From: 10, To: 10, Times: 3}}, graph.Links)
	assert.Equal(t, path{7, 8, 9}, all[1].Certificate()[0].Islands[0].Junctions)
}

func TestExampleAIsCutAsIn434(t *testing.T) {
	p := exampleA()
	_, graph := bounds.Flows(p.Zone)
	onIsland := func(trips []model.Trip) (loads []int) {
		for _, trip := range trips {
			if p.Zone.Tail(p.Zone.Arc(trip.Visits[0])) >= 7 {
				loads = append(loads, len(trip.Visits))
			}
		}
		return loads
	}
	assert.Equal(t, []int{4, 2}, onIsland(generation.Euler(p, graph)))

	circuits := generation.Circuits(p, graph)
	assert.Equal(t, []int{2, 2, 2}, onIsland(circuits))
	assert.Len(t, circuits, len(circuitTrips))
	assert.Equal(t, written(p.Zone, circuitTrips...)[0].Trip, circuits[0])
}

func TestExampleAIsMergedAsIn44And45(t *testing.T) {
	p := exampleA()
	euler, circuits := written(p.Zone, eulerTrips...), written(p.Zone, circuitTrips...)
	assert.Equal(t, []string{"S4+S6"}, pairs(aggregation.Sequential(p, euler)))
	assert.Equal(t, []string{"S1+S5", "S2+S6", "S3+S9", "S7+S8"}, pairs(aggregation.Sequential(p, circuits)))
	assert.Empty(t, pairs(aggregation.Matching(p, euler)))

	// Which two of the like circuits S6, S7 and S8 merge depends on the lost costs.
	sorted := func(names []string) string { return fmt.Sprint(slices.Sorted(slices.Values(names))) }
	assert.Regexp(t, `^\[S2.S5 S4.S9 S[67].S[78]\]$`, sorted(pairs(aggregation.Matching(p, circuits))))
	assert.Regexp(t, `^\[S2.S5 S3.S9 S[67].S[78]\]$`, sorted(pairs(aggregation.Seeds(p, circuits, aggregation.DefaultSeeding()))))
}

func TestExampleAGetsItsTrucksAsIn46(t *testing.T) {
	p := exampleA()
	trips, _ := aggregation.Matching(p, written(p.Zone, circuitTrips...))
	result, err := feasibility.Plan(p, trips)
	require.NoError(t, err)
	requireValid(t, p, result.Plan)
	require.Len(t, result.Plan.Routes, 2)
	for _, route := range result.Plan.Routes {
		assert.NotEmpty(t, route.Trips[0].Visits)
		assert.NotEmpty(t, route.Trips[len(route.Trips)-1].Visits)
	}
	assert.LessOrEqual(t, p.Plan(exchange.Improve(p, result.Plan)), p.Plan(result.Plan))
}

// With one task and one truck, (4.2) allows no gap at all. But here the site's shortest circuit misses the task.
func TestCorollary41Fails(t *testing.T) {
	p := newPricer(tiny.Written(3, 1, 1, [][5]int{{0, 1, 1, 2, 1}, {1, 0, 1}, {1, 2, 10}, {2, 1, 10}, {2, 3, 1}, {3, 2, 1}}))
	all, graph := bounds.Flows(p.Zone)
	optimum, _ := tiny.Optimum(p.Zone)
	assert.Equal(t, "5 25", fmt.Sprint(all[0].Value, optimum))
	worst, _ := generation.WorstGap(p, graph, all[0].Value)
	assert.InDelta(t, 24.0/4, worst, 1e-9)
}

// Four tasks of half a load make L = 2, but two of them lie far beyond the site and need a trip of their own.
func TestProposition21Fails(t *testing.T) {
	p := newPricer(tiny.Written(2, 2, 1, [][5]int{
		{0, 1, 1, 2, 1}, {1, 2, 1}, {2, 3, 10}, {3, 4, 1, 2, 1}, {4, 3, 1, 2, 1}, {3, 2, 10}, {2, 1, 1}, {1, 0, 1, 2, 1},
	}))
	optimum, _ := tiny.Optimum(p.Zone)
	for order := range model.TaskID(4 * 4 * 4 * 4) {
		visits := []model.Visit{(order % 4).Forwards(), (order / 4 % 4).Forwards(), (order / 16 % 4).Forwards(), (order / 64).Forwards()}
		if len(slices.Compact(slices.Sorted(slices.Values(visits)))) == 4 {
			twoTrips := model.Route{Trips: []model.Trip{{From: model.Home, Visits: visits[:2]}, {To: model.Home, Visits: visits[2:]}}}
			assert.Greater(t, p.Route(twoTrips), optimum)
		}
	}
}
