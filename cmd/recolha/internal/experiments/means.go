package experiments

import (
	"fmt"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
)

// means gives the mean of each figure, over the sets that have it.
func means(sets []figures) figures {
	sums, counts := figures{}, figures{}
	for _, set := range sets {
		for name, value := range set {
			sums[name] += value
			counts[name]++
		}
	}
	for name := range sums {
		sums[name] /= counts[name]
	}
	return sums
}

// line is a line of a table: a row, or all the rows of one size.
type line struct {
	kind               string
	junctions, problem int // no problem: a whole size
	ours, published    figures
}

func byRow(rows []*Row) []line {
	lines := make([]line, len(rows))
	for i, r := range rows {
		var zones []figures
		for _, name := range r.names {
			zones = append(zones, r.zones[name])
		}
		lines[i] = line{r.Kind, r.Junctions, r.Problem, means(zones), r.published}
	}
	return lines
}

func bySize(rows []*Row) []line {
	var sizes []line
	for _, size := range group.By(byRow(rows), func(l line) string { return fmt.Sprint(l.kind, " ", l.junctions) }) {
		var ours, theirs []figures
		for _, row := range size {
			ours, theirs = append(ours, row.ours), append(theirs, row.published)
		}
		sizes = append(sizes, line{size[0].kind, size[0].junctions, 0, means(ours), means(theirs)})
	}
	return sizes
}
