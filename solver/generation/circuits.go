package generation

import (
	"slices"

	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// Circuits peels the multigraph into small circuits, and makes trips of each (GSProc, 4.3.3). Of the circuits of
// least demand through each junction, it takes the one with the most.
//
// The thesis runs Floyd's algorithm after every circuit. We search again only from the junctions whose circuits lost
// an arc, which gives the same demands. On a large zone that stops when a budget is spent: from then on junctions
// take their turns by the demand last seen.
func Circuits(p *price.Pricer, m bounds.Multigraph) []model.Trip {
	g := newGraph(p.Zone, m)
	c, peeler := newCutter(p, g.site), newPeeler(g)
	for circuit := peeler.next(); circuit != nil; circuit = peeler.next() {
		circuit = c.rotate(circuit)
		if visits := c.servedOnTheWayHome(circuit); visits != nil {
			c.trips = append(c.trips, c.legs.AsTrip(visits, legs.Final))
		} else {
			c.cut(circuit)
		}
	}
	return c.trips
}

// servedOnTheWayHome gives the visits of a circuit that makes one final trip: it fits the truck, leaves the depot
// empty and comes back serving.
func (c *cutter) servedOnTheWayHome(circuit []arc) []model.Visit {
	if circuit[0].from != c.depot || circuit[0].visit != deadhead || circuit[len(circuit)-1].visit == deadhead {
		return nil
	}
	var visits []model.Visit
	for _, a := range circuit {
		if a.visit != deadhead {
			visits = append(visits, a.visit)
		}
	}
	if !c.legs.Fits(c.legs.Stretch(visits)) {
		return nil
	}
	return visits
}

const (
	upkeepBudget = 1 << 20 // arcs looked at to keep every junction's demand up to date
	searchBudget = 1 << 12 // arcs looked at for one circuit
)

type peeler struct {
	*graph
	demand   []model.Amount     // by junction: of its least circuit
	watchers [][]model.Junction // by junction: those whose circuits pass it
	turns    queue.Queue[model.Amount, model.Junction]
	removed  []arc // the last circuit
	search   search
}

func newPeeler(g *graph) *peeler {
	n := len(g.exits)
	p := &peeler{graph: g, demand: make([]model.Amount, n), watchers: make([][]model.Junction, n), search: newSearch(g)}
	for j := range model.Junction(n) {
		p.update(j)
	}
	return p
}

func (p *peeler) update(j model.Junction) {
	if len(p.exits[j]) == 0 {
		return
	}
	if p.search.work < upkeepBudget {
		var circuit []arc
		circuit, p.demand[j] = p.search.leastCircuit(j)
		for _, a := range circuit {
			p.watchers[a.from] = append(p.watchers[a.from], j)
		}
	}
	p.turns.Push(-p.demand[j], j)
}

// next removes and returns a circuit, or nil when none is left.
func (p *peeler) next() []arc {
	var stale []model.Junction
	for _, a := range p.removed {
		stale, p.watchers[a.from] = append(append(stale, a.from), p.watchers[a.from]...), nil
	}
	slices.Sort(stale)
	for _, j := range slices.Compact(stale) {
		p.update(j)
	}
	for p.turns.Len() > 0 {
		key, j := p.turns.Pop()
		if len(p.exits[j]) == 0 || -key != p.demand[j] {
			continue
		}
		// Its demand has fallen if a task that hid deadhead is gone.
		if circuit, demand := p.search.leastCircuit(j); demand < p.demand[j] && p.search.work < upkeepBudget {
			p.update(j)
		} else {
			p.removed = p.remove(j, circuit)
			return p.removed
		}
	}
	return nil
}

// remove takes out the junction's least circuit or, if that was too far to find, any circuit through it.
func (p *peeler) remove(j model.Junction, circuit []arc) []arc {
	for _, a := range circuit {
		exits := p.exits[a.from]
		at := slices.Index(exits, a)
		copy(exits[1:at+1], exits[:at])
		p.exits[a.from] = exits[1:]
	}
	if circuit == nil {
		for circuit = append(circuit, p.take(arc{to: j, visit: deadhead})); circuit[len(circuit)-1].to != j; {
			circuit = append(circuit, p.take(circuit[len(circuit)-1]))
		}
	}
	return circuit
}
