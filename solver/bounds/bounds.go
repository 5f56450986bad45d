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

// Circulation (LB1; 3.2 and 3.3) balances every junction, and passes the depot and the sites often enough.
const Circulation Method = "lb1"

// The bounds that also heed islands.
const (
	// superVertices (LB2; 3.4.2) enters each island often enough, but may leave it anywhere.
	superVertices Method = "lb2"
	// tolls prices the islands' visits with Lagrange multipliers: a valid bound for problem (B1) of 3.4.1.
	tolls Method = "lb3"
	// printedLB3 is LB3 as section 3.4.3 prints it. It can exceed the optimum.
	printedLB3 Method = "lb3-printed"
)

// Bound is the result of one method.
type Bound struct {
	Method Method
	Value  model.Time
	// Whatever its number of trucks, a plan costs at least what the best of the proofs says for that number.
	proofs []proof
}

// Certified reports whether no complete plan can cost less than the value.
func (b Bound) Certified() bool { return len(b.proofs) > 0 }

// Certificate proves the value of a certified bound. It is empty for a value that needs no prices.
func (b Bound) Certificate() (flows certificate.Flows) {
	for _, p := range b.proofs {
		if p.Arrive != nil {
			flows = append(flows, p.Flow)
		}
	}
	return flows
}

// Flows returns every bound that applies to a valid zone, in the order lb1, lb2, lb3 and lb3-printed, and the
// multigraph of the first.
func Flows(z *model.Zone) ([]Bound, Multigraph) {
	fleet := newFleet(z)
	plain := newRelaxation(z, nil)
	first, trucks := fleet.least(Circulation, nil, plain.prove)
	graph := plain.multigraph(fleet.passes(trucks))

	islands := findIslands(z)
	if len(islands.all) == 0 {
		return []Bound{first, {superVertices, first.Value, first.proofs}, {tolls, first.Value, first.proofs}}, graph
	}
	merged := newRelaxation(z, islands)
	super, _ := fleet.least(superVertices, nil, merged.prove)
	tolled, _ := fleet.least(tolls, first.proofs, newTollSearch(plain, merged).prove)
	all := []Bound{first, super, tolled}
	if value, applies := duplicatedDestinations(z, islands, fleet.passes(trucks)); applies {
		all = append(all, Bound{Method: printedLB3, Value: value + fleet.overhead(trucks)})
	}
	return all, graph
}
