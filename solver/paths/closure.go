package paths

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// closure is the part of the hierarchy above some origins, packed so that a sweep reads it in order.
type closure struct {
	order []State // each after all that are above it
	place []int32 // by state: its place in order, or -1
	edges []closureEdge
	first []int32 // by place: where its edges begin
}

// closureEdge is an edge to or from a more important state, which it names by its place.
type closureEdge struct {
	place int32
	time  model.Time
}

func newClosure(edges [][]edge, origins []State) *closure {
	c := &closure{place: slices.Repeat([]int32{-1}, len(edges)), first: []int32{0}}
	for _, s := range origins {
		c.add(s, edges)
	}
	return c
}

func (c *closure) add(s State, edges [][]edge) {
	if c.place[s] >= 0 {
		return
	}
	for _, e := range edges[s] {
		c.add(e.other, edges)
	}
	for _, e := range edges[s] {
		c.edges = append(c.edges, closureEdge{c.place[e.other], e.time})
	}
	c.place[s], c.order, c.first = int32(len(c.order)), append(c.order, s), append(c.first, int32(len(c.edges)))
}

func (c *closure) above(place int) []closureEdge { return c.edges[c.first[place]:c.first[place+1]] }
