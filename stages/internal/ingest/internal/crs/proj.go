package crs

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// projString hands out each option once, so that any left over is known to be unread.
type projString struct {
	options map[string]string
	err     error
}

func (p *projString) take(name string) (string, bool) {
	value, ok := p.options[name]
	delete(p.options, name)
	return value, ok
}

func (p *projString) numbers(names ...string) (values []float64) {
	for _, name := range names {
		if list, ok := p.take(name); ok {
			for text := range strings.SplitSeq(list, ",") {
				value, err := strconv.ParseFloat(text, 64)
				if err != nil {
					p.err = fmt.Errorf("+%s=%.40s is not a plain number", name, list)
				}
				values = append(values, value)
			}
		}
	}
	return values
}

func (p *projString) number(names ...string) float64 { return cmp.Or(p.numbers(names...)...) }

var (
	projMethods = map[string]method{
		"longlat": geographic, "latlong": geographic, "tmerc": transverseMercator, "etmerc": transverseMercator,
		"utm": transverseMercator, "lcc": lambertConic, "merc": mercator, "webmerc": webMercator,
	}
	projUnits = map[string]float64{"": 0, "m": 1, "km": 1000, "ft": 0.3048, "us-ft": 1200.0 / 3937}
)

func fromProj(text string) (definition, error) {
	p := &projString{options: map[string]string{}}
	for option := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(strings.TrimPrefix(option, "+"), "=")
		if !slices.Contains([]string{"no_defs", "type", "wktext"}, name) && option != "+nadgrids=@null" {
			p.options[name] = value
		}
	}
	name, _ := p.take("proj")
	units, _ := p.take("units")
	how, knownMethod := projMethods[name]
	unit, knownUnit := projUnits[units]
	if !knownMethod {
		return definition{}, unknown("projection", name)
	}
	if !knownUnit {
		return definition{}, unknown("unit", units)
	}
	d := definition{
		method: how, lon0: p.number("lon_0"), lat0: p.number("lat_0"), parallels: p.numbers("lat_1", "lat_2", "lat_ts"),
		scale: p.number("k", "k_0"), easting: p.number("x_0"), northing: p.number("y_0"), unit: cmp.Or(p.number("to_meter"), unit),
	}
	if name == "utm" {
		p.utm(&d)
	}
	err := p.datum(&d)
	if left := slices.Sorted(maps.Keys(p.options)); len(left) > 0 {
		return d, unknown("option", "+"+left[0])
	}
	return d, cmp.Or(p.err, err)
}

func (p *projString) utm(d *definition) {
	zone := p.number("zone")
	if zone < 1 || zone > 60 {
		p.err = errors.New("UTM needs a +zone from 1 to 60")
	}
	d.lon0, d.scale, d.easting = 6*zone-183, 0.9996, 500_000
	if _, south := p.take("south"); south {
		d.northing = 10_000_000
	}
}

func (p *projString) datum(d *definition) error {
	shape, _ := p.take("ellps")
	datum, hasDatum := p.take("datum")
	d.ellipsoid = ellipsoids[cmp.Or(input.Fold(shape), "wgs84")]
	if radius, minor, inverse := p.number("a", "R"), p.number("b"), p.number("rf"); radius != 0 {
		if d.ellipsoid = (ellipsoid{radius, 1 - cmp.Or(minor, radius)/radius}); inverse != 0 {
			d.ellipsoid.flattening = 1 / inverse
		}
	}
	if hasDatum && !slices.Contains([]string{"wgs84", "nad83"}, input.Fold(datum)) {
		d.ellipsoid = ellipsoid{}
		return d.setDatum(datum)
	}
	if copy(d.shift[:], p.numbers("towgs84")) == 0 && d.ellipsoid.radius != wgs84.radius {
		return errors.New("its ellipsoid is not that of WGS84, and it has no +towgs84")
	}
	return nil
}
