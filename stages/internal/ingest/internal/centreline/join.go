package centreline

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// line is one line of a feature.
type line struct {
	row    int
	points orb.LineString
}

func (l line) ends() [2]*orb.Point { return [2]*orb.Point{&l.points[0], &l.points[len(l.points)-1]} }

// join makes lines meet only at their ends. Lines meet where they share a vertex, or where one ends within so many
// metres of another. Lines that merely cross do not, since that is how a bridge is drawn.
func join(lines []line, within float64) []line {
	junctions := gatherEnds(lines, within)
	lines = slices.DeleteFunc(lines, func(l line) bool { return *l.ends()[0] == *l.ends()[1] && geo.Length(l.points) <= 4*within })
	meetSides(lines, junctions, within)
	return cutAtSharedVertices(lines)
}

// gatherEnds moves each end onto an earlier one nearby, and gives those that stay.
func gatherEnds(lines []line, within float64) (junctions []orb.Point) {
	var ends []geo.Segment
	seen := map[orb.Point]bool{}
	for _, l := range lines {
		for _, end := range l.ends() {
			if !seen[*end] {
				seen[*end], ends = true, append(ends, geo.Segment{A: *end, B: *end, Line: int32(len(ends))})
			}
		}
	}
	index, stays, moved := geo.NewIndex(ends), make([]bool, len(ends)), map[orb.Point]orb.Point{}
	for i, end := range ends {
		if hit, found := index.Nearest(end.A, within, func(other geo.Segment) bool { return stays[other.Line] }); found {
			moved[end.A] = hit.A
		} else {
			stays[i], junctions = true, append(junctions, end.A)
		}
	}
	for _, l := range lines {
		for _, end := range l.ends() {
			if to, ok := moved[*end]; ok {
				*end = to
			}
		}
	}
	return junctions
}

// meetSides gives a line a vertex at each junction that touches its side.
func meetSides(lines []line, junctions []orb.Point, within float64) {
	var segments []geo.Segment
	for i, l := range lines {
		segments = geo.Segments(segments, i, l.points)
	}
	type touch struct {
		geo.Hit
		at orb.Point
	}
	index, touches := geo.NewIndex(segments), map[int32][]touch{}
	for _, at := range junctions {
		passes := func(s geo.Segment) bool { return *lines[s.Line].ends()[0] != at && *lines[s.Line].ends()[1] != at }
		if hit, found := index.Nearest(at, within, passes); found && hit.A != at && hit.B != at {
			touches[hit.Line] = append(touches[hit.Line], touch{hit, at})
		}
	}
	for i, waiting := range touches {
		slices.SortStableFunc(waiting, func(a, b touch) int { return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.Share, b.Share)) })
		var points orb.LineString
		for rank, p := range lines[i].points {
			for points = append(points, p); len(waiting) > 0 && int(waiting[0].Rank) == rank; waiting = waiting[1:] {
				points = append(points, waiting[0].at)
			}
		}
		lines[i].points = points
	}
}

func cutAtSharedVertices(lines []line) (cut []line) {
	var all []orb.Point
	for i := range lines {
		lines[i].points = slices.Compact(lines[i].points)
		all = append(all, lines[i].points...)
	}
	order := func(a, b orb.Point) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }
	slices.SortFunc(all, order)
	for _, l := range lines {
		start := 0
		for i := 1; i < len(l.points) && len(cut) <= input.MaxStreets; i++ {
			at, _ := slices.BinarySearchFunc(all, l.points[i], order)
			if shared := at+1 < len(all) && all[at+1] == all[at]; shared || i == len(l.points)-1 {
				cut, start = append(cut, line{l.row, l.points[start : i+1]}), i
			}
		}
	}
	return cut
}
