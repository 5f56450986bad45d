// Package bounds finds costs that no complete plan can go below, by the relaxations of chapter 3 of the thesis.
//
// Each is a minimum-cost flow of deadhead on the street graph itself, which gives the value of the thesis's
// transportation problem without its matrix. They work on junctions, because turn rules only ever add cost.
package bounds

import (
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/model"
)

// Method names a bound.
type Method string

// The thesis's bounds.
const (
	// Balance (LB1; 3.2 and 3.3) balances every junction, and passes the depot and the sites often enough.
	Balance Method = "lb1"
	// Circulation is the new name of [Balance].
	Circulation = Balance
	// SuperVertices (LB2; 3.4.2) also enters each island of tasks often enough, but may leave it anywhere.
	SuperVertices Method = "lb2"
	// Tolls prices the islands' visits with Lagrange multipliers: a valid bound for problem (B1) of 3.4.1.
	Tolls Method = "lb3"
	// DuplicatedDestinations is LB3 as section 3.4.3 prints it. It can exceed the optimum.
	DuplicatedDestinations Method = "lb3-printed"
)

// Bound is the result of one method.
type Bound struct {
	Method Method
	Value  model.Time
	// Proofs support the value: whatever its number of trucks, a plan costs at least what the best of them says for
	// that number. A bound without proofs is not certified.
	Proofs []Proof
}

// Certified reports whether no complete plan can cost less than the value.
func (b Bound) Certified() bool { return len(b.Proofs) > 0 }

// Flows returns every bound that applies to the zone, [Balance] first, and the multigraph that it balances.
func Flows(z *model.Zone) ([]Bound, Multigraph) {
	fleet := newFleet(z)
	plain := newRelaxation(z, nil)
	balance, trucks := fleet.least(Balance, nil, plain.prove)
	graph := plain.multigraph(fleet.passes(trucks))

	islands := findIslands(z)
	if len(islands.all) == 0 {
		return []Bound{balance, {SuperVertices, balance.Value, balance.Proofs}, {Tolls, balance.Value, balance.Proofs}}, graph
	}
	merged := newRelaxation(z, islands)
	super, _ := fleet.least(SuperVertices, nil, merged.prove)
	tolls, _ := fleet.least(Tolls, balance.Proofs, newTollSearch(plain, merged).prove)
	all := []Bound{balance, super, tolls}
	if value, applies := duplicatedDestinations(z, islands, fleet.passes(trucks)); applies {
		all = append(all, Bound{Method: DuplicatedDestinations, Value: value + fleet.overhead(trucks)})
	}
	return all, graph
}

// Certificate is the proof of a certified bound.
func (b Bound) Certificate() (flows certificate.Flows) {
	for _, p := range b.Proofs {
		flow := certificate.Flow{Arrive: p.Arrive, Leave: p.Leave, Depot: p.Depot, Unloading: p.Unloading}
		for _, i := range p.Islands {
			flow.Islands = append(flow.Islands, certificate.Island{
				Junctions: i.Junctions, Toll: i.Toll, Merged: b.Method == SuperVertices, Arrive: i.Arrive, Leave: i.Leave,
			})
		}
		if p.Arrive != nil {
			flows = append(flows, flow)
		}
	}
	return flows
}
