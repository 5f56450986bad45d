package geo

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Segment is a straight piece of a line, or a point if its ends are equal.
type Segment struct {
	A, B       orb.Point
	Line, Rank int32 // the caller's number for the line, and A's place in it
}

// Segments appends the pieces of a line.
func Segments(to []Segment, number int, line []orb.Point) []Segment {
	for i := 1; i < len(line); i++ {
		to = append(to, Segment{line[i-1], line[i], int32(number), int32(i - 1)})
	}
	return to
}

// Index is a tree of bounding boxes over segments that lie in Z-order.
type Index struct {
	segments []Segment
	boxes    []orb.Bound // a binary heap, from 1
}

const leafSize = 8

// NewIndex indexes the segments.
func NewIndex(segments []Segment) *Index {
	type placed struct {
		code uint64
		rank int
	}
	order := make([]placed, len(segments))
	for i, s := range segments {
		order[i] = placed{zOrder(Between(s.A, s.B, 0.5)), i}
	}
	slices.SortFunc(order, func(a, b placed) int { return cmp.Or(cmp.Compare(a.code, b.code), a.rank-b.rank) })
	x := &Index{segments: make([]Segment, len(segments)), boxes: make([]orb.Bound, 2+4*len(segments)/leafSize)}
	for i, p := range order {
		x.segments[i] = segments[p.rank]
	}
	if len(segments) > 0 {
		x.enclose(1, x.segments)
	}
	return x
}

func zOrder(p orb.Point) (code uint64) {
	x, y := uint64(int64((p[0]+180)*1e7)), uint64(int64((p[1]+180)*1e7))
	for bit := range 32 {
		code |= (x>>bit&1)<<(2*bit) | (y>>bit&1)<<(2*bit+1)
	}
	return code
}

func (x *Index) enclose(node int, segments []Segment) orb.Bound {
	box := segments[0].A.Bound()
	if half := len(segments) / 2; len(segments) > leafSize {
		box = x.enclose(2*node, segments[:half]).Union(x.enclose(2*node+1, segments[half:]))
	} else {
		for _, s := range segments {
			box = box.Extend(s.A).Extend(s.B)
		}
	}
	x.boxes[node] = box
	return box
}

// Hit is the place on a segment that is nearest to a point.
type Hit struct {
	Segment
	Share    float64 // of the way from A to B
	Distance float64 // in metres
	Left     bool    // the point lies to the left, looking from A to B
}

type search struct {
	*Index
	from        orb.Point
	east, north float64
	accept      func(Segment) bool
	best        Hit
	found       bool
}

// Nearest finds the nearest segment within so many metres. If accept is not nil, only those that it accepts count.
func (x *Index) Nearest(p orb.Point, within float64, accept func(Segment) bool) (Hit, bool) {
	s := search{Index: x, from: p, accept: accept, best: Hit{Distance: math.Nextafter(within, math.Inf(1))}}
	s.east, s.north = scale(p[1])
	if len(x.segments) > 0 {
		s.descend(1, x.segments)
	}
	return s.best, s.found
}

func (s *search) gap(node int) float64 {
	box := s.boxes[node]
	dx, dy := s.east*max(0, box.Min[0]-s.from[0], s.from[0]-box.Max[0]), s.north*max(0, box.Min[1]-s.from[1], s.from[1]-box.Max[1])
	return math.Sqrt(dx*dx + dy*dy)
}

func (s *search) descend(node int, segments []Segment) {
	switch half := len(segments) / 2; {
	case s.gap(node) >= s.best.Distance:
	case len(segments) <= leafSize:
		for _, segment := range segments {
			s.try(segment)
		}
	case s.gap(2*node) <= s.gap(2*node+1):
		s.descend(2*node, segments[:half])
		s.descend(2*node+1, segments[half:])
	default:
		s.descend(2*node+1, segments[half:])
		s.descend(2*node, segments[:half])
	}
}

func (s *search) try(segment Segment) {
	px, py := s.east*(s.from[0]-segment.A[0]), s.north*(s.from[1]-segment.A[1])
	dx, dy := s.east*(segment.B[0]-segment.A[0]), s.north*(segment.B[1]-segment.A[1])
	share := 0.0
	if dx != 0 || dy != 0 {
		share = max(0, min(1, (px*dx+py*dy)/(dx*dx+dy*dy)))
	}
	if distance := math.Hypot(px-share*dx, py-share*dy); distance < s.best.Distance && (s.accept == nil || s.accept(segment)) {
		s.best, s.found = Hit{segment, share, distance, dx*py > dy*px}, true
	}
}

// Crossings calls visit for each segment that a ray from p towards the east crosses. A point on the border between
// two polygons is thus inside exactly one of them.
func (x *Index) Crossings(p orb.Point, visit func(Segment)) {
	if len(x.segments) > 0 {
		x.cross(1, x.segments, p, visit)
	}
}

func (x *Index) cross(node int, segments []Segment, p orb.Point, visit func(Segment)) {
	if box := x.boxes[node]; p[1] < box.Min[1] || p[1] > box.Max[1] || p[0] > box.Max[0] {
		return
	}
	if half := len(segments) / 2; len(segments) > leafSize {
		x.cross(2*node, segments[:half], p, visit)
		x.cross(2*node+1, segments[half:], p, visit)
		return
	}
	for _, s := range segments {
		low, high := s.A, s.B
		if low[1] > high[1] {
			low, high = high, low
		}
		if low[1] <= p[1] && p[1] < high[1] && p[0] < Between(low, high, (p[1]-low[1])/(high[1]-low[1]))[0] {
			visit(s)
		}
	}
}
