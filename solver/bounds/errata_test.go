package bounds

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

// values gives a zone's bounds and its optimum, in whole units.
func values(z *model.Zone) map[Method]string {
	optimum, _ := tiny.Optimum(z)
	found := map[Method]string{"optimum": optimum.String()}
	all, _ := Flows(z)
	for _, b := range all {
		found[b.Method] = b.Value.String()
	}
	return found
}

// With a super-vertex for it, LB2 would be 16.
func TestTheDepotsComponentIsNoIsland(t *testing.T) {
	z := tiny.Written(2, 4, 1, [][5]int{{0, 1, 1, 2, 3}, {1, 0, 1, 2, 2}, {1, 2, 3}, {2, 1, 3}})
	assert.Equal(t, map[Method]string{"optimum": "10", Circulation: "10", superVertices: "10", tolls: "10"}, values(z))
}

func TestLB3AsPrintedExceedsTheOptimum(t *testing.T) {
	z := tiny.Written(5, 4, 1, [][5]int{
		{1, 0, 1}, {1, 2, 100, 110, 1}, {2, 1, 100, 110, 1}, {2, 3, 1}, {3, 2, 1}, {3, 4, 1, 2, 1}, {4, 3, 1, 2, 1}, {1, 5, 10}, {5, 1, 10}, {0, 1, 1, 2, 4},
	})
	assert.Equal(t, map[Method]string{"optimum": "249", Circulation: "247", superVertices: "249", tolls: "249", printedLB3: "440"}, values(z))
}

// Two trucks must cross an island that needs one visit. (PT2) spares one of them the crossing, and (B2) both.
func TestLemma34Fails(t *testing.T) {
	z := tiny.Written(3, 2, 2, [][5]int{{0, 1, 1}, {1, 2, 5, 6, 1}, {2, 1, 5, 6, 1}, {2, 3, 1}, {3, 0, 1}})
	assert.Equal(t, "23", values(z)[superVertices])

	contracted, made := newRelaxation(z, findIslands(z)), passes{depot: 2, sites: 2}
	contracted.contract()
	assert.Equal(t, "18", contracted.prove(made).work(made).String())
}

// The island of example A: six tasks of a quarter load, round a triangle and back.
func TestAnIslandNeedsAVisitForEachLoadAsIn341(t *testing.T) {
	z := tiny.Written(0, 4, 1, [][5]int{
		{0, 1, 1}, {1, 0, 1}, {1, 2, 1, 2, 1}, {2, 3, 1, 2, 1}, {3, 1, 1, 2, 1}, {1, 3, 1, 2, 1}, {3, 2, 1, 2, 1}, {2, 1, 1, 2, 1},
	})
	assert.Equal(t, []island{{junctions: []model.Junction{1, 2, 3}, visits: 2}}, findIslands(z).all)
}

func TestTheBoundCountsTheTrucksThatAShiftNeeds(t *testing.T) {
	z := tiny.Written(0, 9, 0, [][5]int{{0, 1, 1, 10, 1}, {1, 0, 1}, {0, 2, 1, 10, 1}, {2, 0, 1}})
	z.Fleet = model.Fleet{Capacity: z.Fleet.Capacity, Shift: 12 * model.Scale, VehicleCost: 100 * model.Scale}
	assert.Equal(t, "222", values(z)[Circulation])
}
