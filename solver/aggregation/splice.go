package aggregation

import (
	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
)

// seam is a place in a trip: between two visits, or at one of its ends.
type seam struct {
	trip          int
	before, after model.Visit
}

// splice puts one trip, the guest, into a seam of another, the host. The guest is closed into a circuit and opened at
// its own seam (4.5.2). With both seams at ends, one trip simply follows the other (4.4).
type splice struct {
	host, guest seam
	at          model.Junction
	saving      model.Time // zero if the splice is useless or not allowed
}

func (p *pool) newSplice(host, guest seam, at model.Junction) splice {
	s := splice{host: host, guest: guest, at: at}
	a, b := &p.trips[host.trip], &p.trips[guest.trip]
	merged, role := p.merged(s), max(a.role, b.role)
	saving := p.legs.Cost(a.Stretch, a.role) + p.legs.Cost(b.Stretch, b.role) - p.legs.Cost(merged, role)
	if saving > 0 && p.legs.Fits(merged) {
		s.saving = saving
	}
	return s
}

// better prefers the first of two equal splices.
func better(s, t splice) splice {
	if t.saving > s.saving {
		return t
	}
	return s
}

func (c seam) isInside() bool { return c.before != end && c.after != end }

// opened is the guest's stretch from its seam round to its seam.
func (p *pool) opened(guest seam) legs.Stretch {
	s := p.trips[guest.trip].Stretch
	if guest.isInside() {
		s.Work += p.legs.Link(s.Last, s.First) - p.legs.Link(guest.before, guest.after)
		s.First, s.Last = guest.after, guest.before
	}
	return s
}

func (p *pool) merged(s splice) legs.Stretch {
	host, guest := p.trips[s.host.trip].Stretch, p.opened(s.guest)
	switch before, after := s.host.before, s.host.after; {
	case before == end:
		return p.legs.Join(guest, host)
	case after == end:
		return p.legs.Join(host, guest)
	default:
		host.Load += guest.Load
		host.Work += p.legs.Link(before, guest.First) + guest.Work + p.legs.Link(guest.Last, after) - p.legs.Link(before, after)
		return host
	}
}

// apply makes the splice. The merged trip takes the place of kept, which is one of the two.
func (p *pool) apply(s splice, kept int) {
	absorbed := s.host.trip + s.guest.trip - kept
	merged, guest := p.merged(s), p.opened(s.guest)
	if whole := p.trips[s.guest.trip]; s.guest.isInside() {
		p.link(whole.Last, whole.First)
	}
	p.link(s.host.before, guest.First)
	p.link(guest.Last, s.host.after)

	trip := &p.trips[kept]
	trip.Stretch, trip.role = merged, max(trip.role, p.trips[absorbed].role)
	p.owners.Join(kept, absorbed)
	p.merges = append(p.merges, Merge{trip.origin, p.trips[absorbed].origin, s.at, s.saving, merged.Load})
}
