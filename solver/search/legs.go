package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// leg is a trip, or a stretch of a very long one between two visits that stay pinned. It owns a share of the room in
// its truck and of the time in its shift, so that legs changed apart still fit together.
type leg struct {
	number, route, trip int
	from, to            int         // among the trip's visits
	before, after       model.Visit // the pinned visits, or noVisit at the trip's own ends

	capacity model.Amount
	limit    model.Time
	window   window // in the zone's time
}

// A part needs a few routes or legs, for tasks to move between.
const piecesPerPart = 3

// longestPiece is the most tasks that a route or a leg may hold.
func longestPiece(plan model.Plan, round Round) int {
	tasks := 0
	for _, route := range plan.Routes {
		tasks += len(visitsOf(route))
	}
	return max(2, tasks/(round.Parts*piecesPerPart))
}

func needsLegs(plan model.Plan, round Round) bool {
	most := longestPiece(plan, round)
	return slices.ContainsFunc(plan.Routes, func(r model.Route) bool { return len(visitsOf(r)) > most })
}

// cutLegs cuts a plan into legs, at places that differ from round to round.
func cutLegs(plan model.Plan, round Round) []leg {
	var legs []leg
	most, dice := longestPiece(plan, round), round.random()
	for r, route := range plan.Routes {
		for t, trip := range route.Trips {
			l := leg{route: r, trip: t, before: noVisit}
			for len(trip.Visits)-l.from > most {
				l.number, l.to = len(legs), l.from+most-dice.below(most/2+1)
				l.after = trip.Visits[l.to]
				legs = append(legs, l)
				l.from, l.before = l.to+1, l.after
			}
			l.number, l.to, l.after = len(legs), len(trip.Visits), noVisit
			legs = append(legs, l)
		}
	}
	return legs
}

func (l *leg) of(plan model.Plan) model.Trip {
	trip := plan.Routes[l.route].Trips[l.trip]
	trip.Visits = trip.Visits[l.from:l.to]
	return trip
}

// shareOut gives each leg what it uses now, and a share of what its trip and its route have to spare.
func (s *Search) shareOut(plan model.Plan, fleet model.Fleet, legs []leg, durations []model.Time, common window) {
	sizes := make([]int, len(plan.Routes))
	for r, route := range plan.Routes {
		sizes[r] = len(visitsOf(route))
	}
	for i := range legs {
		l := &legs[i]
		own, trip := l.of(plan), plan.Routes[l.route].Trips[l.trip]
		l.capacity = s.pricer.Zone.Load(own.Visits)
		if trip.To != model.Home || fleet.ReturnsLoaded {
			room := fleet.Capacity - s.pricer.Zone.Load(trip.Visits)
			if len(own.Visits) < len(trip.Visits) {
				room = room / model.Amount(len(trip.Visits)) * model.Amount(len(own.Visits))
			}
			l.capacity += room
		}
		l.limit, l.window = model.Unreachable, anyDuration
		if fleet.Shift == 0 && fleet.Balance == 0 {
			continue
		}
		time := s.legTime(l, own)
		upTo := func(total model.Time) model.Time {
			return time + (total-durations[l.route])/model.Time(max(1, sizes[l.route]))*model.Time(len(own.Visits))
		}
		if fleet.Shift > 0 {
			l.limit = upTo(fleet.Shift)
		}
		if fleet.Balance > 0 {
			l.window = window{int(upTo(model.Time(common.low))), int(upTo(model.Time(common.high)))}
		}
	}
}

func (s *Search) legTime(l *leg, own model.Trip) model.Time {
	p := s.pricer
	at, end, time := p.Distances.Leave(p.Zone.Place(own.From)), p.Distances.Arrive(p.Zone.Place(own.To)), p.Zone.Unload(own.To)
	if l.before != noVisit {
		at = p.Exit(l.before)
	}
	if l.after != noVisit {
		end, time = p.Entry(l.after), 0
	}
	for _, v := range own.Visits {
		at, time = p.Exit(v), time+p.Distances.Between(at, p.Entry(v))+p.Zone.Tasks[v.Task()].Service
	}
	return time + p.Distances.Between(at, end)
}

// rejoin puts pieces, sorted by leg, in the places of their legs. A leg without a piece was a loop and has gone.
func rejoin(plan model.Plan, legs []leg, pieces []Piece) model.Plan {
	routes := make([]model.Route, len(plan.Routes))
	for _, piece := range pieces {
		l, trips := legs[piece.Leg], piece.Trips
		route := &routes[l.route]
		if l.before != noVisit {
			open := &route.Trips[len(route.Trips)-1]
			open.Visits, open.To = slices.Concat(open.Visits, []model.Visit{l.before}, trips[0].Visits), trips[0].To
			trips = trips[1:]
		}
		route.Trips = append(route.Trips, trips...)
	}
	return model.Plan{Routes: routes}
}
