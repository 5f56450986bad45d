package separate

import (
	"math"
	"slices"

	"github.com/recolha/recolha/solver/cuts/internal/linear"
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
)

// Moats returns the first cuts, with multipliers in the given unit, and a potential for each node to go with them.
//
// Let a node's height be half the sum, and its potential half the difference, of its distances from and to the nearest
// place where trucks are emptied. Each component of the nodes above a level is a capacity cut, priced at the range
// of levels for which it lasts. A link is then charged its change in height and its rise in potential, which together
// are the larger of its gains in the two distances: no more than it costs.
func (s *Separator) Moats(unit float64) ([]linear.Cut, []float64) {
	g := s.graph
	heights, potentials := s.heights(g.Empties)
	around, _ := s.heights(func(v int32) bool { return v == relaxed.Garage })
	both, _ := s.heights(func(v int32) bool { return int(v) <= g.Tips() })
	tips, _ := s.heights(func(v int32) bool { return v != relaxed.Garage && int(v) <= g.Tips() })
	s.rings = [][]float64{around, both, tips}
	s.sweepLevels(heights, func(st stage) {
		if c := s.cut(); c.need > 0 && len(s.border) > 0 && !math.IsInf(st.bottom, -1) {
			s.addPlain(c, (st.top-st.bottom)/unit)
		}
	})
	return s.cuts, potentials
}

func (s *Separator) heights(isSource func(int32) bool) (heights, potentials []float64) {
	from, to := s.distances(isSource, false), s.distances(isSource, true)
	for v := range from {
		heights, potentials = append(heights, float64(from[v]+to[v])/2), append(potentials, float64(from[v]-to[v])/2)
	}
	return heights, potentials
}

// distances are from the nearest source, or to it, between nodes. One with no way gets the greatest of the others.
func (s *Separator) distances(isSource func(int32) bool, backwards bool) []model.Time {
	g := s.graph
	out := make([][]relaxed.Link, len(g.Nodes))
	for _, l := range g.Links {
		if l.Tail, l.Head = g.NodeOf[l.Tail], g.NodeOf[l.Head]; backwards {
			l.Tail, l.Head = l.Head, l.Tail
		}
		if l.Tail != l.Head {
			out[l.Tail] = append(out[l.Tail], l)
		}
	}
	var open queue.Queue[model.Time, int32]
	for v := range int32(len(out)) {
		if isSource(v) {
			open.Push(0, v)
		}
	}
	times, farthest := slices.Repeat([]model.Time{model.Unreachable}, len(out)), model.Time(0)
	for open.Len() > 0 {
		if time, v := open.Pop(); times[v] == model.Unreachable {
			times[v], farthest = time, time
			for _, l := range out[v] {
				open.Push(time+l.Cost, l.Head)
			}
		}
	}
	for v := range times {
		times[v] = min(times[v], farthest)
	}
	s.work += 100 * int64(len(g.Links))
	return times
}
