package legs

import "github.com/recolha/recolha/solver/model"

// Role is a trip's place in a route, before there are routes.
type Role uint8

// The roles of section 2.7.1.
const (
	Middle  Role = iota // from a site to a site
	Initial             // from the depot to a site
	Final               // from a site to the depot, loaded
)

// RoleOf reads a trip's role from its ends.
func RoleOf(trip model.Trip) Role {
	switch model.Home {
	case trip.From:
		return Initial
	case trip.To:
		return Final
	}
	return Middle
}

// Sides gives the two ends of a stretch in a role.
func (l *Legs) Sides(s Stretch, role Role) (begin, end Choice) {
	begin, end = l.ends[s.First].Begin, l.ends[s.Last].End
	switch role {
	case Initial:
		begin = Choice{l.Out(model.Home, s.First), model.Home}
	case Final:
		end = Choice{l.In(s.Last, model.Home), model.Home}
	}
	return begin, end
}

// Cost is the duration of a stretch as a trip in a role.
func (l *Legs) Cost(s Stretch, role Role) model.Time {
	begin, end := l.Sides(s, role)
	return min(begin.Time+s.Work+end.Time, model.Unreachable)
}

// AsTrip makes a trip of visits that fit a truck. It has the role asked for, unless turn rules allow only another.
func (l *Legs) AsTrip(visits []model.Visit, role Role) model.Trip {
	s := Stretch{First: visits[0], Last: visits[len(visits)-1]}
	for _, other := range [...]Role{Middle, Initial, Final} {
		if l.Cost(s, role) == model.Unreachable {
			role = other
		}
	}
	begin, end := l.Sides(s, role)
	return model.Trip{From: begin.Site, To: end.Site, Visits: visits}
}
