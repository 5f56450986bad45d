// Package aggregation merges trips: the second phase of the thesis's heuristics (4.4 and 4.5).
//
// Two trips merge only if that saves time, one of them runs from site to site, and a truck could do the merged trip
// within its capacity and its shift. Savings are exact, turn rules included.
package aggregation

import (
	"slices"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/internal/sets"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// Trip is a trip that collects something, with the number that it has had since it was generated.
type Trip struct {
	model.Trip
	Origin int
}

// Number gives generated trips their origins.
func Number(trips []model.Trip) []Trip {
	numbered := make([]Trip, len(trips))
	for i, trip := range trips {
		numbered[i] = Trip{trip, i}
	}
	return numbered
}

// Merge records that one trip took in another.
type Merge struct {
	Kept, Absorbed int // origins
	At             model.Junction
	Saving         model.Time
	Load           model.Amount // of both
}

// pool holds trips as linked lists of visits, so that a merge takes constant time.
type pool struct {
	legs       *legs.Legs
	trips      []node
	owners     sets.Sets[int] // by trip: the one that holds its visits now
	prev, next []model.Visit  // by task
	merges     []Merge
}

type node struct {
	legs.Stretch
	role   legs.Role
	origin int
	fits   bool // false for a task that no shift can hold
}

// end is the neighbour of a trip's first and last visits.
const end model.Visit = -1

func newPool(pricer *price.Pricer, trips []Trip) *pool {
	tasks := len(pricer.Zone.Tasks)
	p := &pool{
		legs: legs.New(pricer), owners: sets.New[int](len(trips)),
		prev: slices.Repeat([]model.Visit{end}, tasks), next: slices.Repeat([]model.Visit{end}, tasks),
	}
	for _, trip := range trips {
		stretch := p.legs.Stretch(trip.Visits)
		p.trips = append(p.trips, node{stretch, legs.RoleOf(trip.Trip), trip.Origin, p.legs.Fits(stretch)})
		for i := 1; i < len(trip.Visits); i++ {
			p.link(trip.Visits[i-1], trip.Visits[i])
		}
	}
	return p
}

func (p *pool) link(v, w model.Visit) {
	if v != end {
		p.next[v.Task()] = w
	}
	if w != end {
		p.prev[w.Task()] = v
	}
}

func (p *pool) alive(trip int) bool { return p.owners[trip] == trip }

// compatible holds the conditions that no later merge can make true.
func (p *pool) compatible(i, j int) bool {
	a, b := &p.trips[i], &p.trips[j]
	return a.Load+b.Load <= p.legs.Zone.Fleet.Capacity && min(a.role, b.role) == legs.Middle && a.fits && b.fits
}

// remoteness is a trip's cost to the site (definition 4.4).
func (p *pool) remoteness(trip int) model.Time {
	t := &p.trips[trip]
	begin, finish := p.legs.Sides(t.Stretch, t.role)
	switch t.role {
	case legs.Initial:
		return 2 * finish.Time
	case legs.Final:
		return 2 * begin.Time
	}
	return begin.Time + finish.Time
}

// result lists the trips that are left, in their first order, and the merges that made them.
func (p *pool) result() ([]Trip, []Merge) {
	var trips []Trip
	for i, t := range p.trips {
		if !p.alive(i) {
			continue
		}
		var visits []model.Visit
		for v := t.First; v != end; v = p.next[v.Task()] {
			visits = append(visits, v)
		}
		trips = append(trips, Trip{p.legs.AsTrip(visits, t.role), t.origin})
	}
	return trips, p.merges
}
