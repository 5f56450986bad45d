package search

// scanLongLinks looks for moves on the links that lists of neighbours say nothing about: those to and from the sites,
// and those between distant groups of tasks. It draws two in each trip.
func (s *splicer) scanLongLinks() {
	for k, t := range s.trips {
		if t.size < 2 {
			continue
		}
		s.long = append(s.long[:0], 0, int32(t.size))
		for i := 1; i < t.size; i++ {
			if float64(s.link(t.visits[i], t.visits[i+1])) > longLink*s.meanTravel {
				s.long = append(s.long, int32(i))
			}
		}
		first := s.below(len(s.long))
		second := (first + 1 + s.below(len(s.long)-1)) % len(s.long)
		s.scan(s.gapAt(int32(k), s.long[first]), s.gapAt(int32(k), s.long[second]))
	}
}

// scan tries 2-opt and 3-opt on two gaps of a trip, with every other gap.
func (s *splicer) scan(g, h gap) {
	s.allowed, s.drifts = s.allowance(), false
	gaps := g.trip.size + 1
	for n, from := 0, s.below(gaps); n < gaps; n++ {
		i := int32((from + n) % gaps)
		if i == g.i || i == h.i {
			continue
		}
		first, last := min(g.i, h.i, i), max(g.i, h.i, i)
		if s.reverse(g.k, min(g.i, i), max(g.i, i)) || s.rearrange(g.k, first, g.i+h.i+i-first-last, last) {
			return
		}
	}
}
