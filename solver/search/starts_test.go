package search_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/search"
)

func TestTheSearchsOwnStartIsLegalOverTheWholeModel(t *testing.T) {
	for seed := range uint64(300) {
		p := pricerOf(tiny.Zone(seed, tiny.Options{Tasks: 30, Without: tiny.ShortShifts}))
		starts := search.New(p, search.Options{}).Starts()
		require.Len(t, starts, 1)
		drive(t, p, starts[0])
	}
}

func TestSavingsServeATownAtNearTheSearchsCost(t *testing.T) {
	p := pricerOf(town(14, 1))
	s := search.New(p, search.Options{})
	starts := s.Starts()
	require.Empty(t, starts[0].Unserved)
	searched := p.Plan(s.Improve(starts, byWork(1, 1e8)))
	require.Less(t, float64(drive(t, p, starts[0])), 1.15*float64(searched))
}
