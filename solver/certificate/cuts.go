// Package certificate checks proofs that no complete plan of a zone costs less than a claim.
//
// It trusts nothing in a proof, computes in exact integers, and shares no code with the packages that find proofs:
// it imports the model alone. A proof is a dual solution of a linear programme, so checking it takes no search.
package certificate

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/recolha/recolha/solver/model"
)

// errInvalid marks a proof that breaks its own rules, and so proves nothing.
var errInvalid = errors.New("the certificate is not valid")

// Cuts is the proof of a cut bound.
//
// Give the zone a garage behind the depot and a tip behind each site, so that every route is a closed walk from the
// garage which passes a tip at each unloading. Junctions, garage and tips are the nodes. Any plan crosses the border
// of a set of nodes a least number of times without collecting, the set's need. Charge each such crossing the set's
// multiplier, and each move the rise of a potential, which adds up to nothing along a closed walk. If no move is
// charged more than it costs, a plan costs at least its charges.
type Cuts struct {
	// Scale is the number of steps of a potential or a multiplier in one step of [model.Time].
	Scale int64
	// Packing weighs the demands, for a second count of the trips that a set needs.
	Packing Packing
	// Potentials are zero where not listed. A junction with no state listed, no task, and neither the depot nor a
	// site is bypassed: each shortest way through such junctions is one move.
	Potentials []Potential
	// Sets come in order, as each is given by its difference from the one before.
	Sets []Set
}

// Node is a junction's own number; then comes the garage, and then the tip of each site.
type Node int32

// State is where a truck is. A node's own number stands for a truck that may leave it in any direction. Under turn
// rules further states follow: for each junction, a truck that stops there; then for each arc, a truck about to drive
// it and one that has just done so.
type State int32

// Potential is the price of being in a state.
type Potential struct {
	State State
	Value int64
}

// Set is a set of nodes, with the price of crossing its border.
type Set struct {
	// Toggles are the nodes to add to the set before, or to remove from it. Before the first, the set is empty.
	Toggles []Node
	// Multiplier is not negative.
	Multiplier int64
	// EveryVehicle says that the set parts the garage from all tips, and that its need is to be counted in trucks.
	EveryVehicle bool
	// Inward and Outward, unless both are zero, make the set a layer around the last set that is none, and weigh its
	// crossings. Layers show that the trips which serve their core have no room for the tasks on their way.
	Inward, Outward model.Amount
}

// largest bounds each potential and the sum of all multipliers, so that the charge of a move cannot overflow.
const largest = 1 << 60

// Proves returns the cost that no complete plan of the zone can go below.
func (c *Cuts) Proves(z *model.Zone) (model.Time, error) {
	if err := z.Validate(); err != nil {
		return 0, err
	}
	r := relax(z)
	potentials, err := r.potentials(c)
	if err != nil {
		return 0, err
	}
	moves := r.moves(c.Potentials)
	w, err := newWalk(r, moves, c.Packing)
	if err != nil {
		return 0, err
	}
	if err := w.through(c.Sets); err != nil {
		return 0, err
	}
	fixed, perTruck := &w.fixed, &w.perTruck
	charge := func(m move) int64 { return potentials[m.to] - potentials[m.from] + w.paid(m) }
	for _, m := range moves {
		// Dividing the charge, rounded up, is exact and cannot overflow as multiplying the cost might.
		if charged := charge(m); charged > 0 && (charged-1)/c.Scale >= int64(m.cost) {
			return 0, fmt.Errorf("%w: the move from state %d to state %d costs %v, but is charged more", errInvalid, m.from, m.to, m.cost)
		}
	}
	perTruck.Sub(perTruck, big.NewInt(charge(r.setOut())))
	for _, task := range r.tasks {
		fixed.Add(fixed, big.NewInt(r.leastFall(task, potentials)))
	}
	fixed.Add(fixed, product(int64(r.service), c.Scale))
	fewest, most := r.trucks(w.trucksFor(w.all))
	return cheapest(z, fewest, most, func(trucks int) (*big.Int, model.Time) {
		work := new(big.Int).Mul(perTruck, big.NewInt(int64(trucks)))
		return divideUp(work.Add(work, fixed), c.Scale), 0
	}), nil
}

// potentials checks the listed potentials, and returns them by state.
func (r *relaxation) potentials(c *Cuts) ([]int64, error) {
	if c.Scale < 1 {
		return nil, fmt.Errorf("%w: its scale is %d", errInvalid, c.Scale)
	}
	values := make([]int64, r.states)
	for _, p := range c.Potentials {
		if p.State < 0 || int(p.State) >= len(values) || p.Value < -largest || p.Value > largest {
			return nil, fmt.Errorf("%w: there is no state %d, or its potential is out of range", errInvalid, p.State)
		}
		values[p.State] = p.Value
	}
	return values, nil
}

// leastFall is what serving the task takes off the potential, in the direction that takes least.
func (r *relaxation) leastFall(task model.Task, potentials []int64) int64 {
	fall := func(a model.Arc) int64 { return potentials[r.entry(a)] - potentials[r.exit(a)] }
	switch task.Directions {
	case model.Forwards:
		return fall(task.Street.Forwards())
	case model.Backwards:
		return fall(task.Street.Backwards())
	default:
		return min(fall(task.Street.Forwards()), fall(task.Street.Backwards()))
	}
}

// trucks is the range in which some cheapest plan's number of trucks lies: one that serves no task can stay at home,
// unless all must go out.
func (r *relaxation) trucks(needed int64) (fewest, most int) {
	if r.Fleet.UseAll {
		return r.Fleet.Vehicles, r.Fleet.Vehicles
	}
	fewest, most = workingTrucks(r.Zone)
	return min(max(fewest, int(needed)), most), most
}
