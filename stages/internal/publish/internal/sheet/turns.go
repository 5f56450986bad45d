package sheet

import (
	"math"

	"github.com/paulmach/orb"
)

type turn int

const (
	unknown turn = iota // the streets have no geometry
	start
	straight
	bearLeft
	bearRight
	left
	right
	sharpLeft
	sharpRight
	uTurn
	turnKinds
)

var arrows = [turnKinds]string{"", "●", "↑", "↖", "↗", "←", "→", "↙", "↘", "↶"}

// glance is how far along a street, in degrees of latitude, its heading is taken: some 15 m, past a rounded corner.
const glance = 15.0 / 111_195

// turnBetween names the turn from the end of one line onto the start of another.
func turnBetween(from, onto orb.LineString) turn {
	if from == nil {
		return unknown
	}
	back, ahead := heading(from, len(from)-1, -1), heading(onto, 0, 1)
	degrees := math.Remainder((ahead-back)*180/math.Pi-180, 360) // anticlockwise from straight on
	var kind turn
	switch size := math.Abs(degrees); {
	case size < 25:
		return straight
	case size < 55:
		kind = bearLeft
	case size < 130:
		kind = left
	default:
		kind = sharpLeft
	}
	if degrees < 0 {
		kind++
	}
	return kind
}

// heading is the angle, anticlockwise from east, at which a line leaves one of its ends.
func heading(line orb.LineString, end, step int) float64 {
	var east, north float64
	for i := end + step; i >= 0 && i < len(line) && math.Hypot(east, north) < glance; i += step {
		east, north = (line[i].Lon()-line[end].Lon())*math.Cos(line[end].Lat()*math.Pi/180), line[i].Lat()-line[end].Lat()
	}
	return math.Atan2(north, east)
}
