package paths

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// edge is a way to or from the more important state other: a link, or a shortcut through via.
type edge struct {
	other, via State
	time       model.Time
}

// Distances answers exact shortest-way queries. Like its graph, it is not safe for concurrent use.
type Distances struct {
	*Graph
	up, down      [][]edge // by state: edges to, and edges from, more important states
	order         []State  // from the top down
	ahead, behind *frontier
}

func newDistances(g *Graph, up, down [][]edge) *Distances {
	return &Distances{Graph: g, up: up, down: down, order: topDown(up, down), ahead: newFrontier(g.States()), behind: newFrontier(g.States())}
}

// Between is the least time from one state to another, turn penalties included, or [model.Unreachable].
func (d *Distances) Between(from, to State) model.Time {
	if from == to {
		return 0
	}
	_, time := d.meet(from, to)
	return time
}

// Way lists the arcs of a shortest way from one state to another. It is empty too when there is no way.
func (d *Distances) Way(from, to State) []model.Arc {
	top, _ := d.meet(from, to)
	if top == NoState {
		return nil
	}
	var rising []State
	for s := top; s != NoState; s = d.ahead.parent[s] {
		rising = append(rising, s)
	}
	slices.Reverse(rising)
	var way []model.Arc
	for i := 1; i < len(rising); i++ {
		way = d.unpack(way, rising[i-1], rising[i], find(d.up[rising[i-1]], rising[i]).via)
	}
	for s := top; s != to; s = d.behind.parent[s] {
		next := d.behind.parent[s]
		way = d.unpack(way, s, next, find(d.down[next], s).via)
	}
	return way
}

// meet searches upwards from both ends, and returns the most important state of a shortest way, and its length.
func (d *Distances) meet(from, to State) (top State, best model.Time) {
	top, best = NoState, model.Unreachable
	d.ahead.start(from)
	d.behind.start(to)
	advance := func(mine, theirs *frontier, edges, opposite [][]edge) bool {
		s, time := mine.settle()
		if time >= best {
			return false
		}
		if total := time + theirs.time[s]; total < best {
			top, best = s, total
		}
		for _, e := range opposite[s] {
			if mine.time[e.other]+e.time < time { // a way down to it is shorter, so no shortest way rises through it
				return true
			}
		}
		for _, e := range edges[s] {
			if time+e.time < best {
				mine.offer(e.other, s, time+e.time)
			}
		}
		return true
	}
	for rising, falling := true, true; rising || falling; {
		rising = rising && advance(d.ahead, d.behind, d.up, d.down)
		falling = falling && advance(d.behind, d.ahead, d.down, d.up)
	}
	return top, best
}

// unpack appends the arcs that one edge stands for.
func (d *Distances) unpack(way []model.Arc, from, to, via State) []model.Arc {
	if via != NoState {
		way = d.unpack(way, from, via, find(d.down[via], from).via)
		return d.unpack(way, via, to, find(d.up[via], to).via)
	}
	if arc := d.cheapestLink(from, to).arc; arc != noArc {
		way = append(way, arc)
	}
	return way
}

func find(edges []edge, other State) edge {
	return edges[slices.IndexFunc(edges, func(e edge) bool { return e.other == other })]
}

// Fork gives distances that share these ones' hierarchy, for use by another goroutine.
func (d *Distances) Fork() *Distances {
	g := &Graph{network: d.network, out: d.out, in: d.in, served: d.served, junctions: d.junctions}
	return &Distances{Graph: g, up: d.up, down: d.down, order: d.order, ahead: newFrontier(g.States()), behind: newFrontier(g.States())}
}
