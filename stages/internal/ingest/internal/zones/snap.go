package zones

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
)

// How far a place may move to a street, in metres, before that is doubtful, and before it is a mistake.
const (
	longSnap    = 150
	longestSnap = 25_000
)

// snap moves each place to the nearest node that a truck can reach and leave. All land in the first one's core.
func (b *builder) snap(places []*place) error {
	network := b.legalNetwork()
	usable := cores(network)
	if len(usable) == 0 { // a tiny map may offer no place to turn but the depot and the sites
		usable = cores(&model.Network{Junctions: network.Junctions, Streets: network.Streets})
	}
	nodes := b.snapNodes(network)
	hits := make([]geo.Hit, len(places))
	for i, p := range places {
		inCore := func(node geo.Segment) bool {
			return slices.ContainsFunc(usable, func(c core) bool { return c.streets[node.Line] })
		}
		var err error
		if hits[i], err = b.nearestNode(p, nodes, inCore); err != nil {
			return err
		}
		usable = slices.DeleteFunc(usable, func(c core) bool { return !c.streets[hits[i].Line] })
		if p.snap = hits[i].Distance; p.snap > longSnap {
			b.notes.Warn("%s: snapped %.0f m, far from the point given, to the nearest street that a truck can reach and leave, at %.7f,%.7f; "+
				"check the position, or use a larger map", b.Settings.Where(p.key), p.snap, hits[i].A[0], hits[i].A[1])
		}
	}
	b.cutAt(places, hits)
	return nil
}

// snapNodes indexes the nodes where a place may be. A truck turns freely there, so none is inside a ban.
func (b *builder) snapNodes(network *model.Network) *geo.Index {
	banJunction, banStreet := make([]bool, network.Junctions), make([]bool, len(network.Streets))
	for _, ban := range network.Turns.Bans {
		for i, a := range ban[:len(ban)-1] {
			banJunction[network.Head(a)], banStreet[a.Street()] = true, banStreet[a.Street()] || i > 0
		}
	}
	var nodes []geo.Segment
	for i := range b.Map.Streets {
		s := &b.Map.Streets[i]
		for rank, p := range s.Line {
			first, last := rank == 0, rank == len(s.Line)-1
			if first && !banJunction[s.From] || last && !banJunction[s.To] || !first && !last && b.Map.Cuttable && !banStreet[i] {
				nodes = append(nodes, geo.Segment{A: p, B: p, Line: int32(i), Rank: int32(rank)})
			}
		}
	}
	return geo.NewIndex(nodes)
}

func (b *builder) nearestNode(p *place, nodes *geo.Index, accept func(geo.Segment) bool) (geo.Hit, error) {
	bound := b.Map.Bound()
	if _, some := nodes.Nearest(bound.Center(), math.MaxFloat32, accept); !some {
		return geo.Hit{}, b.Map.File.Errorf("it has no street that a truck can both reach and leave; use a larger map, or check its one-way streets")
	}
	at := orb.Point{p.given.Lon, p.given.Lat}
	hit, found := nodes.Nearest(at, longestSnap, accept)
	if found = found && geo.Valid(at); found && hit.Distance <= 10*longSnap {
		return hit, nil
	}
	if swapped, ok := nodes.Nearest(geo.Swap(at), longestSnap, accept); ok && geo.Valid(geo.Swap(at)) && (!found || swapped.Distance <= longSnap) {
		b.notes.Warn("%s: latitude and longitude are swapped, and were read the other way round; write the longitude first, as in %v,%v",
			b.Settings.Where(p.key), at[1], at[0])
		return swapped, nil
	}
	if !found {
		return hit, b.Settings.Errorf(p.key, "%v,%v is more than %d km from any street of %s, which spans longitudes %.4f to %.4f and latitudes %.4f to %.4f; "+
			"give the longitude, then the latitude, of a place on the map", at[0], at[1], longestSnap/1000, b.Map.File.Name, bound.Min[0], bound.Max[0], bound.Min[1], bound.Max[1])
	}
	return hit, nil
}

// cutAt gives each place its junction. It cuts a street from its far end, so that the nearer nodes keep their ranks.
func (b *builder) cutAt(places []*place, hits []geo.Hit) {
	order := make([]int, len(places))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(hits[i].Line, hits[j].Line), cmp.Compare(hits[j].Rank, hits[i].Rank))
	})
	for _, i := range order {
		switch s, rank := &b.Map.Streets[hits[i].Line], int(hits[i].Rank); rank {
		case 0:
			places[i].junction = s.From
		case len(s.Line) - 1:
			places[i].junction = s.To
		default:
			places[i].junction = b.Map.Cut(model.StreetID(hits[i].Line), rank)
		}
	}
}
