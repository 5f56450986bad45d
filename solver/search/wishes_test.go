package search_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/measure"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/solver/search"
)

func planned(t *testing.T, zone *model.Zone) (*price.Pricer, model.Plan) {
	t.Helper()
	p := pricerOf(zone)
	plan := search.New(p, search.Options{}).Improve([]model.Plan{inOrder(p, 20)}, byWork(1, 2e8))
	drive(t, p, plan)
	require.Empty(t, plan.Unserved)
	return p, plan
}

func spread(p *price.Pricer, plan model.Plan) float64 {
	var durations []model.Time
	for _, route := range plan.Routes {
		durations = append(durations, p.Route(route))
	}
	return measure.Spread(durations)
}

func rounds(plan model.Plan) [][]model.Visit {
	visits := make([][]model.Visit, len(plan.Routes))
	for r, route := range plan.Routes {
		for _, trip := range route.Trips {
			visits[r] = append(visits[r], trip.Visits...)
		}
	}
	return visits
}

func TestWishesAreMetAtASmallPrice(t *testing.T) {
	p, free := planned(t, withWholeModel(town(12, 2)))
	affordable := 1.04 * float64(p.Plan(free))

	t.Run("balance", func(t *testing.T) {
		zone := withWholeModel(town(12, 2))
		zone.Fleet.Balance = 0.02
		_, plan := planned(t, zone)
		require.Greater(t, spread(p, free), 0.02)
		require.LessOrEqual(t, spread(p, plan), 0.02)
		require.Less(t, float64(p.Plan(plan)), affordable)
	})
	t.Run("compactness", func(t *testing.T) {
		zone := withWholeModel(town(12, 2))
		zone.Fleet.Compactness = 1
		_, plan := planned(t, zone)
		require.Less(t, measure.Overlap(zone, plan), 0.7*measure.Overlap(zone, free))
		require.Less(t, float64(p.Plan(plan)), affordable)
	})
	t.Run("an unchanged zone", func(t *testing.T) {
		s := search.New(p, search.Options{Previous: free.Routes})
		require.Equal(t, free, s.Improve(s.Starts(), byWork(2, 1e5)))
	})
	t.Run("the previous plan", func(t *testing.T) {
		zone := withWholeModel(town(12, 2))
		for task := 0; task < len(zone.Tasks); task += 20 {
			zone.Tasks[task].Demand += zone.Tasks[task].Demand / 5
		}
		p, yesterday := pricerOf(zone), rounds(free)
		s := search.New(p, search.Options{Previous: free.Routes})
		plan := s.Improve(s.Starts(), byWork(2, 2e8))
		require.Less(t, float64(drive(t, p, plan)), affordable)
		require.Empty(t, plan.Unserved)

		truck, stayed := map[model.TaskID]int{}, 0
		for r, visits := range yesterday {
			for _, v := range visits {
				truck[v.Task()] = r
			}
		}
		for _, visits := range rounds(plan) {
			shared, most := map[int]int{}, 0
			for _, v := range visits {
				shared[truck[v.Task()]]++
				most = max(most, shared[truck[v.Task()]])
			}
			stayed += most
		}
		require.Greater(t, stayed, len(zone.Tasks)*9/10)
	})
}
