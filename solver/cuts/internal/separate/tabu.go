package separate

import "math"

// candidate is a node near the border, with what toggling it would change.
type candidate struct {
	node      int32
	free      int32   // the first step at which it may move
	crossings float64 // by links and by tasks
	loads     float64 // the demand that touches the side without tips, in truckloads
	noise     float64
}

// search is the memory of a local search on the set.
type search struct {
	candidates []candidate
	rank       []int32 // by node: its place among the candidates, from one
	moves      []int32
	inside     bool // which side has no tips
}

func newSearch(nodes int) search { return search{rank: make([]int32, nodes)} }

// consider makes a node a candidate, or brings it up to date.
func (s *Separator) consider(v int32) {
	g, t := s.graph, &s.search
	if g.Empties(v) {
		return
	}
	if t.rank[v] == 0 {
		t.candidates = append(t.candidates, candidate{node: v, noise: 0.02 * s.random.Float64()})
		t.rank[v] = int32(len(t.candidates))
	}
	crossings, demand := 0.0, g.Loops[v].Demand
	for _, end := range g.At[v] {
		load := &g.Edges[end.Edge].Load
		crossings += sign(s.in[end.Other] == s.in[v]) * (s.flow[end.Edge] + float64(load.Tasks))
		if s.in[end.Other] != t.inside {
			demand += load.Demand
		}
	}
	c := &t.candidates[t.rank[v]-1]
	c.crossings, c.loads = crossings, sign(s.in[v] != t.inside)*float64(demand)/float64(g.Zone.Fleet.Capacity)
	s.work += 15 + 6*int64(len(g.At[v]))
}

// move toggles a node, and considers it and its neighbours afresh.
func (s *Separator) move(v int32) {
	s.toggle(v)
	s.search.moves = append(s.search.moves, v)
	s.consider(v)
	for _, end := range s.graph.At[v] {
		s.consider(end.Other)
	}
}

func (t *search) forget() {
	for _, c := range t.candidates {
		t.rank[c.node] = 0
	}
	t.candidates, t.moves = t.candidates[:0], t.moves[:0]
}

const (
	// sample is the number of edges of a long border that one search starts from.
	sample = 14
	// patience is the number of moves without a gain after which it ends.
	patience = 35
)

// improve looks for a violated capacity cut near the set, by tabu search, and leaves the set as it was.
//
// The trips that a demand needs are a staircase, which gives a search no direction. So it is guided by a staircase
// with a ramp before each step, of a random slope.
func (s *Separator) improve() {
	s.work += 100
	inside, ok := s.fullSide()
	if !ok {
		return
	}
	t := &s.search
	t.inside = inside
	for i := range min(len(s.border), sample) {
		if len(s.border) > sample {
			i = s.random.IntN(len(s.border))
		}
		s.consider(s.graph.Edges[s.border[i]].U)
		s.consider(s.graph.Edges[s.border[i]].V)
	}
	slope, tenure := math.Exp(2*s.random.Float64()), 2+s.random.IntN(8)
	best, bestMoves := 0.0, 0
	for step := 0; ; step++ {
		if violation := s.violation(); violation > best+trace {
			best, bestMoves = violation, step
		}
		s.squeeze()
		c := s.bestMove(int32(step), slope)
		if c == nil || step >= bestMoves+patience {
			break
		}
		c.free = int32(step + 1 + tenure)
		s.move(c.node)
	}
	s.toggleAll(t.moves[bestMoves:])
	s.offer()
	s.toggleAll(t.moves[:bestMoves])
	t.forget()
}

func (s *Separator) bestMove(step int32, slope float64) (best *candidate) {
	t := &s.search
	loads := float64(s.side(t.inside).touching.Demand)/float64(s.graph.Zone.Fleet.Capacity) - 1e-9
	least := math.Inf(1)
	for i := range t.candidates {
		c := &t.candidates[i]
		after := loads + c.loads
		trips := math.Ceil(after)
		if ramp := 1 - slope*(trips-after); ramp > 0 {
			trips += ramp
		}
		if score := c.crossings + c.noise - 2*trips; score < least && c.free <= step && after > 0 {
			least, best = score, c
		}
	}
	s.work += 3 * int64(len(t.candidates))
	return best
}

// suggest searches on from a set of nodes, such as those of a good trip.
func (s *Separator) suggest(nodes []int32) {
	s.toggleAll(nodes)
	s.improve()
	s.toggleAll(nodes)
}
