package towns

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const (
	spacing    = 85  // metres between the grid's lines
	riverWidth = 110 // metres beyond that
	// The town stands on open country in the Alentejo.
	originLon, originLat = -7.95, 37.85
)

// speeds are in km/h.
var speeds = [...]float64{local: 22, collector: 35, avenue: 45, expressway: 70}

// position is in metres: the grid, bent by long waves, and each junction a little astray.
func (t *Town) position(at spot) orb.Point {
	x, y, astray := float64(at.x), float64(at.y), t.hash(at.x+1<<20, at.y)
	east := spacing * (x + 1.6*math.Sin(y/9+t.warp[0]) + 0.5*math.Sin(x/2.7+t.warp[1]) + 0.22*(float64(astray&0xffff)/0xffff-0.5))
	north := spacing * (y + 1.6*math.Sin(x/11+t.warp[2]) + 0.5*math.Sin(y/3.1+t.warp[3]) + 0.22*(float64(astray>>48)/0xffff-0.5))
	if t.river >= 0 && at.x > t.lines[0][t.river] {
		east += riverWidth
	}
	return orb.Point{east, north}
}

// line bends a suburb's streets, and leaves the others straight.
func (t *Town) line(s street, luck float64) orb.LineString {
	a, b := t.position(s.from), t.position(s.to)
	if s.rank != local || s.oneWay {
		return orb.LineString{a, b}
	}
	bend := 0.24 * (luck - 0.5)
	at := func(share float64) orb.Point {
		return orb.Point{a[0] + share*(b[0]-a[0]) - bend*(b[1]-a[1]), a[1] + share*(b[1]-a[1]) + bend*(b[0]-a[0])}
	}
	return orb.LineString{a, at(1.0 / 3), at(2.0 / 3), b}
}

func wkt(line orb.LineString) string {
	const metresPerDegree = 111_195
	var points []string
	for _, p := range line {
		lon, lat := originLon+p[0]/(metresPerDegree*math.Cos(originLat*math.Pi/180)), originLat+p[1]/metresPerDegree
		points = append(points, strconv.FormatFloat(lon, 'f', 6, 64)+" "+strconv.FormatFloat(lat, 'f', 6, 64))
	}
	return "LINESTRING (" + strings.Join(points, ", ") + ")"
}

func (t *Town) isBridge(s street) bool {
	return t.river >= 0 && s.from.x == t.lines[0][t.river] && s.to.x > s.from.x
}

// row gives whole seconds and kilograms. Waste thins out from the centre, and avenues are collected kerb by kerb.
func (t *Town) row(id int, s street) []string {
	luck := t.hash(id, 1<<30)
	line := t.line(s, float64(luck&0xffff)/0xffff)
	length := planar.Length(line)
	oneWay, service, demand, collect := "no", "", "", ""
	if s.oneWay {
		oneWay = "yes"
	}
	if s.rank != expressway && !t.isBridge(s) {
		sides := 1
		if collect = "once"; s.rank == avenue {
			sides, collect = 2, "each-side"
		}
		kilos := length * (0.4 + 1.1*math.Exp(-2.5*t.outwards(s.from))) * (0.5 + float64(luck>>48)/0xffff)
		perSide := 1 + int(kilos)/sides
		demand, service = strconv.Itoa(sides*perSide), strconv.Itoa(sides*int(0.4*length+0.7*float64(perSide)))
	}
	travel := strconv.Itoa(1 + int(3.6*length/speeds[s.rank]))
	return []string{strconv.Itoa(id), strconv.Itoa(t.numbers[s.from]), strconv.Itoa(t.numbers[s.to]), oneWay, travel, service, demand, collect, s.name, wkt(line)}
}

// Size counts the junctions and the streets.
func (t *Town) Size() (junctions, streets int) { return len(t.spots), len(t.streets) }

// Streets is the town's streets.csv.
func (t *Town) Streets() ([]byte, error) {
	rows := [][]string{strings.Fields("id from to oneway travel service demand collect name geometry")}
	for i, s := range t.streets {
		rows = append(rows, t.row(i+1, s))
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

// mainRoadNear is the junction on a main road that is nearest to a place, given in radii and radians.
func (t *Town) mainRoadNear(outwards, angle float64) int {
	gap := func(s street) float64 {
		if s.rank == local {
			return math.Inf(1)
		}
		return math.Hypot(float64(s.from.x)-outwards*t.radius*math.Cos(angle), float64(s.from.y)-outwards*t.radius*math.Sin(angle))
	}
	return t.numbers[slices.MinFunc(t.streets, func(a, b street) int { return cmp.Compare(gap(a), gap(b)) }).from]
}

// ZoneFile is the town's zone.toml. A city has several disposal sites round its edge.
func (t *Town) ZoneFile() []byte {
	text := fmt.Appendf(nil, "streets = \"streets.csv\"\ndepot = \"%d\"\n", t.mainRoadNear(0.5, t.warp[1]+math.Pi))
	sites := min(6, 1+len(t.spots)/10_000)
	for i := range sites {
		text = fmt.Appendf(text, "\n[[disposal]]\nat = \"%d\"\nunload = 900\n", t.mainRoadNear(1, t.warp[1]+2*math.Pi*float64(i)/float64(sites)))
	}
	return append(text, "\n[units]\ntime = \"s\"\namount = \"kg\"\n\n[fleet]\ncapacity = 9000\nshift = 28800\n\n[turns]\nu_turn = \"dead-ends\"\n"...)
}
