// Package separate finds the cuts that a solution of the programme violates.
//
// Every method moves one set about, a node at a time, and offers it as a cut when it is violated. Odd cuts are found
// exactly. Capacity cuts are hard to find, so several heuristics look for them: the components of the flow, the level
// sets of distances and of the duals, minimum cuts, sets grown from a node, and the trips of plans. A tabu search goes
// on from those, and from the cuts that bind.
package separate

import (
	"math/rand/v2"

	"github.com/recolha/recolha/solver/cuts/internal/linear"
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
	"github.com/recolha/recolha/solver/model"
)

// Separator keeps what the methods of separation share from round to round.
type Separator struct {
	set
	pool
	random *rand.Rand
	trucks float64 // in the solution
	round  int

	rings    [][]float64 // heights of the nodes, whose level sets ring the garage, the tips, or both
	trips    [][]int32   // the nodes of the trips of some plans
	search   search
	squeezer squeezer
	network  network

	cutCredit, growCredit int64 // of work
}

// New returns a separator for a graph.
func New(g *relaxed.Graph, plans []model.Plan) *Separator {
	random := rand.New(rand.NewPCG(1, 0x63757473))
	return &Separator{set: newSet(g, random), pool: newPool(), random: random, trips: tripSets(g, plans), search: newSearch(len(g.Nodes))}
}

// Work counts the steps taken, each about a nanosecond.
func (s *Separator) Work() int64 { return s.work }

// Next returns the rows for the next round: the old ones that are still of use, and violated ones. Its work on
// searching is in proportion to the given work, beyond a few passes over the graph and the rows.
func (s *Separator) Next(old []linear.Cut, flow []float64, trucks float64, work int64) []linear.Cut {
	nearOld, minimumCuts, grown := work*60/100, work*15/100, work*25/100
	if len(s.in) > mostNodes { // the work of the squeezes goes to the searches that move long borders
		nearOld, minimumCuts = 2*nearOld, work
	} else {
		s.squeezer.on = s.found < 2+len(s.in)/10 // they are dear, so wait until other cuts are scarce
	}
	s.flow, s.trucks, s.crossings, s.pool = flow, trucks, 0, newPool()
	s.changes.Take()
	s.round++

	heights := s.revise(old, nearOld)
	s.oddSets()
	s.components()
	s.levels(heights)
	s.levels(s.rings[s.round%len(s.rings)])
	s.suggestTrips()
	s.repeat(&s.cutCredit, minimumCuts, s.minimumCut)
	s.repeat(&s.growCredit, grown, s.grow)
	return s.cuts
}

// repeat runs a method while it has credit. One that overspends sits out some turns.
func (s *Separator) repeat(credit *int64, work int64, method func()) {
	for *credit += work; *credit > 0; {
		before := s.work
		method()
		s.work += 50
		*credit -= s.work - before
	}
}

func sign(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}
