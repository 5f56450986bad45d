package osm

import (
	"cmp"
	"errors"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// extract is what a file holds that matters to a truck.
type extract struct {
	file  input.File
	truck truck

	nodes    []node // in order of id, once read
	barriers map[int64]bool
	roads    []road
	// signposted holds the ways that a turn restriction can send general traffic along, though perhaps not the truck.
	signposted   map[int64]bool
	restrictions []restriction
	outlines     []outline // in order of id, once read
	corners      []byte    // their nodes, each as its difference from the one before
	buildings    []building

	elements, references int
}

// node has its position in units of 1e-7 degrees, which XML and PBF give alike.
type node struct {
	id       int64
	lon, lat int32
}

// member is a part of a relation.
type member struct {
	kind, role string
	id         int64
}

func newExtract(file input.File, zone *schemas.ZoneFile) *extract {
	return &extract{file: file, truck: newTruck(zone), barriers: map[int64]bool{}, signposted: map[int64]bool{}}
}

var errOffEarth = errors.New("a node's position is not a longitude and a latitude")

func (e *extract) addNode(id, lon, lat int64, t tags) error {
	switch {
	case lon < -180e7 || lon > 180e7 || lat < -90e7 || lat > 90e7:
		return errOffEarth
	case len(e.nodes) == input.MaxNodes:
		return e.file.TooMany("nodes", input.MaxNodes)
	}
	e.nodes = appendWithin(input.MaxNodes, e.nodes, node{id, int32(lon), int32(lat)})
	if len(t) > 0 && e.truck.isStoppedBy(t) {
		e.barriers[id] = true
		return e.spend(0)
	}
	return nil
}

// appendWithin appends to a list that may reach the limit. Once it is long it gets all its room at once, since growing
// step by step would take thrice the memory.
func appendWithin[T any](limit int, list []T, item T) []T {
	if len(list) >= limit/8 && cap(list) < limit {
		list = slices.Grow(list, limit-len(list))
	}
	return append(list, item)
}

// spend counts what is kept against the limits.
func (e *extract) spend(references int) error {
	switch e.elements, e.references = e.elements+1, e.references+references; {
	case e.elements > input.MaxElements:
		return e.file.TooMany("highways, buildings, barriers and restrictions", input.MaxElements)
	case len(e.roads) > input.MaxStreets:
		return e.file.TooMany("streets", input.MaxStreets)
	case len(e.restrictions) > input.MaxRestrictions:
		return e.file.TooMany("turn restrictions", input.MaxRestrictions)
	case e.references > input.MaxNodes:
		return e.file.TooMany("references to nodes", input.MaxNodes)
	}
	return nil
}

func (e *extract) addWay(id int64, nodes []int64, t tags) error {
	if t.get("highway") != "" {
		e.signposted[id] = isSignposted(t)
		if r, ok := e.truck.road(id, t); ok {
			if r.nodes = slices.Compact(slices.Clone(nodes)); r.backwards {
				slices.Reverse(r.nodes)
			}
			e.roads = append(e.roads, r)
		}
		return e.spend(len(nodes))
	}
	levels := storeys(t)
	if len(nodes) < 4 || nodes[0] != nodes[len(nodes)-1] || levels == 0 && len(t) > 0 {
		return nil
	}
	if err := e.spend(len(nodes)); err != nil {
		return err
	}
	if e.addOutline(id, nodes); levels > 0 {
		e.buildings = appendWithin(input.MaxElements, e.buildings, building{way: id, storeys: levels})
	}
	return nil
}

func (e *extract) addRelation(members []member, t tags) error {
	if r, ok := newRestriction(members, t); ok {
		e.restrictions = append(e.restrictions, r)
	} else if levels := storeys(t); levels > 0 && t.get("type") == "multipolygon" {
		parts := &multipolygon{withRole(members, "way", "outer"), withRole(members, "way", "inner")}
		e.buildings = appendWithin(input.MaxElements, e.buildings, building{parts: parts, storeys: levels})
	} else {
		return nil
	}
	return e.spend(len(members))
}

func withRole(members []member, kind, role string) (ids []int64) {
	for _, m := range members {
		if m.kind == kind && m.role == role {
			ids = append(ids, m.id)
		}
	}
	return ids
}

// point finds a node, which a clipped extract may lack.
func (e *extract) point(id int64) (orb.Point, bool) {
	at, found := slices.BinarySearchFunc(e.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
	if !found {
		return orb.Point{}, false
	}
	return orb.Point{float64(e.nodes[at].lon) / 1e7, float64(e.nodes[at].lat) / 1e7}, true
}
