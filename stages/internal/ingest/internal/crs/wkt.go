package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// node is a keyword of well-known text with what its brackets hold. A nil one holds nothing.
type node struct {
	keyword, name string
	numbers       []float64
	children      []*node
}

var (
	wktToken  = regexp.MustCompile(`"(?:[^"]|"")*"|[A-Za-z_]\w*\s*[\[(]|[\])]|[^\s,"\])]+`)
	errNotWKT = errors.New("it is cut off, or is no EPSG code, PROJ string or well-known text")
)

func parseWKT(text string) (*node, error) {
	open := []*node{{}}
	for _, token := range wktToken.FindAllString(text, 10_000) {
		inner, last := open[len(open)-1], token[len(token)-1]
		switch number, err := strconv.ParseFloat(token, 64); {
		case token[0] == '"':
			inner.name = cmp.Or(inner.name, strings.Trim(token, `"`))
		case last == '[' || last == '(':
			child := &node{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))}
			if inner.children, open = append(inner.children, child), append(open, child); len(open) > 1+input.MaxNesting {
				return nil, fmt.Errorf("it is nested more than %d deep", input.MaxNesting)
			}
		case last == ']' || last == ')':
			if open = open[:len(open)-1]; len(open) == 0 {
				return nil, errNotWKT
			}
		case err == nil:
			inner.numbers = append(inner.numbers, number)
		}
	}
	if len(open) != 1 || len(open[0].children) == 0 {
		return nil, errNotWKT
	}
	return open[0], nil
}

// child is the first child with one of the keywords.
func (n *node) child(keywords ...string) *node {
	if n != nil {
		for _, child := range n.children {
			if slices.Contains(keywords, child.keyword) {
				return child
			}
		}
	}
	return nil
}

// find is like child, at any depth.
func (n *node) find(keywords ...string) *node {
	found := n.child(keywords...)
	for i := 0; n != nil && found == nil && i < len(n.children); i++ {
		found = n.children[i].find(keywords...)
	}
	return found
}

func (n *node) number(i int) float64 {
	if n == nil || i >= len(n.numbers) {
		return 0
	}
	return n.numbers[i]
}

// fromWKT reads both versions of well-known text, and Esri's dialect.
func fromWKT(text string) (definition, error) {
	var d definition
	root, err := parseWKT(text)
	if err != nil {
		return d, err
	}
	base := root.find("GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS")
	if projected := root.find("PROJCS", "PROJCRS"); projected != nil {
		base = projected.find("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS")
		if err := d.readProjection(projected); err != nil {
			return d, err
		}
	}
	datum := base.find("DATUM", "ENSEMBLE")
	if datum == nil {
		return d, errors.New("it names no datum, so it does not say where on Earth the coordinates are")
	}
	if unit := base.child("UNIT", "ANGLEUNIT").number(0); base.find("PRIMEM").number(0) != 0 || unit != 0 && math.Abs(unit/radians-1) > 1e-6 {
		return d, errors.New("its angles are not degrees from Greenwich")
	}
	shape := datum.find("SPHEROID", "ELLIPSOID")
	if d.ellipsoid.radius = shape.number(0); shape.number(1) != 0 {
		d.ellipsoid.flattening = 1 / shape.number(1)
	}
	if shift := datum.find("TOWGS84"); shift != nil {
		copy(d.shift[:], shift.numbers)
		return d, nil
	}
	return d, d.setDatum(datum.name)
}

var wktMethods = map[string]method{
	"transversemercator": transverseMercator, "gausskruger": transverseMercator,
	"lambertconformalconic": lambertConic, "lambertconformalconic1sp": lambertConic, "lambertconformalconic2sp": lambertConic,
	"lambertconicconformal1sp": lambertConic, "lambertconicconformal2sp": lambertConic,
	"mercator": mercator, "mercator1sp": mercator, "mercator2sp": mercator, "mercatorvarianta": mercator, "mercatorvariantb": mercator,
	"mercatorauxiliarysphere": webMercator, "popularvisualisationpseudomercator": webMercator,
}

var webMercatorName = regexp.MustCompile(`pseudomercator|webmercator|googlemaps|popularvisualisation`)

func (d *definition) readProjection(projected *node) error {
	how := cmp.Or(projected.find("PROJECTION", "METHOD"), projected)
	var known bool
	if d.method, known = wktMethods[input.Fold(how.name)]; !known {
		return unknown("projection", how.name)
	}
	if d.method == mercator && webMercatorName.MatchString(input.Fold(projected.name)) {
		d.method = webMercator
	}
	d.unit = cmp.Or(cmp.Or(projected.child("UNIT", "LENGTHUNIT"), projected.child("AXIS").find("LENGTHUNIT")).number(0), 1)
	for _, p := range cmp.Or(projected.child("CONVERSION"), projected).children {
		if p.keyword != "PARAMETER" {
			continue
		}
		degrees, metres := p.number(0)*cmp.Or(p.child("ANGLEUNIT").number(0)/radians, 1), p.number(0)*cmp.Or(p.child("LENGTHUNIT").number(0), d.unit)
		switch name := input.Fold(p.name); {
		case strings.Contains(name, "easting"):
			d.easting = metres
		case strings.Contains(name, "northing"):
			d.northing = metres
		case strings.HasPrefix(name, "scalefactor"):
			d.scale = p.number(0)
		case strings.Contains(name, "standardparallel"):
			d.parallels = append(d.parallels, degrees)
		case name == "centralmeridian" || strings.HasPrefix(name, "longitudeof"):
			d.lon0 = degrees
		case strings.HasPrefix(name, "latitudeof"):
			d.lat0 = degrees
		case p.number(0) != 0:
			return unknown("parameter", p.name)
		}
	}
	return nil
}
