// Package crs turns projected coordinates into longitude and latitude on WGS84.
//
// It knows the transverse Mercator, Lambert conformal conic and Mercator projections, by the formulas of IOGP's
// Geomatics Guidance Note 7-2, and shifts older datums by a Helmert transformation, which is good to a few metres.
package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

const radians = math.Pi / 180

type method int

const (
	geographic method = iota
	transverseMercator
	lambertConic
	mercator
	webMercator
)

// definition is a coordinate system, with its angles in degrees and its lengths in metres.
type definition struct {
	method            method
	ellipsoid         ellipsoid
	shift             helmert
	lon0, lat0        float64
	parallels         []float64
	scale             float64 // zero: one
	easting, northing float64
	unit              float64 // metres in one unit of the coordinates; zero: one
}

// System converts a coordinate system's points. Nil is longitude and latitude on WGS84.
type System func(orb.Point) orb.Point

// LonLat gives a point's longitude and latitude. Far from the system's own region they may be nonsense, or NaN.
func (s System) LonLat(p orb.Point) orb.Point {
	if s == nil {
		return p
	}
	return s(p)
}

var epsgCode = regexp.MustCompile(`(?i)^(?:epsg:+|urn:ogc:def:crs:epsg:[\d.]*:|https?://www\.opengis\.net/def/crs/epsg/[\d.]+/)?\s*(\d{4,6})$`)

// Parse reads an EPSG code, a PROJ string, or the well-known text of a .prj file.
func Parse(text string) (System, error) {
	text = strings.TrimSpace(text)
	var d definition
	var err error
	switch code := epsgCode.FindStringSubmatch(text); {
	case strings.HasSuffix(strings.ToUpper(text), "CRS84") || strings.EqualFold(text, "WGS84"):
		return nil, nil
	case code != nil:
		number, _ := strconv.Atoi(code[1])
		d, err = fromEPSG(number)
	case strings.HasPrefix(text, "+"):
		d, err = fromProj(text)
	default:
		d, err = fromWKT(text)
	}
	if err != nil {
		return nil, err
	}
	return d.system()
}

func (d definition) system() (System, error) {
	d.scale, d.unit = cmp.Or(d.scale, 1), cmp.Or(d.unit, 1)
	d.lat0 = max(-90, min(d.lat0, 90)) // a rounded unit can carry an origin at the pole past it
	if e := d.ellipsoid; !(e.radius > 6.3e6 && e.radius < 6.4e6 && e.flattening >= 0 && e.flattening < 0.01) {
		return nil, errors.New("its ellipsoid is not the Earth's")
	}
	var unproject func(x, y float64) (lon, lat float64)
	switch d.method {
	case geographic:
		if d.shift == (helmert{}) {
			return nil, nil
		}
		return func(p orb.Point) orb.Point { return d.shift.toWGS84(d.ellipsoid, p[0]*radians, p[1]*radians) }, nil
	case transverseMercator:
		unproject = d.inverseTransverseMercator()
	case lambertConic:
		unproject = d.inverseLambertConic()
	case mercator, webMercator:
		unproject = d.inverseMercator()
	}
	if _, lat := unproject(0, 0); math.IsNaN(lat) {
		return nil, errors.New("its parameters describe no projection")
	}
	return func(p orb.Point) orb.Point {
		lon, lat := unproject(p[0]*d.unit-d.easting, p[1]*d.unit-d.northing)
		return d.shift.toWGS84(d.ellipsoid, lon+d.lon0*radians, lat)
	}, nil
}

func unknown(what, name string) error {
	return fmt.Errorf("the %s %.80q is not one that Recolha knows", what, name)
}
