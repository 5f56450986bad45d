package feasibility_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/exchange"
	"github.com/recolha/recolha/solver/feasibility"
	"github.com/recolha/recolha/solver/generation"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

type heuristic struct {
	name      string
	generate  func(*price.Pricer, bounds.Multigraph) []model.Trip
	aggregate func(*price.Pricer, []aggregation.Trip) ([]aggregation.Trip, []aggregation.Merge)
}

var heuristics = []heuristic{
	{"h1", generation.Euler, aggregation.Sequential},
	{"h2", generation.Circuits, aggregation.Matching},
	{"h3", generation.Circuits, func(p *price.Pricer, trips []aggregation.Trip) ([]aggregation.Trip, []aggregation.Merge) {
		return aggregation.Seeds(p, trips, aggregation.DefaultSeeding())
	}},
}

func newPricer(z *model.Zone) *price.Pricer {
	return price.New(z, paths.Contract(paths.NewGraph(&z.Network)))
}

// run also checks that the merges save exactly what they say.
func (h heuristic) run(t testing.TB, p *price.Pricer, graph bounds.Multigraph) (model.Plan, error) {
	generated := aggregation.Number(h.generate(p, graph))
	trips, merges := h.aggregate(p, generated)
	var saved model.Time
	for _, trip := range generated {
		saved += p.Trip(trip.Trip)
	}
	for _, trip := range trips {
		saved -= p.Trip(trip.Trip)
	}
	for _, merge := range merges {
		saved -= merge.Saving
	}
	require.Zero(t, saved, h.name)
	require.Len(t, trips, len(generated)-len(merges))
	result, err := feasibility.Plan(p, trips)
	return result.Plan, err
}

func requireValid(t testing.TB, p *price.Pricer, plan model.Plan, about ...any) {
	report := check.Drive(p.Zone, check.Expand(plan, p.Steps))
	require.NoError(t, report.Err(), about...)
	require.Equal(t, p.Plan(plan), report.Cost.Total(), about...)
}

func TestEveryHeuristicGivesAValidPlanThatSAMKeepsValid(t *testing.T) {
	gains := 0
	for seed := range uint64(3000) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 4 + int(seed%9)})
		p := newPricer(z)
		_, graph := bounds.Flows(z)
		for _, h := range heuristics {
			plan, err := h.run(t, p, graph)
			if err != nil {
				require.ErrorIs(t, err, feasibility.ErrCannotGoOut)
				require.Greater(t, p.Hop(model.Home, model.Home), z.Fleet.Shift, "seed %d", seed)
				continue
			}
			requireValid(t, p, plan, "seed %d, %s", seed, h.name)
			improved := exchange.Improve(p, plan)
			requireValid(t, p, improved, "seed %d, %s with SAM", seed, h.name)
			require.LessOrEqual(t, p.Plan(improved), p.Plan(plan), "seed %d, %s with SAM", seed, h.name)
			if p.Plan(improved) < p.Plan(plan) {
				gains++
			}
			for _, task := range plan.Unserved {
				_, alone := p.Split([]model.Visit{task.Forwards()})
				require.True(t, z.Fleet.Vehicles > 0 || alone > cmp.Or(z.Fleet.Shift, model.Unreachable-1), "seed %d, %s leaves task %d", seed, h.name, task)
			}
		}
	}
	require.Greater(t, gains, 1000)
}

func TestH1StaysWithinItsWorstGap(t *testing.T) {
	applied := 0
	for seed := range uint64(4000) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 12, Thesis: true})
		p := newPricer(z)
		all, graph := bounds.Flows(z)
		worst, applies := generation.WorstGap(p, graph, all[0].Value)
		if !applies {
			continue
		}
		applied++
		plan, err := heuristics[0].run(t, p, graph)
		require.NoError(t, err)
		require.LessOrEqual(t, float64(p.Plan(plan)-all[0].Value)/float64(all[0].Value), worst+1e-12, "seed %d", seed)
	}
	require.Greater(t, applied, 2000)
}
