package search_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/solver/search"
)

// inRounds searches a zone in parts, and checks the plan after each round.
func inRounds(t *testing.T, p *price.Pricer, plan model.Plan, parts, work int) model.Plan {
	t.Helper()
	const rounds = 4
	s := search.New(p, search.Options{})
	for number := range rounds {
		round := search.Round{Number: number, Of: rounds, Parts: parts, Seed: 1}
		var pieces []search.Piece
		divided := s.Divide(plan, round)
		require.Len(t, divided, parts)
		for i, part := range divided {
			pieces = append(pieces, s.ImprovePart(part, byWork(uint64(i), float64(work/rounds/parts)))...)
		}
		plan = s.Combine(plan, round, pieces)
		drive(t, p, plan)
	}
	return plan
}

func TestPartsFitTogetherOverTheWholeModel(t *testing.T) {
	for seed := range uint64(150) {
		p := pricerOf(tiny.Zone(seed, tiny.Options{Tasks: 40, Without: tiny.LongBans | tiny.ShortShifts}))
		p.Zone.Fleet.Balance = float64(seed%2) / 10
		s := search.New(p, search.Options{})
		start := s.Improve([]model.Plan{nothingServed(p)}, byWork(seed, 1e6*float64(seed%3)))
		plan := inRounds(t, p, start, 2+int(seed%3), 2e6)
		require.LessOrEqual(t, len(plan.Unserved), len(start.Unserved), "seed %d", seed)
	}
}

func TestPartsComeCloseToSearchingTheWhole(t *testing.T) {
	oneTrip := town(14, 1)
	oneTrip.Fleet.Capacity *= 1000
	for name, c := range map[string]struct {
		zone     *model.Zone
		perTruck int
		within   float64
	}{
		"by routes":              {withWholeModel(town(14, 1)), 20, 1.04},
		"by trips":               {town(14, 1), 1000, 1.02},
		"by stretches of a trip": {oneTrip, 1000, 1.03},
	} {
		t.Run(name, func(t *testing.T) {
			p := pricerOf(c.zone)
			start := inOrder(p, c.perTruck)
			whole := p.Plan(search.New(p, search.Options{}).Improve([]model.Plan{start}, byWork(1, 1.5e8)))
			require.Greater(t, float64(p.Plan(start)), 1.1*float64(whole))
			require.Less(t, float64(p.Plan(inRounds(t, p, start, 2, 1.5e8))), c.within*float64(whole))
		})
	}
}
