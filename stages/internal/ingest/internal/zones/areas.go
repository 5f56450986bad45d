package zones

import (
	"slices"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/stored"
)

// area is the polygons that share a key, or the whole map if there is no polygon file.
type area struct {
	key     string
	planned bool
	stored.Labels
}

// outside stands for no area.
const outside = -1

// shareAreas gives each street and container to at most one area.
func (b *builder) shareAreas() error {
	if b.AreasFile.Name == "" {
		b.areas = []area{{planned: true}}
		for i := range b.containers {
			b.containers[i].area = 0
		}
		return nil
	}
	if err := b.needGeometry("areas", "remove [areas]"); err != nil {
		return err
	}
	polygons, err := b.readAreas()
	if err != nil {
		return err
	}
	for i := range b.containers {
		if c := &b.containers[i]; c.Geometry != nil {
			c.area = polygons.areaAt(c.at)
		}
	}
	hasStreets := make([]bool, len(b.areas))
	for i := range b.roads {
		r := &b.roads[i]
		if r.area = b.areaOf(r, polygons); r.area != outside && r.Reason == "" {
			hasStreets[r.area] = true
		}
		for _, c := range r.containers {
			b.containers[c].area = r.area
		}
	}
	return b.chooseAreas(hasStreets)
}

// areaOf is the area where most of a street's containers stand, or else where most of its length lies.
func (b *builder) areaOf(r *road, polygons *polygons) int {
	var votes []int
	for _, c := range r.containers {
		if in := b.containers[c].area; in != outside {
			votes = append(votes, in)
		}
	}
	if len(votes) == 0 && len(r.Line) > 0 {
		length := geo.Length(r.Line)
		for _, share := range []float64{0.5, 0.3, 0.7, 0.1, 0.9} { // a tie goes to the middle
			votes = append(votes, polygons.areaAt(geo.Along(r.Line, share*length)))
		}
	}
	winner, tally := outside, map[int]int{}
	for _, vote := range votes {
		tally[vote]++
	}
	for i, vote := range votes {
		if i == 0 || tally[vote] > tally[winner] {
			winner = vote
		}
	}
	return winner
}

func (b *builder) chooseAreas(hasStreets []bool) error {
	var keys, empty []string
	for _, a := range b.areas {
		keys = append(keys, a.key)
	}
	only := b.Settings.Areas.Only
	wanted := slices.Repeat([]bool{len(only) == 0}, len(keys))
	for _, key := range only {
		at := slices.Index(keys, key)
		if at < 0 {
			at = slices.IndexFunc(keys, func(other string) bool { return input.Match(other) == input.Match(key) })
		}
		if at < 0 {
			return b.Settings.Errorf("areas.only", "%s has no area %s; use some of %s", b.AreasFile.Name, input.Quote(key), input.List(keys))
		}
		wanted[at] = true
	}
	for i := range b.areas {
		if b.areas[i].planned = wanted[i] && hasStreets[i]; wanted[i] && !hasStreets[i] {
			empty = append(empty, keys[i])
		}
	}
	if !slices.ContainsFunc(b.areas, func(a area) bool { return a.planned }) {
		return b.AreasFile.Errorf("no street of %s lies in the areas %s; check that both files cover one town, and their projections", b.Map.File.Name, input.List(empty))
	}
	for some := range slices.Chunk(empty, 25) {
		b.notes.Warn("%s: these areas have no street on the map, and get no plan: %s", b.AreasFile.Name, input.List(some))
	}
	return nil
}
