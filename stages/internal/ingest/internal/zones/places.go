package zones

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

const usualUnload = 15 * 60 * second

// place is the depot or a site on its way to a junction.
type place struct {
	key      string
	given    schemas.Position
	junction model.Junction
	snap     float64 // metres moved
}

func (b *builder) placeDepotAndSites() error {
	places := []place{{key: "depot", given: b.Settings.Depot}}
	for i, site := range b.Settings.Disposal {
		places = append(places, place{key: zonefile.DisposalKey(i, "at"), given: site.At})
	}
	if err := b.locate(places); err != nil {
		return err
	}
	b.Map.MakeIDsUnique()
	points := b.junctionPoints()
	b.depot = b.placeRow(places[0], schemas.PlaceDepot, points)
	for i, keys := range b.Settings.Disposal {
		site := b.placeRow(places[i+1], schemas.PlaceDisposal, points)
		site.Name, site.Unload = input.Clean(keys.Name), b.unload(keys)
		same := slices.IndexFunc(b.sites, func(other schemas.Place) bool { return other.JunctionIndex == site.JunctionIndex })
		if same < 0 {
			b.sites = append(b.sites, site)
			continue
		}
		b.notes.Warn("%s: another site is at junction %s too, so only the quicker one is used", b.Settings.Where(places[i+1].key), input.Quote(site.Junction))
		if site.Unload < b.sites[same].Unload {
			b.sites[same] = site
		}
	}
	return nil
}

// locate takes a graph's junctions as they are named, and snaps all else.
func (b *builder) locate(places []place) error {
	var loose []*place
	points := b.junctionPoints()
	for i := range places {
		p := &places[i]
		if p.given.Junction == "" {
			if err := b.needGeometry(p.key, "give a junction id"); err != nil {
				return err
			}
			loose = append(loose, p)
			continue
		}
		var known bool
		if p.junction, known = b.Map.Find(p.given.Junction); known && (b.Map.Graph || !b.Map.HasGeometry()) {
			continue
		}
		var at orb.Point
		if known {
			at = points[p.junction]
		} else if at, known = b.nodePoint(p.given.Junction); !known {
			return b.Settings.Errorf(p.key, "no open street of %s touches a junction %s; give the id of one that is there, or longitude and latitude",
				b.Map.File.Name, input.Quote(p.given.Junction))
		}
		p.given.Lon, p.given.Lat, loose = at[0], at[1], append(loose, p)
	}
	if len(loose) == 0 {
		return nil
	}
	return b.snap(loose)
}

// nodePoint finds an OpenStreetMap node that is on a street.
func (b *builder) nodePoint(id string) (orb.Point, bool) {
	if node, err := strconv.ParseInt(strings.TrimPrefix(id, "node/"), 10, 64); err == nil {
		for _, s := range b.Map.All() {
			if at := slices.Index(s.Nodes, node); at >= 0 {
				return s.Line[at], true
			}
		}
	}
	return orb.Point{}, false
}

// junctionPoints is nil without geometry.
func (b *builder) junctionPoints() []orb.Point {
	if !b.Map.HasGeometry() {
		return nil
	}
	points := make([]orb.Point, len(b.Map.Junctions))
	for i := range b.Map.Streets {
		s := &b.Map.Streets[i]
		points[s.From], points[s.To] = s.Line[0], s.Line[len(s.Line)-1]
	}
	return points
}

func (b *builder) placeRow(p place, kind string, points []orb.Point) schemas.Place {
	row := schemas.Place{Kind: kind, Site: int32(model.Home), Junction: b.Map.Junctions[p.junction], JunctionIndex: int32(p.junction), Snap: metres(p.snap)}
	if points != nil {
		row.Geometry = wkb.MustMarshal(points[p.junction])
	}
	return row
}

func (b *builder) unload(site schemas.DisposalKeys) schemas.Quantity {
	switch {
	case site.Unload != nil:
		return schemas.Quantity(*site.Unload)
	case b.Map.Graph:
		return 0
	}
	b.notes.Assume("unloading takes %d minutes (disposal.unload)", usualUnload/second/60)
	return usualUnload
}
