package certificate

import (
	"errors"
	"math/big"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// squeeze is a set whose trips have little room to spare, with layers around it. It proves that those sets cannot all
// be crossed as seldom as their needs say: a form of the disjoint-path cuts of Belenguer and Benavent.
//
// A set's slack, its crossings beyond its need, is even. If the core has none, exactly k trips come to it, and they
// cross each layer k times each way. That leaves others + slack/2 crossings each way to other trips, where others is
// (need + tasks on the border)/2 − k. Each task outside the core is either served by the k trips, in their spare room,
// or takes one of those crossings on each layer that it crosses. Weigh the crossings; then, with a layer's weight the
// sum of its two,
//
//	Σ weight × slack/2 ≥ excess = Σ min(demand, weight of its crossings) − Σ weight × others − spare room.
//
// For a positive excess, slack of the core + Σ min(1, weight/excess) × slack ≥ 2 holds whether the core has slack or not.
type squeeze struct {
	sets   []Set // the core, then the layers
	inside bool  // which side of them holds no place to empty a truck
	trips  int64
	excess *big.Int // so far without the tasks

	core   []bool         // by node: whether it is inside the first set
	depths map[Node]depth // of the nodes that the layers add
	all    depth          // of the nodes beyond them
}

// depth sums the weights of the layers between a node and the core.
type depth struct{ inward, outward model.Amount }

// newSqueeze begins with the present set as its core.
func (w *walk) newSqueeze(core Set) (*squeeze, error) {
	inside := !w.side(true).empties
	side := w.side(inside)
	trips := w.tripsFor(side.touching)
	if side.empties || core.EveryVehicle || w.need()+w.loads[1].tasks != 2*trips {
		return nil, errors.New("a set with layers is no capacity cut")
	}
	excess := big.NewInt(side.touching.demand)
	return &squeeze{
		sets: []Set{core}, inside: inside, trips: trips, excess: excess.Sub(excess, product(trips, int64(w.Fleet.Capacity))),
		core: slices.Clone(w.inside), depths: map[Node]depth{},
	}, nil
}

// addLayer takes the present set as the next layer.
func (s *squeeze) addLayer(w *walk, layer Set) error {
	for _, v := range layer.Toggles {
		if _, twice := s.depths[v]; twice || s.core[v] == s.inside {
			return errors.New("a layer does not hold the set before it")
		}
		s.depths[v] = s.all
	}
	if min(layer.Inward, layer.Outward) < 0 || layer.Inward > largest-s.all.inward || layer.Outward > largest-s.all.outward {
		return errors.New("a layer's weight is out of range")
	}
	if layer.EveryVehicle || w.side(s.inside).empties {
		return errors.New("a truck can be emptied in a layer")
	}
	s.sets, s.all = append(s.sets, layer), depth{s.all.inward + layer.Inward, s.all.outward + layer.Outward}
	others := (w.need()+w.loads[1].tasks)/2 - s.trips
	s.excess.Sub(s.excess, product(int64(layer.Inward+layer.Outward), others))
	return nil
}

// bonus is what the squeeze adds to its sets' own worth: twice the most that their multipliers can pay for its cut.
func (s *squeeze) bonus(w *walk) *big.Int {
	var tasks model.Amount
	for _, task := range w.tasks {
		street, least := w.Streets[task.Street], task.Demand
		if s.core[street.From] == s.inside || s.core[street.To] == s.inside {
			continue
		}
		if task.Directions&model.Forwards != 0 {
			least = min(least, s.crossings(street.From, street.To))
		}
		if task.Directions&model.Backwards != 0 {
			least = min(least, s.crossings(street.To, street.From))
		}
		tasks += least
	}
	if s.excess.Add(s.excess, big.NewInt(int64(tasks))).Sign() <= 0 {
		return new(big.Int)
	}
	least := big.NewInt(s.sets[0].Multiplier)
	for _, layer := range s.sets[1:] {
		pays := big.NewInt(layer.Multiplier)
		if weight := big.NewInt(int64(layer.Inward + layer.Outward)); weight.Cmp(s.excess) < 0 {
			pays.Div(pays.Mul(pays, s.excess), weight)
		}
		if pays.Cmp(least) < 0 {
			least = pays
		}
	}
	return least.Lsh(least, 1)
}

// crossings weighs the layers that are crossed between two junctions outside the core.
func (s *squeeze) crossings(from, to model.Junction) model.Amount {
	at := func(j model.Junction) depth {
		if d, layered := s.depths[Node(j)]; layered {
			return d
		}
		return s.all
	}
	return max(at(from).inward-at(to).inward, at(to).outward-at(from).outward)
}
