package osm

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

// maxPieces allows for the pieces that are joined into one street.
const maxPieces = 2 * input.MaxStreets

// piece is a stretch of one road, whose nodes are all in the file.
type piece struct {
	*road
	nodes []int64
}

func (p piece) last() int64 { return p.nodes[len(p.nodes)-1] }

func (p piece) reversed() piece {
	p.nodes = slices.Clone(p.nodes)
	slices.Reverse(p.nodes)
	return p
}

// joinRoads cuts the roads at their junctions, and joins the pieces that run on into each other.
func (e *extract) joinRoads(m *streets.Map) (clipped int, err error) {
	var open []piece
	var winding float64
	for i := range e.roads {
		r := &e.roads[i]
		pieces := e.present(r)
		if len(pieces) != 1 || len(pieces[0].nodes) < len(r.nodes) {
			clipped++
		}
		for _, p := range pieces {
			if winding += e.winding(p); r.barred {
				m.Barred = append(m.Barred, e.street([]piece{p}))
				m.Barred[len(m.Barred)-1].Reason = schemas.StatusNoAccess
			} else {
				open = append(open, p)
			}
		}
		if len(open)+len(m.Barred) > maxPieces {
			return 0, e.file.TooMany("streets", input.MaxStreets)
		}
	}
	m.LeftHand = winding < -180
	pinned := e.pinnedNodes()
	if open = cutAtJunctions(open, pinned); len(open)+len(m.Barred) > maxPieces {
		return 0, e.file.TooMany("streets", input.MaxStreets)
	}
	sides := map[int64]int{}
	all := chains(open, pinned)
	if len(all)+len(m.Barred) > input.MaxStreets {
		return 0, e.file.TooMany("streets", input.MaxStreets)
	}
	m.Streets = make([]streets.Street, 0, len(all))
	for _, chain := range all {
		s := e.street(chain)
		s.From, s.To = e.junction(m, s.Nodes[0], sides), e.junction(m, s.Nodes[len(s.Nodes)-1], sides)
		m.Streets = append(m.Streets, s)
		if err := m.CheckSize(); err != nil {
			return 0, err
		}
	}
	return clipped, nil
}

// present cuts a road where a clipped extract lacks its nodes.
func (e *extract) present(r *road) (pieces []piece) {
	start := 0
	for end := range len(r.nodes) + 1 {
		if end < len(r.nodes) {
			if _, found := e.point(r.nodes[end]); found {
				continue
			}
		}
		if end-start > 1 {
			pieces = append(pieces, piece{r, r.nodes[start:end]})
		}
		start = end + 1
	}
	return pieces
}

// winding is how many degrees a piece of a roundabout turns to the left.
func (e *extract) winding(p piece) (degrees float64) {
	for i := 2; p.roundabout && i < len(p.nodes); i++ {
		a, _ := e.point(p.nodes[i-2])
		b, _ := e.point(p.nodes[i-1])
		c, _ := e.point(p.nodes[i])
		degrees += geo.Turn(geo.Heading(a, b), geo.Heading(b, c))
	}
	return degrees
}

// pinnedNodes must be junctions, even where only two pieces meet.
func (e *extract) pinnedNodes() map[int64]bool {
	pinned, via := maps.Clone(e.barriers), map[int64]bool{}
	for _, r := range e.restrictions {
		for _, id := range r.viaNodes {
			pinned[id] = true
		}
		for _, id := range r.viaWays {
			via[id] = true
		}
	}
	for _, r := range e.roads {
		if via[r.id] && len(r.nodes) > 0 {
			pinned[r.nodes[0]], pinned[r.nodes[len(r.nodes)-1]] = true, true
		}
	}
	return pinned
}

func cutAtJunctions(pieces []piece, pinned map[int64]bool) (cut []piece) {
	var uses []int64
	for _, p := range pieces {
		uses = append(uses, p.nodes...)
	}
	slices.Sort(uses)
	shared := func(id int64) bool {
		at, _ := slices.BinarySearch(uses, id)
		return at+1 < len(uses) && uses[at+1] == id
	}
	for _, p := range pieces {
		start := 0
		for i := 1; i < len(p.nodes) && len(cut) <= maxPieces; i++ {
			if i == len(p.nodes)-1 || pinned[p.nodes[i]] || shared(p.nodes[i]) {
				cut, start = append(cut, piece{p.road, p.nodes[start : i+1]}), i
			}
		}
	}
	return cut
}

// chains groups the pieces into streets: two pieces are one where they alone meet, and are alike.
func chains(pieces []piece, pinned map[int64]bool) (all [][]piece) {
	ends, used := map[int64][]int{}, make([]bool, len(pieces))
	for i, p := range pieces {
		ends[p.nodes[0]], ends[p.last()] = append(ends[p.nodes[0]], i), append(ends[p.last()], i)
	}
	// follow gives the pieces that run on from p's last node, each turned to lead away from it.
	follow := func(p piece, withTraffic bool) (chain []piece) {
		for at := p.last(); !pinned[at] && len(ends[at]) == 2; at = p.last() {
			free := slices.IndexFunc(ends[at], func(i int) bool { return !used[i] })
			if free < 0 {
				break
			}
			next := pieces[ends[at][free]]
			if next.manner != p.manner || p.oneWay && (next.nodes[0] == at) != withTraffic {
				break
			}
			if used[ends[at][free]], p = true, next; p.nodes[0] != at {
				p = p.reversed()
			}
			chain = append(chain, p)
		}
		return chain
	}
	for i, p := range pieces {
		if used[i] {
			continue
		}
		used[i] = true
		after, before := follow(p, true), follow(p.reversed(), false)
		slices.Reverse(before)
		for k := range before {
			before[k] = before[k].reversed()
		}
		all = append(all, slices.Concat(before, []piece{p}, after))
	}
	return all
}

func (e *extract) street(chain []piece) streets.Street {
	first := chain[0]
	s := streets.Street{ID: streets.WayID(first.id, first.nodes[0]), Name: first.name, Class: first.class, Lanes: first.lanes, NoKerb: first.noKerb}
	start, _ := e.point(first.nodes[0])
	s.Nodes, s.Line, s.OneWay = append(s.Nodes, first.nodes[0]), append(s.Line, start), first.oneWay
	var seconds float64
	for _, p := range chain {
		for _, id := range p.nodes[1:] {
			at, _ := e.point(id)
			hop := geo.Distance(s.Line[len(s.Line)-1], at)
			s.Nodes, s.Line, s.Ways = append(s.Nodes, id), append(s.Line, at), append(s.Ways, p.id)
			s.Length, seconds = s.Length+hop, seconds+streets.Drive(hop, p.speed)
		}
	}
	s.Travel = streets.Travel(seconds)
	return s
}

// junction gives each street that meets a barrier a dead end of its own.
func (e *extract) junction(m *streets.Map, node int64, sides map[int64]int) model.Junction {
	if e.barriers[node] {
		if sides[node]++; sides[node] > 1 {
			return m.Junction(fmt.Sprintf("%d.%d", node, sides[node]))
		}
	}
	return m.Junction(strconv.FormatInt(node, 10))
}
