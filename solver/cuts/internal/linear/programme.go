// Package linear solves the cut bound's linear programme, and rounds its duals to a certificate.
//
// The variables are the flow on each link and, for each task with a choice, the share served backwards. Flow is
// balanced at every state, and crosses each cut as often as it needs.
package linear

import (
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
	"github.com/recolha/recolha/solver/model"
)

// Cut is a row of the programme: the crossings of some sets' borders, beyond their needs, add up to its bonus or more.
// Most cuts have one set and no bonus.
type Cut struct {
	Sets         []Set
	Bonus        float64
	EveryVehicle bool    // then its set also needs two crossings for each truck
	Multiplier   float64 // in the programme's unit of time

	Key  uint64 // the same for equal cuts
	Idle int    // rounds since its multiplier was last above zero
}

// Set is a set of nodes. Sets come in order, and each is given by its difference from the one before, so that a
// thousand nested sets take no more room than the largest.
type Set struct {
	Toggles []int32
	Need    float64
	Share   float64         // its coefficient in its cut
	Weights [2]model.Amount // inward and outward; see [certificate.Set]
}

// term places a set in its cut.
type term struct {
	cut   int32
	share float64
}

// run says that an edge lies on the border of the sets from start up to, but not including, end.
type run struct{ edge, start, end int32 }

// link is a link of the graph, laid out for the inner loop.
type link struct {
	tail, head, edge int32
	cost             float64
}

// Programme holds the rows, and the latest primal and dual solutions.
type Programme struct {
	graph *relaxed.Graph
	links []link
	cuts  []Cut
	needs []float64 // by cut
	terms []term    // by set
	runs  []run
	// truckEdge is an edge of no graph. It lies on the border of the cuts that count trucks, and carries −2 for each.
	truckEdge int32

	// Unit is the time that counts as one, which keeps the numbers near one in any zone.
	Unit float64
	// Fewest and Most bound the number of trucks.
	Fewest, Most int
	// Work counts the steps taken, each about a nanosecond.
	Work int64

	flow, backwards        variables // by link; by choice
	potential, multipliers variables // by state; by cut
	balance                float64   // between the primal and the dual step sizes

	paid, used []float64 // by edge
	net        []float64 // by state
	sums       []float64 // by set, and one more
	totals     []float64 // by cut
}

// variables are a block of the solution, with what the method keeps for each.
type variables struct {
	now, anchor, step []float64
}

func newVariables(n int) variables {
	return variables{make([]float64, n), make([]float64, n), make([]float64, n)}
}

// New returns the programme of a graph, with no cuts.
func New(g *relaxed.Graph) *Programme {
	p := &Programme{
		graph: g, truckEdge: int32(len(g.Edges)), Unit: unit(g), balance: 1,
		flow: newVariables(len(g.Links)), backwards: newVariables(len(g.Choices)), potential: newVariables(len(g.States)),
		paid: make([]float64, len(g.Edges)+1), used: make([]float64, len(g.Edges)+1), net: make([]float64, len(g.States)),
	}
	p.Fewest, p.Most = g.Fleet()
	for _, l := range g.Links {
		p.links = append(p.links, link{l.Tail, l.Head, l.Edge, float64(l.Cost) / p.Unit})
	}
	for i := range p.backwards.now {
		p.backwards.now[i] = 0.5
	}
	p.SetCuts(nil)
	return p
}

// unit is the mean time of the links along streets that hold tasks, or of all links if those take none.
func unit(g *relaxed.Graph) float64 {
	var sum, count, all float64
	for _, l := range g.Links {
		if all += float64(l.Cost); g.Edges[l.Edge].Load.Tasks > 0 {
			sum, count = sum+float64(l.Cost), count+1
		}
	}
	if sum > 0 {
		return sum / count
	}
	return max(1, all/float64(len(g.Links)))
}

// SetPotentials starts each state at its node's potential, given as a time.
func (p *Programme) SetPotentials(byNode []float64) {
	for s, v := range p.graph.NodeOf {
		p.potential.now[s] = byNode[v] / p.Unit
	}
}

// Cuts returns the rows with their latest multipliers.
func (p *Programme) Cuts() []Cut {
	for i := range p.cuts {
		p.cuts[i].Multiplier = p.multipliers.now[i]
	}
	return p.cuts
}

// SetCuts replaces the rows.
func (p *Programme) SetCuts(cuts []Cut) {
	p.cuts, p.multipliers, p.totals = cuts, newVariables(len(cuts)), make([]float64, len(cuts))
	p.needs, p.terms = p.needs[:0], p.terms[:0]
	for i, c := range cuts {
		need := c.Bonus
		for _, s := range c.Sets {
			need, p.terms = need+s.Share*s.Need, append(p.terms, term{int32(i), s.Share})
		}
		p.multipliers.now[i], p.needs = c.Multiplier, append(p.needs, need)
	}
	p.sums = make([]float64, len(p.terms)+1)
	p.findRuns()
}

// findRuns writes the matrix column by column, in runs of consecutive sets. Multiplying by it then takes one step for
// each run, by way of running sums.
func (p *Programme) findRuns() {
	const off = -1
	p.runs = p.runs[:0]
	since := make([]int32, len(p.paid))
	for e := range since {
		since[e] = off
	}
	flips, flipped := make([]bool, len(since)), []int32(nil)
	flip := func(e int32) { flips[e], flipped = !flips[e], append(flipped, e) }
	settle := func(row int32) {
		for _, e := range flipped {
			switch {
			case !flips[e]:
			case since[e] == off:
				since[e] = row
			default:
				p.runs, since[e] = append(p.runs, run{e, since[e], row}), off
			}
			flips[e] = false
		}
		p.Work += 5 * int64(len(flipped))
		flipped = flipped[:0]
	}
	var row int32
	for _, c := range p.cuts {
		if c.EveryVehicle != (since[p.truckEdge] != off) {
			flip(p.truckEdge)
		}
		for _, s := range c.Sets {
			for _, v := range s.Toggles {
				for _, end := range p.graph.At[v] {
					flip(end.Edge)
				}
			}
			settle(row)
			row++
		}
	}
	for e, start := range since {
		if start != off {
			p.runs = append(p.runs, run{int32(e), start, row})
		}
	}
}

// Crossings gives the flow along each edge, and the number of trucks.
func (p *Programme) Crossings() (byEdge []float64, trucks float64) {
	byEdge = make([]float64, len(p.graph.Edges))
	for i, l := range p.links {
		byEdge[l.edge] += p.flow.now[i]
	}
	byEdge[relaxed.NoEdge] = 0
	return byEdge, p.flow.now[relaxed.SetOut]
}
