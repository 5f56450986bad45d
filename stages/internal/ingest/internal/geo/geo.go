// Package geo measures lines and finds what is near, in longitude and latitude, at the scale of a town.
package geo

import (
	"math"

	"github.com/paulmach/orb"
)

const radians = math.Pi / 180

// scale gives the metres in a degree east and in a degree north, on the WGS84 ellipsoid.
func scale(lat float64) (east, north float64) {
	const radius, eccentricity2 = 6378137, 0.00669437999014
	sin, cos := math.Sincos(lat * radians)
	w2 := 1 - eccentricity2*sin*sin
	normal := radius * radians / math.Sqrt(w2)
	return normal * cos, normal * (1 - eccentricity2) / w2
}

// Offset is how many metres b lies east and north of a.
func Offset(a, b orb.Point) (east, north float64) {
	east, north = scale((a[1] + b[1]) / 2)
	return east * math.Remainder(b[0]-a[0], 360), north * (b[1] - a[1])
}

// Move is the point so many metres east and north of p.
func Move(p orb.Point, east, north float64) orb.Point {
	x, y := scale(p[1])
	return orb.Point{p[0] + east/x, p[1] + north/y}
}

// Distance is in metres.
func Distance(a, b orb.Point) float64 { return math.Hypot(Offset(a, b)) }

// Length is in metres.
func Length(line []orb.Point) (metres float64) {
	for i := 1; i < len(line); i++ {
		metres += Distance(line[i-1], line[i])
	}
	return metres
}

// Along is the point so many metres along a line, or its end.
func Along(line []orb.Point, metres float64) orb.Point {
	for i := 1; i < len(line); i++ {
		hop := Distance(line[i-1], line[i])
		if metres < hop {
			return Between(line[i-1], line[i], metres/hop)
		}
		metres -= hop
	}
	return line[len(line)-1]
}

// Between is the point at a share of the way from a to b.
func Between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// Heading is the direction from a to b, in degrees anticlockwise from east.
func Heading(a, b orb.Point) float64 {
	east, north := Offset(a, b)
	return math.Atan2(north, east) / radians
}

// Turn is the change between two headings, from -180 to 180 degrees. To the left is positive.
func Turn(from, to float64) float64 { return math.Remainder(to-from, 360) }

// Area is a ring's area in square metres.
func Area(ring []orb.Point) float64 {
	var twice float64
	for i := 2; i < len(ring); i++ {
		x1, y1 := Offset(ring[0], ring[i-1])
		x2, y2 := Offset(ring[0], ring[i])
		twice += x1*y2 - x2*y1
	}
	return math.Abs(twice) / 2
}

// Valid reports whether the point can be a longitude and a latitude.
func Valid(p orb.Point) bool { return math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 }

// Swap exchanges the coordinates.
func Swap(p orb.Point) orb.Point { return orb.Point{p[1], p[0]} }

// Round keeps seven decimals, about a centimetre, as OpenStreetMap does.
func Round(p orb.Point) orb.Point {
	return orb.Point{math.Round(p[0]*1e7) / 1e7, math.Round(p[1]*1e7) / 1e7}
}
