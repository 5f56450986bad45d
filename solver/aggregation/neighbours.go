package aggregation

import (
	"iter"
	"slices"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// neighbours is the multigraph of trips (GS, 4.5.2). Two trips have an edge for each junction, other than a site,
// that tasks of both touch, if merging them there saves time. Edges are worked out when asked for, so they are never
// out of date.
type neighbours struct {
	*pool
	meetings []meeting
	attended [][]int // by trip: its meetings
	seen     []int   // by trip: the last tidying that met it
	tidyings int
}

// meeting lists the trips at a junction.
type meeting struct {
	at      model.Junction
	anchors []anchor
}

// anchor is where a trip first touches a junction: at the start or the end of a visit.
type anchor struct {
	trip  int
	visit model.Visit
	atEnd bool
}

// largestMeeting keeps the edges linear in number: a busier junction holds several meetings.
const largestMeeting = 64

func newNeighbours(pricer *price.Pricer, trips []Trip) *neighbours {
	z := pricer.Zone
	n := &neighbours{pool: newPool(pricer, trips), attended: make([][]int, len(trips)), seen: make([]int, len(trips))}
	anchors := make([][]anchor, z.Junctions)
	touch := func(j model.Junction, a anchor) {
		if known := anchors[j]; len(known) == 0 || known[len(known)-1].trip != a.trip {
			anchors[j] = append(known, a)
		}
	}
	for i, trip := range trips {
		for _, v := range trip.Visits {
			touch(z.Tail(z.Arc(v)), anchor{i, v, false})
			touch(z.Head(z.Arc(v)), anchor{i, v, true})
		}
	}
	for _, site := range z.Sites {
		anchors[site.At] = nil
	}
	for j, all := range anchors {
		for some := range slices.Chunk(all, largestMeeting) {
			for _, a := range some {
				n.attended[a.trip] = append(n.attended[a.trip], len(n.meetings))
			}
			n.meetings = append(n.meetings, meeting{model.Junction(j), some})
		}
	}
	return n
}

// tidy brings a meeting up to date: one anchor for each trip that is left.
func (n *neighbours) tidy(m *meeting) {
	n.tidyings++
	kept := m.anchors[:0]
	for _, a := range m.anchors {
		if a.trip = n.owners.Find(a.trip); n.seen[a.trip] != n.tidyings {
			n.seen[a.trip], kept = n.tidyings, append(kept, a)
		}
	}
	m.anchors = kept
}

func (n *neighbours) seamAt(a anchor) seam {
	trip := n.owners.Find(a.trip)
	if a.atEnd {
		return seam{trip, a.visit, n.next[a.visit.Task()]}
	}
	return seam{trip, n.prev[a.visit.Task()], a.visit}
}

// edge is the better way to merge two trips at a junction (definition 4.3). Only a middle trip can be the guest.
func (n *neighbours) edge(a, b anchor, at model.Junction) splice {
	var best splice
	if i, j := n.seamAt(a), n.seamAt(b); i.trip != j.trip && n.compatible(i.trip, j.trip) {
		if n.trips[j.trip].role == legs.Middle {
			best = n.newSplice(i, j, at)
		}
		if n.trips[i.trip].role == legs.Middle {
			best = better(best, n.newSplice(j, i, at))
		}
	}
	return best
}

// candidate is an edge, with what it takes to price it again.
type candidate struct {
	a, b   anchor // a's trip is the earlier
	at     model.Junction
	saving model.Time
}

// edges lists every edge. It empties the meetings where no two trips can ever merge.
func (n *neighbours) edges() []candidate {
	var edges []candidate
	for i := range n.meetings {
		m, open := &n.meetings[i], false
		n.tidy(m)
		for k, b := range m.anchors {
			for _, a := range m.anchors[:k] {
				open = open || n.compatible(a.trip, b.trip)
				if e := (candidate{a, b, m.at, n.edge(a, b, m.at).saving}); e.saving > 0 {
					if a.trip > b.trip {
						e.a, e.b = b, a
					}
					edges = append(edges, e)
				}
			}
		}
		if !open {
			m.anchors = nil
		}
	}
	return edges
}

func (n *neighbours) degrees(edges []candidate) []int {
	degrees := make([]int, len(n.trips))
	for _, e := range edges {
		degrees[e.a.trip]++
		degrees[e.b.trip]++
	}
	return degrees
}

// widestLook is the most edges of one trip that are compared; only a trip of thousands of tasks has more.
const widestLook = 1024

// edgesOf yields a trip's edges, each with the other trip. It forgets the meetings that have nothing left for it.
func (n *neighbours) edgesOf(trip int) iter.Seq2[int, splice] {
	return func(yield func(int, splice) bool) {
		attended, looked, open := n.attended[trip], 0, []int(nil)
		for ; len(attended) > 0 && looked < widestLook; attended = attended[1:] {
			m := &n.meetings[attended[0]]
			n.tidy(m)
			own, before := slices.IndexFunc(m.anchors, func(a anchor) bool { return a.trip == trip }), looked
			for _, other := range m.anchors {
				if other.trip == trip || !n.compatible(trip, other.trip) {
					continue
				}
				looked++
				if s := n.edge(m.anchors[own], other, m.at); s.saving > 0 && !yield(other.trip, s) {
					return
				}
			}
			if looked > before {
				open = append(open, attended[0])
			}
		}
		n.attended[trip] = n.attended[trip][len(n.attended[trip])-len(attended)-len(open):]
		copy(n.attended[trip], open)
	}
}

// absorb merges another trip into this one, which inherits its meetings.
func (n *neighbours) absorb(trip, other int, s splice) {
	for _, m := range n.attended[other] {
		if !slices.ContainsFunc(n.meetings[m].anchors, func(a anchor) bool { return n.owners.Find(a.trip) == trip }) {
			n.attended[trip] = append(n.attended[trip], m)
		}
	}
	n.attended[other] = nil
	n.apply(s, trip)
}
