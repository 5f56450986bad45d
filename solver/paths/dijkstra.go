package paths

import (
	"iter"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// Nearest yields the states that can be reached from a state, itself included, by rising distance. Stopping early
// costs only as much as was yielded.
func (g *Graph) Nearest(from State) iter.Seq2[State, model.Time] { return g.spread(from, g.out) }

// From gives the distance from a state to every state, or [model.Unreachable].
func (g *Graph) From(from State) []model.Time { return g.all(g.Nearest(from)) }

// To gives the distance from every state to a state, or [model.Unreachable].
func (g *Graph) To(to State) []model.Time { return g.all(g.spread(to, g.in)) }

func (g *Graph) all(nearest iter.Seq2[State, model.Time]) []model.Time {
	times := slices.Repeat([]model.Time{model.Unreachable}, g.States())
	for s, time := range nearest {
		times[s] = time
	}
	return times
}

func (g *Graph) spread(origin State, links [][]link) iter.Seq2[State, model.Time] {
	return func(yield func(State, model.Time) bool) {
		f := g.borrowFrontier()
		defer func() { g.idle = append(g.idle, f) }()
		f.start(origin)
		for s, time := f.settle(); s != NoState && yield(s, time); s, time = f.settle() {
			for _, l := range links[s] {
				f.offer(l.other, s, time+l.time)
			}
		}
	}
}

// borrowFrontier lets one search run inside the loop over another.
func (g *Graph) borrowFrontier() *frontier {
	last := len(g.idle) - 1
	if last < 0 {
		return newFrontier(g.States())
	}
	f := g.idle[last]
	g.idle = g.idle[:last]
	return f
}
