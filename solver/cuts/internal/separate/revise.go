package separate

import "github.com/recolha/recolha/solver/cuts/internal/linear"

// mostIdle is the number of rounds for which a cut is kept without a multiplier.
const mostIdle = 3

// revision is a walk through the old cuts.
type revision struct {
	*Separator
	// heights will hold, for each node, the sum of the multipliers of the capacity cuts around it: what sum gains
	// while the node is inside. A set that holds the tips counts against its nodes instead.
	heights []float64
	sum     float64
	credit  int64 // of work
}

// revise keeps the old cuts that have not long been idle, and searches near those that bind, so that a new cut lies
// next to its like. It returns the heights of the nodes under the capacity cuts, whose level sets uncross them.
func (s *Separator) revise(old []linear.Cut, work int64) []float64 {
	binding := 0
	for i := range old {
		if old[i].Idle++; old[i].Multiplier > 0 {
			old[i].Idle, binding = 0, binding+1
		}
		s.known[old[i].Key] = old[i].Idle <= mostIdle
	}
	s.work += 60 * int64(len(old))
	r := revision{Separator: s, heights: make([]float64, len(s.in))}
	for _, c := range old {
		r.apply(c.Sets[0].Toggles)
		if c.Idle == 0 {
			r.searchNear(c, int64(2*s.random.Float64()*float64(work)/float64(binding)))
		}
		r.keep(c)
	}
	for v := range int32(len(s.in)) {
		if s.in[v] {
			r.apply([]int32{v})
		}
	}
	return r.heights
}

func (r *revision) apply(toggles []int32) {
	for _, v := range toggles {
		r.toggle(v)
		r.heights[v] -= sign(r.in[v]) * r.sum
	}
}

// searchNear spends some work near the present set, unless it is a small odd one, which passes the work on.
func (r *revision) searchNear(c linear.Cut, work int64) {
	inside, ok := r.fullSide()
	capacityCut := ok && c.Sets[0].Need > 1
	if capacityCut {
		r.sum += c.Multiplier * sign(inside)
	}
	if capacityCut || ok && r.side(inside).touching.Demand > r.graph.Zone.Fleet.Capacity/2 {
		r.repeat(&r.credit, work, r.improve)
	} else {
		r.credit += work
	}
}

// keep goes on through a cut whose first set is the present one, and adds it to the pool unless it is spent.
func (r *revision) keep(c linear.Cut) {
	var sets []linear.Set
	for i, set := range c.Sets {
		if i > 0 {
			r.apply(set.Toggles)
		}
		if c.Idle <= mostIdle {
			sets = append(sets, r.record(set))
		}
	}
	if c.Sets = sets; sets != nil {
		r.add(c)
	}
}
