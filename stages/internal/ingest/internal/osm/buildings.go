package osm

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

// building is one closed way, unless it has parts. A map may hold millions, so it is kept small.
type building struct {
	way     int64
	parts   *multipolygon
	storeys float64
}

// multipolygon names the closed ways of a building's walls and its courtyards.
type multipolygon struct{ outer, inner []int64 }

// outline is a closed way that is a building, or may be part of one. Its nodes are a stretch of the extract's corners.
type outline struct {
	id         int64
	start, end int32
}

const (
	usualStoreys = 2
	storeyHeight = 3 // metres
	unoccupied   = "no garage garages carport parking shed roof hut barn greenhouse ruins construction service bridge storage_tank silo transformer_tower"
)

// storeys is zero for anything but a building in which waste arises.
func storeys(t tags) float64 {
	if kind := t.get("building"); kind == "" || oneOf(kind, unoccupied) {
		return 0
	}
	if levels, err := strconv.ParseFloat(t.get("building:levels"), 64); err == nil && levels >= 1 && levels <= 200 {
		return levels
	}
	if height := measure(t.get("height"), metres); height > 0 {
		return max(1, min(height/storeyHeight, 200))
	}
	return usualStoreys
}

func (e *extract) floorAreas() (buildings []streets.Building) {
	counted := map[int64]bool{} // an outline may be tagged as a building, and be part of one too
	for _, b := range e.buildings {
		var ground float64
		var at orb.Point
		parts := cmp.Or(b.parts, &multipolygon{outer: []int64{b.way}})
		for i, way := range slices.Concat(parts.outer, parts.inner) {
			if counted[way] {
				continue
			}
			counted[way] = true
			if ring := e.ring(way); i >= len(parts.outer) {
				ground -= geo.Area(ring)
			} else if len(ring) > 0 {
				ground, at = ground+geo.Area(ring), ring.Bound().Center()
			}
		}
		if ground > 0 {
			buildings = append(buildings, streets.Building{At: at, Floor: ground * b.storeys})
		}
	}
	return buildings
}

func (e *extract) addOutline(way int64, nodes []int64) {
	start, last := len(e.corners), int64(0)
	for _, id := range nodes {
		e.corners, last = binary.AppendVarint(e.corners, id-last), id
	}
	e.outlines = appendWithin(input.MaxElements, e.outlines, outline{way, int32(start), int32(len(e.corners))})
}

func (e *extract) ring(way int64) (ring orb.Ring) {
	i, found := slices.BinarySearchFunc(e.outlines, way, func(o outline, id int64) int { return cmp.Compare(o.id, id) })
	if !found {
		return nil
	}
	var id int64
	for corners := e.corners[e.outlines[i].start:e.outlines[i].end]; len(corners) > 0; {
		step, size := binary.Varint(corners)
		id, corners = id+step, corners[size:]
		if at, found := e.point(id); found {
			ring = append(ring, at)
		}
	}
	return ring
}
