package separate

import (
	"math/rand/v2"

	"github.com/recolha/recolha/solver/cuts/internal/linear"
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
)

// set is a set of nodes that changes one node at a time, with all that its cut depends on.
type set struct {
	graph *relaxed.Graph
	flow  []float64 // by edge
	in    []bool
	keys  []uint64 // by node; a set's key is the exclusive or of its nodes'

	key, fullKey    uint64
	size            int          // the nodes inside
	tips            int          // inside
	crossings       float64      // the flow over the border
	within, astride relaxed.Load // the tasks with both ends inside, and with one
	border          []int32      // edges
	rank            []int32      // by edge on the border: its place in border

	changes *linear.Changes // since the last cut
	work    int64
}

func newSet(g *relaxed.Graph, random *rand.Rand) set {
	s := set{
		graph: g, flow: make([]float64, len(g.Edges)), in: make([]bool, len(g.Nodes)), rank: make([]int32, len(g.Edges)),
		changes: linear.NewChanges(len(g.Nodes)),
	}
	for range g.Nodes {
		key := random.Uint64()
		s.keys, s.fullKey = append(s.keys, key), s.fullKey^key
	}
	return s
}

// toggle moves a node across the border.
func (s *set) toggle(v int32) {
	g, in := s.graph, !s.in[v]
	s.in[v], s.key = in, s.key^s.keys[v]
	s.changes.Toggle(v)
	inner, sign := g.Loops[v], 1
	for _, end := range g.At[v] {
		e, load := end.Edge, g.Edges[end.Edge].Load
		if s.in[end.Other] {
			inner = inner.Plus(load)
		}
		if s.in[end.Other] != in {
			s.crossings, s.astride = s.crossings+s.flow[e], s.astride.Plus(load)
			s.rank[e], s.border = int32(len(s.border)), append(s.border, e)
			continue
		}
		s.crossings, s.astride = s.crossings-s.flow[e], s.astride.Minus(load)
		last := s.border[len(s.border)-1]
		s.border[s.rank[e]], s.rank[last] = last, s.rank[e]
		s.border = s.border[:len(s.border)-1]
	}
	if in {
		s.within = s.within.Plus(inner)
	} else {
		s.within, sign = s.within.Minus(inner), -1
	}
	s.size += sign
	if v != relaxed.Garage && int(v) <= g.Tips() {
		s.tips += sign
	}
	s.work += 10 + 8*int64(len(g.At[v]))
}

func (s *set) toggleAll(nodes []int32) {
	for _, v := range nodes {
		s.toggle(v)
	}
}

// side is the inside or the outside of the set.
type side struct {
	touching relaxed.Load // the tasks with an end in it
	garage   bool
	tips     int
}

func (s *set) side(inside bool) side {
	if inside {
		return side{s.within.Plus(s.astride), s.in[relaxed.Garage], s.tips}
	}
	return side{s.graph.All.Minus(s.within), !s.in[relaxed.Garage], s.graph.Tips() - s.tips}
}

// empties reports whether a truck can get rid of its load on a side.
func (s *set) empties(d side) bool { return d.tips > 0 || d.garage && s.graph.Empties(relaxed.Garage) }

// fullSide finds the side on which no truck can be emptied, if there is one.
func (s *set) fullSide() (inside, ok bool) {
	inside = !s.empties(s.side(true))
	return inside, inside || !s.empties(s.side(false))
}

// need is how often the links of any plan cross the border. Routes are closed walks, and they serve each task astride
// the border once. That gives three families of cuts.
//
// Odd cuts: closed walks cross an even number of times, so with an odd number of tasks a link crosses too.
//
// Capacity cuts: where no truck can be emptied, each trip that serves a task there comes and goes, crossing twice.
//
// Shift cuts: where the garage is not, so does each truck that works there.
func (s *set) need() int64 {
	var visits int64
	for _, d := range [...]side{s.side(true), s.side(false)} {
		if !s.empties(d) {
			visits = max(visits, s.graph.Trips(d.touching))
		}
		if !d.garage {
			visits = max(visits, s.graph.Trucks(d.touching))
		}
	}
	return max(2*visits-s.astride.Tasks, s.astride.Tasks&1)
}

// everyTruck reports whether the border parts the garage from all tips. Every truck unloads, so each crosses twice.
func (s *set) everyTruck() bool {
	if s.in[relaxed.Garage] {
		return s.tips == 0
	}
	return s.tips == s.graph.Tips()
}
