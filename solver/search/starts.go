package search

import (
	"slices"
	"sort"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// Starts gives the valid plans to search from: the previous plan, mended for today, or else the given ones and one of
// the search's own.
func (s *Search) Starts(given ...model.Plan) []model.Plan {
	if plan, ok := s.resume(); ok {
		return []model.Plan{plan}
	}
	return append(slices.Clone(given), s.inOrder(savingsOrder(s.pricer)))
}

// inOrder fills one truck after another with the visits, and leaves what the fleet cannot serve.
func (s *Search) inOrder(order []model.Visit) model.Plan {
	fleet := s.pricer.Zone.Fleet
	known := map[[2]model.Visit]model.Time{}
	splitter := price.NewSplitter(s.pricer, func(v, w model.Visit) model.Time {
		time, ok := known[[2]model.Visit{v, w}]
		if !ok {
			time = s.pricer.Link(v, w)
			known[[2]model.Visit{v, w}] = time
		}
		return time
	})
	var plan model.Plan
	for len(order) > 0 && (fleet.Vehicles == 0 || len(plan.Routes) < fleet.Vehicles) {
		served := s.longestRoute(splitter, order)
		if served > 0 {
			plan.Routes = append(plan.Routes, splitter.Route())
		}
		order = order[max(1, served):]
		clear(known)
	}
	return s.complete(s.withIdleTrucks(plan))
}

// longestRoute finds how many of the first visits one truck can serve, and leaves the splitter with their route.
func (s *Search) longestRoute(splitter *price.Splitter, visits []model.Visit) int {
	shift := s.pricer.Zone.Fleet.Shift
	fails := func(n int) bool {
		time := splitter.Split(visits[:n])
		return time >= model.Unreachable || shift > 0 && time > shift
	}
	fit, tried := 0, len(visits)
	if shift > 0 {
		tried = min(tried, 64)
	}
	for !fails(tried) {
		if fit, tried = tried, min(2*tried, len(visits)); fit == len(visits) {
			return fit
		}
	}
	fit += sort.Search(tried-fit-1, func(more int) bool { return fails(fit + more + 1) })
	if fit == 0 || fails(fit) {
		return 0
	}
	return fit
}
