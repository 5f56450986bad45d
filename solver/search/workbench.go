package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// workbench translates between a part and a draft on its board.
type workbench struct {
	*annealer
	part  *Part
	local map[model.TaskID]model.TaskID
}

func newWorkbench(s *Search, part *Part, run Run) *workbench {
	var pins []model.Visit
	for _, l := range part.legs {
		for _, pin := range [2]model.Visit{l.before, l.after} {
			if pin != noVisit {
				pins = append(pins, pin)
			}
		}
	}
	b := newBoard(s.pricer, part.tasks(), pins, part.fleet)
	d := &draft{board: b, rules: rulesOf(b, part), random: newRandom(run.Seed), taste: s.wishes.taste(b.pricer.Zone, b.ids, b.grain)}
	w := &workbench{newAnnealer(d, run), part, make(map[model.TaskID]model.TaskID, b.tasks)}
	for t, id := range b.ids {
		w.local[id] = model.TaskID(t)
	}
	return w
}

func rulesOf(b *board, part *Part) rules {
	fleet := part.fleet
	r := rules{
		capacity: fleet.Capacity, shift: noLimit, vehicleCost: b.grains(fleet.VehicleCost), mostRoutes: noLimit,
		useAll: fleet.UseAll, pinned: part.legs != nil, timed: fleet.Shift > 0 || fleet.Balance > 0, balance: fleet.Balance,
	}
	if fleet.ReturnsLoaded {
		r.homeLoad = fleet.Capacity
	}
	if fleet.Shift > 0 {
		r.shift = int(fleet.Shift / b.grain)
	}
	if fleet.Vehicles > 0 {
		r.mostRoutes = fleet.Vehicles
	}
	if part.window != nil {
		inGrains := b.windowInGrains(*part.window)
		r.window = &inGrains
	}
	return r
}

// layOut gives the layout of a plan for the part's tasks, with trucks by route.
func (w *workbench) layOut(plan model.Plan, trucks []int32) *layout {
	l := &layout{}
	for _, id := range plan.Unserved {
		if task, onBoard := w.local[id]; onBoard {
			l.left = append(l.left, int32(task))
		}
	}
	for i, r := range plan.Routes {
		saved := routeLayout{limit: w.shift, truck: trucks[i], window: anyDuration}
		for _, t := range r.Trips {
			from, to := w.marker(t.From), w.marker(t.To)
			capacity := w.capacityTo(to)
			if w.pinned {
				leg := w.part.legs[i]
				from, to, capacity = w.pinOr(leg.before, from), w.pinOr(leg.after, to), leg.capacity
				saved.limit, saved.window = int(leg.limit/w.grain), w.windowInGrains(leg.window)
			}
			l.visits = append(l.visits, from)
			for _, v := range t.Visits {
				l.visits = append(l.visits, w.local[v.Task()].Forwards()|v&1)
			}
			l.visits = append(l.visits, to)
			l.trips = append(l.trips, tripLayout{len(l.visits), capacity})
		}
		saved.end = len(l.trips)
		l.routes = append(l.routes, saved)
	}
	return l
}

func (w *workbench) pinOr(pin, marker model.Visit) model.Visit {
	if pin == noVisit {
		return marker
	}
	return w.marker(model.SiteID(len(w.pricer.Zone.Sites) + slices.Index(w.pins, pin)))
}

// plan gives a layout's routes back in the zone's own tasks. A pinned end reads as [model.Home].
func (w *workbench) plan(l *layout) model.Plan {
	w.restore(l)
	place := func(marker model.Visit) model.SiteID {
		if w.isSite(marker) {
			return w.site(marker)
		}
		return model.Home
	}
	var plan model.Plan
	for _, r := range w.routes {
		var route model.Route
		for _, t := range r.trips {
			trip := model.Trip{From: place(t.from()), To: place(t.to())}
			for _, v := range t.served() {
				trip.Visits = append(trip.Visits, w.ids[v.Task()].Forwards()|v&1)
			}
			route.Trips = append(route.Trips, trip)
		}
		plan.Routes = append(plan.Routes, route)
	}
	return plan
}

func (b *board) windowInGrains(w window) window {
	return window{b.grains(model.Time(w.low)), w.high / int(b.grain)}
}
