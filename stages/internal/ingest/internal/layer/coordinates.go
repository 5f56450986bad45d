package layer

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// position gathers the numbers of one point.
type position struct {
	orb.Point
	count int
}

var errNoPosition = errors.New("a point needs two numbers, and may have a height and a measure")

func (p *position) add(text string) (err error) {
	switch p.count++; {
	case p.count <= len(p.Point):
		if p.Point[p.count-1], err = strconv.ParseFloat(text, 64); err == nil {
			err = input.CheckNumber(p.Point[p.count-1])
		}
	case p.count > 4:
		err = errNoPosition
	case text != "null":
		_, err = strconv.ParseFloat(text, 64)
	}
	if err != nil {
		return errNoPosition
	}
	return nil
}

// end gives the point, and starts on the next.
func (p *position) end() (orb.Point, error) {
	point, count := p.Point, p.count
	if *p = (position{}); count < len(point) {
		return point, errNoPosition
	}
	return point, nil
}

// parseCoordinates reads valid JSON in which the points lie within so many lists. Each innermost list of points is a
// part. The JSON decoder would take ten times as long.
func parseCoordinates(text []byte, lists int) (parts [][]orb.Point, err error) {
	var part []orb.Point
	var p position
	for depth := 0; len(text) > 0 && err == nil; {
		size := 1
		switch text[0] {
		case ',', ' ', '\t', '\n':
		case '[':
			if depth++; depth > lists+1 {
				err = errors.New("its lists are nested too deeply")
			}
		case ']':
			if depth--; depth == lists {
				var point orb.Point
				point, err = p.end()
				part = append(part, point)
			}
			if depth < max(lists, 1) && len(part) > 0 {
				parts, part = append(parts, part), nil
			}
		default:
			if size = bytes.IndexAny(text, ", \t\n]"); size < 0 || depth <= lists {
				return nil, fmt.Errorf("%.20s stands where a list is needed", text)
			}
			err = p.add(string(bytes.Trim(text[:size], `"`)))
		}
		text = text[size:]
	}
	return parts, err
}
