package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// conceive begins with a child: the mother, with some neighbouring trips of the father in place of those of hers
// that they resemble most. This is selective route exchange (Nagata and Kobayashi, 2010).
func (a *annealer) conceive(mother, father *member) {
	grafts := a.neighbouringTrips(father)
	a.best.rank, a.latest.rank = worstRank, worstRank
	a.restore(mother.layout)
	const grafted = -2
	owner := slices.Repeat([]int32{noTrip}, a.tasks)
	for k, t := range a.trips {
		for _, v := range t.served() {
			owner[v.Task()] = int32(k)
		}
	}
	hosts := make([][]model.Visit, len(a.trips))
	for _, graft := range grafts {
		shared := make([]int, len(a.trips))
		for _, v := range graft {
			if k := owner[v.Task()]; k >= 0 && hosts[k] == nil {
				shared[k]++
			}
		}
		if most := slices.Max(shared); most > 0 {
			hosts[slices.Index(shared, most)] = graft
			for _, v := range graft {
				owner[v.Task()] = grafted
			}
		}
	}
	a.left = slices.DeleteFunc(a.left, func(task int32) bool { return owner[task] == grafted })
	waiting := len(a.left)
	for k, t := range a.trips {
		to, kept := t.to(), slices.DeleteFunc(t.served(), func(v model.Visit) bool { return owner[v.Task()] == grafted })
		if hosts[k] != nil {
			for _, v := range kept {
				a.left = append(a.left, int32(v.Task()))
			}
			kept = hosts[k]
		}
		t.visits = append(append(t.visits[:1], kept...), to)
	}
	a.recount()
	a.ruiner.rehouse(waiting)
	a.orient()
	if a.tidy(); !a.drivable() {
		a.restore(mother.layout)
	}
}

// neighbouringTrips draws up to half of a member's trips, spreading out from a random task.
func (a *annealer) neighbouringTrips(m *member) [][]model.Visit {
	var trips [][]model.Visit
	wanted := 1 + a.below(max(1, int(graftShare*float64(len(m.trips)))))
	seen, taken := make([]bool, a.tasks), make([]bool, len(m.trips))
	for open := []int32{int32(a.below(a.tasks))}; len(open) > 0 && len(trips) < wanted; open = open[1:] {
		task := open[0]
		if k := m.tripOf[task]; k != noTrip && !taken[k] {
			visits := m.trip(int(k))
			trips, taken[k] = append(trips, visits[1:len(visits)-1]), true
		}
		for _, other := range a.around[task][:min(8, len(a.around[task]))] {
			if !seen[other.id] {
				open, seen[other.id] = append(open, other.id), true
			}
		}
	}
	return trips
}
