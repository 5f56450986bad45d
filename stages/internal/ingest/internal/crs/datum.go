package crs

import (
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

var (
	wgs84      = ellipsoid{6378137, 1 / 298.257223563}
	ellipsoids = map[string]ellipsoid{
		"wgs84": wgs84, "grs80": {6378137, 1 / 298.257222101}, "airy": {6377563.396, 1 / 299.3249646},
		"modairy": {6377340.189, 1 / 299.3249646}, "bessel": {6377397.155, 1 / 299.1528128}, "intl": {6378388, 1.0 / 297},
		"clrk66": {6378206.4, 1 / 294.9786982}, "krass": {6378245, 1 / 298.3},
	}
)

// helmert is a shift to WGS84 by position vector: three metres, three seconds of arc, and parts per million.
type helmert [7]float64

// datums lists the older datums still in use, by how their folded names begin, with EPSG's shifts.
var datums = []struct {
	names     string
	ellipsoid string
	shift     helmert
}{
	{"osgb ordnancesurveyofgreatbritain1936", "airy", helmert{446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489}},
	{"tm65 tm75 geodeticdatumof1965 ire65", "modairy", helmert{482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15}},
	{"dhdn deutscheshauptdreiecksnetz potsdam", "bessel", helmert{598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7}},
	{"mgi militargeographischeinstitut hermannskogel", "bessel", helmert{577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232}},
	{"belge1972 reseaunationalbelge1972", "intl", helmert{-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747}},
	{"datum73", "intl", helmert{-223.237, 110.193, 36.649}},
	{"montemario", "intl", helmert{-104.1, -49.1, -9.9, 0.971, -2.917, 0.714, -11.68}},
	{"ed50 european1950 europeandatum1950", "intl", helmert{-87, -98, -121}},
	{"ggrs greekgeodeticreferencesystem1987", "grs80", helmert{-199.87, 74.79, 246.62}},
	{"israel1993", "grs80", helmert{-48, 55, 52}},
}

// setDatum finds a datum by name. Any other on a satellite-era ellipsoid is within about two metres of WGS84.
func (d *definition) setDatum(name string) error {
	folded := input.Fold(strings.TrimPrefix(name, "D_"))
	for _, datum := range datums {
		for prefix := range strings.FieldsSeq(datum.names) {
			if strings.HasPrefix(folded, prefix) && folded != "mgi1901" {
				d.ellipsoid, d.shift = ellipsoids[datum.ellipsoid], datum.shift
				return nil
			}
		}
	}
	if d.ellipsoid.radius != wgs84.radius {
		return unknown("datum", name)
	}
	return nil
}

// toWGS84 takes radians on the ellipsoid, and gives degrees.
func (h helmert) toWGS84(e ellipsoid, lon, lat float64) orb.Point {
	if h != (helmert{}) {
		const arcSecond = radians / 3600
		x, y, z := e.geocentric(lon, lat)
		rx, ry, rz, scale := h[3]*arcSecond, h[4]*arcSecond, h[5]*arcSecond, 1+h[6]/1e6
		lon, lat = wgs84.geodetic(h[0]+scale*(x-rz*y+ry*z), h[1]+scale*(rz*x+y-rx*z), h[2]+scale*(rx*y-ry*x+z))
	}
	return orb.Point{math.Remainder(lon/radians, 360), lat / radians}
}

func (e ellipsoid) geocentric(lon, lat float64) (x, y, z float64) {
	fromAxis, squash := e.radius*e.parallel(lat), (1-e.flattening)*(1-e.flattening)
	return fromAxis * math.Cos(lon), fromAxis * math.Sin(lon), fromAxis * squash * math.Tan(lat)
}

// geodetic is Bowring's formula, which needs no iteration near the surface.
func (e ellipsoid) geodetic(x, y, z float64) (lon, lat float64) {
	fromAxis, ratio, ecc2 := math.Hypot(x, y), 1-e.flattening, e.flattening*(2-e.flattening)
	sin, cos := math.Sincos(math.Atan2(z, fromAxis*ratio))
	return math.Atan2(y, x), math.Atan2(z+ecc2*e.radius/ratio*sin*sin*sin, fromAxis-ecc2*e.radius*cos*cos*cos)
}
