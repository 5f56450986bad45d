package separate

import (
	"math"
	"slices"
)

// largestGrown is the most nodes of a set grown from one.
const largestGrown = 256

// grow builds a set from a random node, or from the tips, by adding the node that lengthens the border least. It
// searches on from the most violated set on the way, or else from the last.
func (s *Separator) grow() {
	t, n := &s.search, len(s.in)
	seed := int32(s.random.IntN(n))
	if t.inside = !s.graph.Empties(seed) && s.random.IntN(8) > 0; !t.inside {
		for v := range int32(1 + s.graph.Tips()) {
			if s.graph.Empties(v) && v != seed {
				s.move(v)
			}
		}
	}
	if t.inside || s.graph.Empties(seed) {
		s.move(seed)
	}
	size, greed := int(math.Pow(float64(min(n, largestGrown)), math.Sqrt(s.random.Float64()))), 2*s.random.Float64()
	best, bestMoves := 0.0, 0
	for {
		if violation := s.violation(); violation > best {
			best, bestMoves = violation, len(t.moves)
		}
		s.squeeze()
		next, least := int32(-1), math.Inf(1)
		for _, c := range t.candidates {
			if score := c.crossings + 20*greed*c.noise - 2*c.loads; score < least && !s.in[c.node] {
				next, least = c.node, score
			}
		}
		if s.work += 2 * int64(len(t.candidates)); next < 0 || len(t.moves) >= size {
			break
		}
		s.move(next)
	}
	grown := slices.Clone(t.moves)
	t.forget()
	if best > 0 {
		s.toggleAll(grown[bestMoves:])
		grown = grown[:bestMoves]
	}
	s.improve()
	s.toggleAll(grown)
}
