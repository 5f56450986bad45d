package planfile

import (
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Route is what one truck served in an earlier plan, as visits to today's tasks, in driving order.
type Route struct {
	Vehicle string
	Visits  []model.Visit
	// Trips are the same visits, with the unloadings between them. They may break today's capacity, shift or turn rules.
	// If a site is gone, or the route was not whole, they are one trip from home to home.
	Trips []model.Trip
}

// Previous reads an earlier plan.json of a zone that may have changed since. Streets that are gone, or have nothing
// to collect now, are dropped. No task appears twice, and every visit has a direction that its task allows.
func Previous(data []byte, zone *model.Zone, labels *stored.Labels) ([]Route, error) {
	plan, err := schemas.ReadPlan(data)
	if err != nil {
		return nil, err
	}
	r := newReader(zone, labels)
	routes := make([]Route, len(plan.Routes))
	for i, route := range plan.Routes {
		routes[i] = r.route(route)
	}
	return routes, nil
}

func (r *reader) route(old schemas.PlanRoute) Route {
	route := Route{Vehicle: old.Vehicle}
	at, whole := model.Home, len(old.Trips) > 1
	for t, written := range old.Trips {
		trip := model.Trip{From: at, To: r.site(written.UnloadAt)}
		for _, step := range written.Steps {
			if v, ok := r.takeAgain(step); ok {
				trip.Visits = append(trip.Visits, v)
			}
		}
		route.Visits, route.Trips = append(route.Visits, trip.Visits...), append(route.Trips, trip)
		at, whole = trip.To, whole && trip.To != noSite && (trip.To == model.Home) == (t == len(old.Trips)-1)
	}
	if !whole {
		route.Trips = []model.Trip{{From: model.Home, To: model.Home, Visits: slices.Clone(route.Visits)}}
	}
	return route
}

func (r *reader) takeAgain(step schemas.PlanStep) (model.Visit, bool) {
	street, known := r.streets[step.Street]
	if !known || !step.Serve {
		return 0, false
	}
	arc, _ := r.arc(street, step)
	task := r.likeliest(arc, step.Part)
	if task == model.Deadhead || r.taken[task] {
		return 0, false
	}
	r.taken[task] = true
	v := visit(task, arc)
	if !r.zone.Allows(v) {
		v = v.Reverse()
	}
	return v, true
}
