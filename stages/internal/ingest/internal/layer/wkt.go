package layer

import (
	"errors"
	"regexp"
	"strings"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// GeometryColumns are the usual headings of a column of well-known text.
var GeometryColumns = []string{"geometry", "wkt", "geom", "the_geom"}

// FromWKT makes a layer of a table and its column of well-known text.
func FromWKT(t *table.Table, column table.Column) (*Layer, error) {
	l := &Layer{Table: t, Shapes: make([]Shape, len(t.Rows)), declaredIn: t.File}
	for row := range t.Rows {
		var err error
		if l.Shapes[row], err = parseWKT(t.Cell(row, column)); err != nil {
			return nil, t.Errorf(row, column, "%s %w; write it like LINESTRING (-9.14 38.71, -9.15 38.72), in quotes", input.Quote(t.Cell(row, column)), err)
		}
		if err := l.countVertices(l.Shapes[row]); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// FromPoints makes a layer of a table and its coordinates. A row that has NaN for either gets no shape.
func FromPoints(t *table.Table, x, y []float64) *Layer {
	l := &Layer{Table: t, Shapes: make([]Shape, len(t.Rows)), declaredIn: t.File}
	for row := range t.Rows {
		if input.CheckNumber(x[row]) == nil && input.CheckNumber(y[row]) == nil {
			l.Shapes[row] = Shape{Point, [][]orb.Point{{{x[row], y[row]}}}}
		}
	}
	return l
}

var (
	wktHead   = regexp.MustCompile(`(?i)^(?:SRID=\d+; *)?(?:MULTI)?(POINT|LINESTRING|POLYGON) *(?:ZM|Z|M)? *(\(|EMPTY$)`)
	kinds     = map[string]Kind{"point": Point, "linestring": Line, "polygon": Polygon}
	errNotWKT = errors.New("is cut off, is nested too deeply or is not well-known text")
)

func parseWKT(text string) (Shape, error) {
	if text == "" {
		return Shape{}, nil
	}
	head := wktHead.FindStringSubmatch(text[:min(len(text), 64)])
	if head == nil || !isBalanced(text) {
		return Shape{}, errNotWKT
	}
	if head[2] != "(" {
		return Shape{}, nil
	}
	shape := Shape{Kind: kinds[strings.ToLower(head[1])]}
	for group := range strings.FieldsFuncSeq(text[len(head[0]):], func(r rune) bool { return r == '(' || r == ')' }) {
		if strings.Trim(group, ", ") == "" {
			continue
		}
		part, err := parsePoints(group)
		if err != nil {
			return Shape{}, err
		}
		shape.Parts = append(shape.Parts, part)
	}
	if len(shape.Parts) == 0 {
		return Shape{}, errNotWKT
	}
	return shape, nil
}

// isBalanced reports whether all brackets close, and are nested no deeper than those of a MULTIPOLYGON.
func isBalanced(text string) bool {
	depth := 0
	for i := 0; i < len(text) && depth >= 0 && depth <= 3; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	return depth == 0
}

func parsePoints(list string) ([]orb.Point, error) {
	var points []orb.Point
	var p position
	for pair := range strings.SplitSeq(list, ",") {
		for text := range strings.FieldsSeq(pair) {
			if p.add(text) != nil {
				return nil, errNotWKT
			}
		}
		point, err := p.end()
		if err != nil {
			return nil, errNotWKT
		}
		points = append(points, point)
	}
	return points, nil
}
