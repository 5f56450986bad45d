package linear

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
	"github.com/recolha/recolha/solver/model"
)

// Prices are duals in whole numbers, under which no link is charged more than it costs.
type Prices struct {
	graph       *relaxed.Graph
	cuts        []Cut
	scale       int64
	potentials  []int64
	multipliers []int64 // by set

	// A plan with n trucks works for at least fixed + n × perTruck.
	fixed, perTruck float64
}

// Prices rounds the duals and mends them. A first-order method leaves many links overcharged by a little.
func (p *Programme) Prices() *Prices {
	q := &Prices{graph: p.graph, cuts: p.cuts, scale: 1, potentials: make([]int64, len(p.net)), multipliers: make([]int64, len(p.terms))}
	size := 1.0 // no sum of the rounded numbers is larger
	for _, t := range p.terms {
		size += p.multipliers.now[t.cut]
	}
	for i := range p.links {
		l := &p.links[i]
		size = max(size, l.cost, math.Abs(p.potential.now[l.head]), math.Abs(p.potential.now[l.tail]))
	}
	const room, fineness = 1 << 58, 1 << 24 // the largest number; the steps wanted in a unit
	if math.IsNaN(size) || size*p.Unit >= room {
		return p.value(q, make([]int64, len(p.paid)))
	}
	for float64(q.scale)*p.Unit < fineness && 2*float64(q.scale)*p.Unit*size < room {
		q.scale *= 2
	}
	steps := p.Unit * float64(q.scale)
	for s, x := range p.potential.now {
		q.potentials[s] = int64(math.Round(min(max(x, -size), size) * steps))
	}
	for i, t := range p.terms {
		q.multipliers[i] = int64(t.share * p.multipliers.now[t.cut] * steps)
	}
	p.levelPotentials(q)
	p.trimMultipliers(q)
	return p.value(q, p.charges(q))
}

// value works out what the prices prove.
func (p *Programme) value(q *Prices, paid []int64) *Prices {
	var fixed float64
	for c, multipliers := range q.byCut() {
		least := math.Inf(1)
		for i, s := range c.Sets {
			fixed, least = fixed+float64(multipliers[i])*s.Need, min(least, float64(multipliers[i])/s.Share)
		}
		fixed += least * c.Bonus
	}
	for s, surplus := range p.graph.Surplus {
		fixed -= surplus * float64(q.potentials[s])
	}
	rise := func(pass relaxed.Pass) int64 { return q.potentials[pass.Exit] - q.potentials[pass.Entry] }
	for _, c := range p.graph.Choices {
		fixed += float64(min(0, rise(c.Forwards)-rise(c.Backwards)))
	}
	out := p.graph.Links[relaxed.SetOut]
	perTruck := 2*paid[p.truckEdge] - paid[out.Edge] - rise(relaxed.Pass{Entry: out.Tail, Exit: out.Head})
	q.fixed, q.perTruck = float64(p.graph.Service)+fixed/float64(q.scale), float64(perTruck)/float64(q.scale)
	return q
}

// Cheapest returns the least cost that the prices allow, unrounded, and the fewest trucks that they allow.
func (q *Prices) Cheapest() (cost float64, trucks int) {
	fleet := q.graph.Zone.Fleet
	work := func(n int) float64 { return q.fixed + float64(n)*q.perTruck }
	fewest, most := q.graph.Fleet()
	const doubt = 1 + 1e-9 // in favour of a number of trucks that only just fits
	for fleet.Shift > 0 && fewest < most && work(fewest) > float64(fewest)*float64(fleet.Shift)*doubt {
		fewest++
	}
	total := func(n int) float64 { return work(n) + float64(model.Time(n)*fleet.VehicleCost) }
	return min(total(fewest), total(most)), fewest
}

// Certificate writes the prices down, without the cuts that have none.
func (q *Prices) Certificate() *certificate.Cuts {
	c := &certificate.Cuts{Scale: q.scale, Packing: q.graph.Packing}
	for s, value := range q.potentials {
		c.Potentials = append(c.Potentials, certificate.Potential{State: q.graph.States[s], Value: value})
	}
	slices.SortFunc(c.Potentials, func(a, b certificate.Potential) int { return cmp.Compare(a.State, b.State) })
	changes := NewChanges(len(q.graph.Nodes))
	for cut, multipliers := range q.byCut() {
		whole := !slices.Contains(multipliers, 0)
		for i, s := range cut.Sets {
			for _, v := range s.Toggles {
				changes.Toggle(v)
			}
			if multipliers[i] == 0 {
				continue
			}
			set := certificate.Set{Multiplier: multipliers[i], EveryVehicle: cut.EveryVehicle}
			if whole {
				set.Inward, set.Outward = s.Weights[0], s.Weights[1]
			}
			for _, v := range changes.Take() {
				set.Toggles = append(set.Toggles, q.graph.Nodes[v])
			}
			slices.Sort(set.Toggles)
			c.Sets = append(c.Sets, set)
		}
	}
	return c
}

// byCut yields each cut with the multipliers of its sets.
func (q *Prices) byCut() iter.Seq2[*Cut, []int64] {
	return func(yield func(*Cut, []int64) bool) {
		rest := q.multipliers
		for i := 0; i < len(q.cuts) && yield(&q.cuts[i], rest[:len(q.cuts[i].Sets)]); i++ {
			rest = rest[len(q.cuts[i].Sets):]
		}
	}
}
