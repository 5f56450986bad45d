// Package feasibility makes a valid plan from loose trips: the last phase of the thesis's heuristics (SolAdm, 4.6).
//
// The thesis only has to give each of its P trucks a first and a last trip. In general this also chooses the number
// of trucks and the sites, and packs the trips into shifts.
package feasibility

import (
	"cmp"
	"errors"
	"slices"

	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// ErrCannotGoOut says that no plan was found because every truck must go out, and one with nothing to collect cannot.
var ErrCannotGoOut = errors.New("a truck cannot drive to a disposal site and back within the shift")

// Result is a plan, and how it came from the trips.
type Result struct {
	Plan    model.Plan // lists as unserved the tasks that no shift can hold, or for which the fleet had no time left
	Merges  []aggregation.Merge
	Origins []int // by task: the origin of its trip, after those merges
}

// Plan takes trips that serve every task once. Of two equally cheap plans it gives the one with fewer trucks.
func Plan(p *price.Pricer, trips []aggregation.Trip) (Result, error) {
	l, result := legs.New(p), Result{Origins: make([]int, len(p.Zone.Tasks))}
	trips = slices.Clone(trips)
	demote(l, trips, legs.Initial)
	demote(l, trips, legs.Final)
	trips, result.Merges = aggregation.Sequential(p, trips)

	var pieces []piece
	var unserved []model.TaskID
	canIdle := l.InShift(p.Hop(model.Home, model.Home))
	scatter := p.Zone.Fleet.UseAll && !canIdle && len(trips) < p.Zone.Fleet.Vehicles // so that each truck has a task
	for _, trip := range trips {
		for _, v := range trip.Visits {
			result.Origins[v.Task()] = trip.Origin
		}
		if whole := (piece{l.Stretch(trip.Visits), trip.Visits, legs.RoleOf(trip.Trip)}); l.Fits(whole.Stretch) && !scatter {
			pieces = append(pieces, whole)
		} else {
			singles, left := takeApart(l, trip.Visits)
			pieces, unserved = append(pieces, singles...), append(unserved, left...)
		}
	}

	r := bestRota(l, pieces)
	result.Plan.Unserved = slices.Concat(unserved, r.fillUp())
	slices.Sort(result.Plan.Unserved)
	for _, d := range r.days {
		if len(d.pieces) == 0 && !canIdle {
			return Result{}, ErrCannotGoOut
		}
		result.Plan.Routes = append(result.Plan.Routes, d.route(l))
	}
	return result, nil
}

// demote leaves a role to as many trips as there are trucks that must go out, and makes middle trips of those that
// lose least by it (steps 4 and 6). They can then merge with any other, which covers steps 1 to 3.
func demote(l *legs.Legs, trips []aggregation.Trip, role legs.Role) {
	var holders []*aggregation.Trip
	for i := range trips {
		if legs.RoleOf(trips[i].Trip) == role {
			holders = append(holders, &trips[i])
		}
	}
	gain := func(trip *aggregation.Trip) model.Time {
		s := legs.Stretch{First: trip.Visits[0], Last: trip.Visits[len(trip.Visits)-1]}
		return l.Cost(s, legs.Middle) - l.Cost(s, role)
	}
	slices.SortStableFunc(holders, func(a, b *aggregation.Trip) int { return cmp.Compare(gain(b), gain(a)) })
	for rank, trip := range holders {
		if !l.Zone.Fleet.UseAll || rank >= l.Zone.Fleet.Vehicles {
			trip.Trip = l.AsTrip(trip.Visits, legs.Middle)
		}
	}
}

// takeApart makes a piece of each task that a truck can serve alone, in either direction, and lists the others.
func takeApart(l *legs.Legs, visits []model.Visit) (pieces []piece, unserved []model.TaskID) {
	for _, v := range visits {
		if !l.Fits(l.Single(v)) && l.Zone.Allows(v.Reverse()) {
			v = v.Reverse()
		}
		if l.Fits(l.Single(v)) {
			pieces = append(pieces, piece{Stretch: l.Single(v), visits: []model.Visit{v}})
		} else {
			unserved = append(unserved, v.Task())
		}
	}
	return pieces, unserved
}
