package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// tidy drops the trips and routes that moves have emptied, and chooses the sites afresh. Afterwards the books hold the
// true cost of the draft, which is never more than they held before.
func (d *draft) tidy() {
	for _, r := range d.routes {
		r.trips = slices.DeleteFunc(r.trips, func(t *trip) bool {
			t.fee, t.feeTime, t.perLoad, t.closed = 0, 0, 0, false
			if t.isEmpty() && d.isLoop(t) {
				d.unused = append(d.unused, t)
				return true
			}
			return false
		})
	}
	if !d.pinned {
		d.routes = slices.DeleteFunc(d.routes, func(r *route) bool {
			if d.useAll || slices.ContainsFunc(r.trips, func(t *trip) bool { return !t.isEmpty() }) {
				d.rechain(r)
				return false
			}
			d.unused = append(d.unused, r.trips...)
			return true
		})
	}
	d.recount()
	d.room = 0
	for _, t := range d.trips {
		if !t.isEmpty() {
			d.room += t.capacity - t.load
		}
	}
}

// isLoop reports whether a trip returns to the site that it left, so that the route can do without it.
func (d *draft) isLoop(t *trip) bool { return t.from() == t.to() && d.isSite(t.to()) }

func (d *draft) isSpare(r *route) bool {
	return len(r.trips) == 2 && r.trips[1].closed && r.trips[0].isEmpty()
}

// furnish readies a tidy draft for moves of tasks: it adds spare trips and a spare route, and sets the fees.
//
// A trip or a route that the work cannot do without earns no fee back. Otherwise the search would keep trading the
// last one against an excess, and each swing would wreck the routes.
func (d *draft) furnish() {
	mayCloseRoute := d.mayCloseRoute()
	for _, r := range d.routes {
		for _, t := range r.trips {
			if d.isLoop(t) && d.room >= d.capacity {
				t.fee, t.feeTime = d.unload(t.to()), d.unload(t.to())
			}
		}
		if mayCloseRoute && len(r.trips) == 2 && r.trips[1].isEmpty() {
			d.chargeRoute(r)
		}
	}
	room := d.room
	for i := 0; i < spareTrips && len(d.trips) > 0; i++ {
		before := d.trips[d.below(len(d.trips))]
		r, site := before.route, before.to()
		at := slices.Index(r.trips, before) + 1
		if !d.isSite(site) {
			site, at = before.from(), at-1
		}
		if !d.isSite(site) || r.trips[len(r.trips)-1].closed {
			continue
		}
		spare := d.newTrip(site, site)
		if room >= 0 {
			spare.fee, spare.feeTime = d.unload(site), d.unload(site)
		}
		r.trips, room = slices.Insert(r.trips, at, spare), room+d.capacity
	}
	if d.mayOpenRoute() && (len(d.routes) == 0 || d.timed) {
		d.addSpareRoute()
	}
	d.recount()
}

func (d *draft) mayOpenRoute() bool {
	mayHelp := len(d.routes) == 0 || d.timed || d.homeLoad > 0 || d.taste != nil || !d.pricer.Zone.Turns.None()
	// A new route starts short and drags the balance's window down, so there it is a last resort.
	if d.balance > 0 && len(d.routes) > 0 && len(d.left) == 0 && (d.overtime == 0 || float64(d.drought) < patience) {
		return false
	}
	return mayHelp && !d.pinned && len(d.routes) < d.mostRoutes
}

// mayCloseRoute reports whether the other trucks might have time for the work of one.
func (d *draft) mayCloseRoute() bool {
	if d.pinned || d.useAll || len(d.routes) < 2 {
		return false
	}
	work, home := 0, d.marker(model.Home)
	for _, r := range d.routes {
		work += r.time
	}
	last := d.routes[0].trips[len(d.routes[0].trips)-1]
	return (work-2*d.link(last.from(), home))/(len(d.routes)-1) <= d.shift
}

// chargeRoute makes the whole of a route with one working trip that trip's fee.
func (d *draft) chargeRoute(r *route) {
	out, home := r.trips[0], r.trips[1]
	out.fee = d.vehicleCost + d.link(out.from(), out.to()) + d.unload(out.to()) + d.link(home.from(), home.to())
	out.feeTime, home.closed = out.fee-d.vehicleCost, true
}

func (d *draft) addSpareRoute() {
	home, site := d.marker(model.Home), d.marker(model.SiteID(d.below(len(d.pricer.Zone.Sites))))
	if d.link(home, site) < far && d.link(site, home) < far {
		r := d.newRoute(d.newTrip(home, site), d.newTrip(site, home))
		d.routes = append(d.routes, r)
		d.chargeRoute(r)
	}
}

// newRoute makes a route for the first truck that has none.
func (d *draft) newRoute(trips ...*trip) *route {
	r := &route{trips: trips, limit: d.shift, window: anyDuration}
	for d.taste != nil && slices.ContainsFunc(d.routes, func(other *route) bool { return other.truck == r.truck }) {
		r.truck++
	}
	return r
}
