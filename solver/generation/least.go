package generation

import (
	"slices"

	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
)

// search finds circuits of least demand, by Dijkstra's algorithm.
type search struct {
	*graph
	labels   []label // by junction
	frontier queue.Queue[model.Amount, model.Junction]
	searches int
	work     int // arcs looked at, in all searches
}

type label struct {
	demand model.Amount
	via    arc
	search int // the last that reached the junction
	served int // the work done when a task was last seen to lead here
}

func newSearch(g *graph) search { return search{graph: g, labels: make([]label, len(g.exits))} }

// leastCircuit gives the circuit of least demand through a junction, or nil if it is beyond the budget.
func (s *search) leastCircuit(start model.Junction) ([]arc, model.Amount) {
	s.searches++
	s.frontier.Clear()
	limit := s.work + searchBudget
	for j, demand := start, model.Amount(0); s.work+len(s.exits[j]) <= limit; {
		s.relax(j, demand)
		for demand, j = s.frontier.Pop(); demand > s.labels[j].demand; {
			demand, j = s.frontier.Pop() // never empty, as each junction lies on a circuit (proposition 4.1)
		}
		if j == start {
			return s.trace(start), demand
		}
	}
	return nil, 0
}

// relax skips deadhead that runs beside a task: the thesis takes a repeated arc for the task first.
func (s *search) relax(j model.Junction, demand model.Amount) {
	s.work += len(s.exits[j])
	for _, a := range s.exits[j] {
		to, total := &s.labels[a.to], demand
		if a.visit != deadhead {
			to.served, total = s.work, demand+s.zone.Tasks[a.visit.Task()].Demand
		} else if to.served == s.work {
			continue
		}
		if to.search != s.searches || total < to.demand {
			to.demand, to.via, to.search = total, a, s.searches
			s.frontier.Push(total, a.to)
		}
	}
}

func (s *search) trace(start model.Junction) []arc {
	circuit := []arc{s.labels[start].via}
	for last := circuit[0]; last.from != start; {
		last = s.labels[last.from].via
		circuit = append(circuit, last)
	}
	slices.Reverse(circuit)
	return circuit
}
