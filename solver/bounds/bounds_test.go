package bounds

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

func TestNoCertifiedBoundExceedsTheOptimum(t *testing.T) {
	var tight, raised int
	for seed := range uint64(4000) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 6, Thesis: seed%4 == 0})
		if seed%8 < 2 {
			z = withIslands(seed, seed%4 == 0)
		}
		all, graph := Flows(z)
		requireBalanced(t, z, graph)
		optimum, complete := tiny.Optimum(z)
		for _, b := range all {
			require.Equal(t, b.Method != printedLB3, b.Certified())
			require.False(t, complete && b.Certified() && b.Value > optimum, "seed %d: %s is %v, the optimum %v", seed, b.Method, b.Value, optimum)
			proved, err := b.Certificate().Proves(z)
			require.NoError(t, err, "seed %d, %s", seed, b.Method)
			require.False(t, b.Certified() && proved < b.Value || complete && proved > optimum, "seed %d: %s proves %v", seed, b.Method, proved)
		}
		require.GreaterOrEqual(t, all[2].Value, all[0].Value, "seed %d", seed)
		if all[0].Value == optimum {
			tight++
		}
		if all[2].Value > all[0].Value {
			raised++
		}
	}
	require.Greater(t, tight, 500, "zones where lb1 is the optimum")
	require.Greater(t, raised, 200, "zones where lb3 is above lb1")
}

// withIslands hangs one or two islands on a random zone, which seldom has any of its own.
func withIslands(seed uint64, thesis bool) *model.Zone {
	z := tiny.Zone(seed, tiny.Options{Tasks: 2, Thesis: thesis, Without: tiny.TurnRules | tiny.CutOff})
	dice := seed*2654435761 + 12345
	roll := func(n int) int { dice = dice*6364136223846793005 + 1442695040888963407; return int(dice>>33) % n }
	street := func(from, to model.Junction) model.StreetID {
		z.Streets = append(z.Streets, model.Street{From: from, To: to, OneWay: true, Travel: model.Time(1+roll(9)) * model.Scale})
		return model.StreetID(len(z.Streets) - 1)
	}
	shores := []model.Junction{z.Depot, z.Streets[z.Tasks[0].Street].From, z.Streets[z.Tasks[0].Street].To}
	for range 1 + roll(3)/2 {
		a, b := model.Junction(z.Junctions), model.Junction(z.Junctions+1)
		z.Junctions += 2
		for _, s := range []model.StreetID{street(a, b), street(b, a)} {
			z.Tasks = append(z.Tasks, model.Task{
				Street: s, Directions: model.Forwards, Demand: z.Fleet.Capacity / model.Amount(1+roll(3)), Service: z.Streets[s].Travel,
			})
		}
		street(shores[roll(len(shores))], a)
		street(a+model.Junction(roll(2)), shores[roll(len(shores))])
		shores = append(shores, a, b)
	}
	return z
}

func requireBalanced(t *testing.T, z *model.Zone, m Multigraph) {
	t.Helper()
	surplus := make([]int, z.Junctions)
	add := func(j model.Junction, n int) {
		if z.IsSite(j) {
			j = z.Sites[0].At
		}
		surplus[j] += n
	}
	require.Len(t, m.Visits, len(z.Tasks))
	for task, v := range m.Visits {
		require.True(t, int(v.Task()) == task && z.Allows(v))
		add(z.Tail(z.Arc(v)), -1)
		add(z.Head(z.Arc(v)), 1)
	}
	for _, link := range m.Links {
		add(link.From, -link.Times)
		add(link.To, link.Times)
	}
	require.Equal(t, make([]int, z.Junctions), surplus)
}
