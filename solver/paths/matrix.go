package paths

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// lanes is how many sources share one sweep. Their times fill one cache line.
const lanes = 8

type laneTimes [lanes]model.Time

var never = laneTimes(slices.Repeat([]model.Time{model.Unreachable}, lanes))

// Matrix calls row with the distances from each source to all targets; the slice is reused between calls.
//
// It is RPHAST (Delling, Goldberg and Werneck, 2011): climb from the sources, then sweep once down the part of the
// hierarchy that lies above the targets. The work follows the size of the matrix, not that of the network.
func (d *Distances) Matrix(sources, targets []State, row func(source int, times []model.Time)) {
	up, down := newClosure(d.up, sources), newClosure(d.down, targets)
	rising, falling := make([]laneTimes, len(up.order)), make([]laneTimes, len(down.order))
	reached, out := make([]bool, len(up.order)), make([]model.Time, lanes*len(targets))
	for first := 0; first < len(sources); first += lanes {
		batch := sources[first:min(first+lanes, len(sources))]
		up.climb(batch, rising, reached)
		for i, s := range down.order {
			start := &never
			if at := up.place[s]; at >= 0 && reached[at] {
				start = &rising[at]
			}
			falling[i].descend(start, falling, down.above(i))
		}
		for i, s := range targets {
			for lane, time := range &falling[down.place[s]] {
				out[lane*len(targets)+i] = time
			}
		}
		for lane := range batch {
			row(first+lane, out[lane*len(targets):][:len(targets)])
		}
	}
}

// climb finds the times from a batch of the closure's origins up to all that they reach.
func (c *closure) climb(batch []State, times []laneTimes, reached []bool) {
	clear(reached)
	reach := func(at int32) *laneTimes {
		if !reached[at] {
			times[at], reached[at] = never, true
		}
		return &times[at]
	}
	for lane, s := range batch {
		reach(c.place[s])[lane] = 0
	}
	for i := len(times) - 1; i >= 0; i-- {
		if !reached[i] {
			continue
		}
		from := &times[i]
		for _, e := range c.above(i) {
			t, by := reach(e.place), e.time
			t[0], t[1], t[2], t[3] = min(t[0], from[0]+by), min(t[1], from[1]+by), min(t[2], from[2]+by), min(t[3], from[3]+by)
			t[4], t[5], t[6], t[7] = min(t[4], from[4]+by), min(t[5], from[5]+by), min(t[6], from[6]+by), min(t[7], from[7]+by)
		}
	}
}

// descend sets the times to the least of the start and the ways down some edges. Named variables stay in registers.
func (t *laneTimes) descend(start *laneTimes, times []laneTimes, edges []closureEdge) {
	a, b, c, d, e, f, g, h := start[0], start[1], start[2], start[3], start[4], start[5], start[6], start[7]
	for _, edge := range edges {
		from, by := &times[edge.place], edge.time
		a, b, c, d = min(a, from[0]+by), min(b, from[1]+by), min(c, from[2]+by), min(d, from[3]+by)
		e, f, g, h = min(e, from[4]+by), min(f, from[5]+by), min(g, from[6]+by), min(h, from[7]+by)
	}
	t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7] = a, b, c, d, e, f, g, h
}
