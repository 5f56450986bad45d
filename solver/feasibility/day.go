package feasibility

import (
	"slices"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
)

// piece is a trip whose ends are yet to be chosen. Its role is the one that it came with.
type piece struct {
	legs.Stretch
	visits []model.Visit
	role   legs.Role
}

// day is one truck's pieces, in order, with an unloading between each two.
type day struct {
	pieces   []*piece
	body     model.Time // from the first visit to the end of the last
	duration model.Time
}

// unloading is the cheapest way from one visit to the next by way of a site. Under turn rules the truck may do better
// to go on to a second site, empty, and turn there.
type unloading struct {
	time         model.Time
	site, onward model.SiteID
}

func between(l *legs.Legs, v, w model.Visit) unloading {
	best, sites := unloading{time: model.Unreachable}, model.SiteID(len(l.Zone.Sites))
	for site := range sites {
		first, last := site, site
		if !l.Zone.Turns.None() {
			first, last = 0, sites-1
		}
		in := l.In(v, site) + l.Zone.Unload(site)
		for onward := first; onward <= last && in < best.time; onward++ {
			if time := in + l.Hop(site, onward) + l.Out(onward, w); time < best.time {
				best = unloading{time, site, onward}
			}
		}
	}
	return best
}

// with gives the day's body and duration if the stretch were put in at this position.
func (d *day) with(l *legs.Legs, s legs.Stretch, at int) (body, duration model.Time) {
	n := len(d.pieces)
	if n == 0 {
		start, finish := l.Alone(s)
		return s.Work, start.Time + s.Work + finish.Time
	}
	first, last := s.First, s
	body = d.body + s.Work
	if at > 0 {
		first, body = d.pieces[0].First, body+between(l, d.pieces[at-1].Last, s.First).time
	}
	if at < n {
		last, body = d.pieces[n-1].Stretch, body+between(l, s.Last, d.pieces[at].First).time
	}
	if at > 0 && at < n {
		body -= between(l, d.pieces[at-1].Last, d.pieces[at].First).time
	}
	if body >= model.Unreachable/2 { // an unreachable leg, less one that is not
		return model.Unreachable, model.Unreachable
	}
	return body, l.Start(first).Time + body + l.Finish(last).Time
}

// place finds where the stretch lengthens the day least: just before or after its last piece, or at its front.
func (d *day) place(l *legs.Legs, s legs.Stretch) (at int, fits bool) {
	best := model.Unreachable
	for _, position := range [...]int{len(d.pieces), max(0, len(d.pieces)-1), 0} {
		if _, duration := d.with(l, s, position); duration < best {
			at, best = position, duration
		}
	}
	return at, l.InShift(best)
}

func (d *day) insert(l *legs.Legs, p *piece, at int) {
	d.body, d.duration = d.with(l, p.Stretch, at)
	d.pieces = slices.Insert(d.pieces, at, p)
}

// route writes out the day's trips, the empty ones included.
func (d *day) route(l *legs.Legs) model.Route {
	if len(d.pieces) == 0 {
		return model.Route{Trips: l.AppendHop(nil, model.Home, model.Home)}
	}
	start, finish := l.Start(d.pieces[0].First), l.Finish(d.pieces[len(d.pieces)-1].Stretch)
	if len(d.pieces) == 1 {
		start, finish = l.Alone(d.pieces[0].Stretch)
	}
	var trips []model.Trip
	hop := func(from, to model.SiteID) {
		if from != to {
			trips = l.AppendHop(trips, from, to)
		}
	}
	hop(model.Home, start.Site)
	from := start.Site
	for i, p := range d.pieces {
		next := unloading{site: finish.Site, onward: model.Home}
		if i+1 < len(d.pieces) {
			next = between(l, p.Last, d.pieces[i+1].First)
		}
		trips = append(trips, model.Trip{From: from, To: next.site, Visits: p.visits})
		hop(next.site, next.onward)
		from = next.onward
	}
	return model.Route{Trips: trips}
}

func (d *day) take(l *legs.Legs, p *piece) bool {
	at, fits := d.place(l, p.Stretch)
	if fits {
		d.insert(l, p, at)
	}
	return fits
}

// takeSome makes a trip of as many of the first visits as the day has time for, and says how many.
func (d *day) takeSome(l *legs.Legs, visits []model.Visit) int {
	var some piece
	for i, v := range visits {
		longer := l.Single(v)
		if i > 0 {
			longer = l.Join(some.Stretch, longer)
		}
		if _, fits := d.place(l, longer); !fits {
			break
		}
		some = piece{Stretch: longer, visits: visits[: i+1 : i+1]}
	}
	if len(some.visits) > 0 {
		d.take(l, &some)
	}
	return len(some.visits)
}
