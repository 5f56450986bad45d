package search

import (
	"cmp"
	"slices"
)

// member is a feasible plan of the population.
type member struct {
	*layout
	tripOf []int32 // by task
}

// member is the best of the current annealing; nil if it found nothing feasible.
func (a *annealer) member() *member {
	if a.best.rank == worstRank {
		return nil
	}
	m := &member{a.best.clone(), slices.Repeat([]int32{noTrip}, a.tasks)}
	for k := range m.trips {
		visits := m.trip(k)
		for _, v := range visits[1 : len(visits)-1] {
			m.tripOf[v.Task()] = int32(k)
		}
	}
	return m
}

// distance is the share of tasks that the other member does not keep with most of their trip. It ignores the order
// within trips, which on streets can change wholly at no cost.
func (m *member) distance(other *member) float64 {
	kept, shared := 0, make([]int, len(other.trips)+1)
	for k := range m.trips {
		visits := m.trip(k)
		visits = visits[1 : len(visits)-1]
		most := 0
		for _, v := range visits {
			at := other.tripOf[v.Task()] - noTrip
			shared[at]++
			most = max(most, shared[at])
		}
		for _, v := range visits {
			shared[other.tripOf[v.Task()]-noTrip] = 0
		}
		kept += most
	}
	return 1 - float64(kept+len(m.left))/float64(len(m.tripOf))
}

// population keeps good plans that differ from each other, best first. How much they must differ falls to nothing as
// the run goes on.
type population struct {
	members   []*member
	size      int
	closeness float64
}

func (p *population) add(m *member) {
	if m == nil {
		return
	}
	isClose := func(other *member) bool { return m.distance(other) <= p.closeness }
	at, _ := slices.BinarySearchFunc(p.members, m, func(a, b *member) int { return cmp.Or(a.rank.compare(b.rank), 1) })
	if slices.ContainsFunc(p.members[:at], isClose) {
		return
	}
	worse := slices.DeleteFunc(slices.Clone(p.members[at:]), isClose)
	p.members = append(append(p.members[:at], m), worse...)
	p.members = p.members[:min(p.size, len(p.members))]
}

func (p *population) parents(dice *random) (mother, father *member) {
	n := len(p.members)
	i := min(dice.below(n), dice.below(n))
	return p.members[i], p.members[(i+1+dice.below(n-1))%n]
}
