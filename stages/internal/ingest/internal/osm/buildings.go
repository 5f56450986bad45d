package osm

import (
	"strconv"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

// building names the closed ways of its outline and its courtyards.
type building struct {
	outer, inner []int64
	storeys      float64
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
		for i, way := range append(b.outer, b.inner...) {
			if counted[way] {
				continue
			}
			counted[way] = true
			if ring := e.ring(way); i >= len(b.outer) {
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

func (e *extract) ring(way int64) (ring orb.Ring) {
	for _, id := range e.outlines[way] {
		if at, found := e.point(id); found {
			ring = append(ring, at)
		}
	}
	return ring
}
