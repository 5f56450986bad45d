package geo

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDistancesAreThoseOfTheEllipsoid(t *testing.T) {
	assert.InDelta(t, 1113.19, Distance(orb.Point{179.995, 0}, orb.Point{-179.995, 0}), 0.01)
	assert.InDelta(t, 1114.12, Distance(orb.Point{25, 59.995}, orb.Point{25, 60.005}), 0.01)
	assert.InDelta(t, 558.00, Distance(orb.Point{25, 60}, orb.Point{25.01, 60}), 0.01)
}

func TestTheIndexAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() orb.Point { return orb.Point{-9 + random.Float64()/100, 60 + random.Float64()/100} }
	for size := 2; size < 300; size += 1 + size/8 {
		var ring orb.Ring
		for range size {
			ring = append(ring, point())
		}
		ring = append(ring, ring[0])
		segments := Segments(nil, 0, ring)
		index, odd := NewIndex(segments), func(s Segment) bool { return s.Rank%2 == 1 }
		for range 20 {
			p, nearest, crossings := point(), math.Inf(1), 0
			flat := func(q orb.Point) orb.Point {
				east, north := Offset(p, q)
				return orb.Point{east, north}
			}
			for _, s := range segments {
				if odd(s) {
					nearest = min(nearest, planar.DistanceFromSegment(flat(s.A), flat(s.B), orb.Point{}))
				}
			}
			hit, found := index.Nearest(p, 5000, odd)
			require.True(t, found)
			assert.InDelta(t, nearest, hit.Distance, 0.1)
			index.Crossings(p, func(Segment) { crossings++ })
			assert.Equal(t, planar.RingContains(ring, p), crossings%2 == 1)
		}
	}
}
