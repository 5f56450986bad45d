package search

import (
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// resume gives a valid plan in which each truck drives its previous route, unloading elsewhere if today's waste needs it.
// New tasks, and the end of a route that no longer fits its shift, are left unserved for the search to place.
// It is not ok without a previous plan, or with one that covers less than half of today's tasks.
func (s *Search) resume() (plan model.Plan, ok bool) {
	fleet, splitter := s.pricer.Zone.Fleet, price.NewSplitter(s.pricer, s.pricer.Link)
	for _, route := range s.previous {
		visits := visitsOf(route)
		if fleet.Vehicles > 0 && len(plan.Routes) == fleet.Vehicles {
			break
		}
		if len(visits) > 0 && s.stillHolds(route) {
			plan.Routes = append(plan.Routes, route)
			continue
		}
		if len(visits) > 0 && s.longestRoute(splitter, visits) > 0 {
			plan.Routes = append(plan.Routes, splitter.Route())
		}
	}
	plan = s.complete(s.withIdleTrucks(plan))
	return plan, len(s.previous) > 0 && 2*len(plan.Unserved) <= len(s.pricer.Zone.Tasks)
}

// stillHolds reports whether a route can be driven today just as it was.
func (s *Search) stillHolds(route model.Route) bool {
	zone, at := s.pricer.Zone, model.Home
	for i, trip := range route.Trips {
		load, isLast := zone.Load(trip.Visits), i == len(route.Trips)-1
		if trip.From != at || isLast != (trip.To == model.Home) || load > zone.Fleet.Capacity || isLast && load > 0 && !zone.Fleet.ReturnsLoaded {
			return false
		}
		at = trip.To
	}
	time := s.pricer.Route(route)
	return len(route.Trips) > 1 && time < model.Unreachable && (zone.Fleet.Shift == 0 || time <= zone.Fleet.Shift)
}
