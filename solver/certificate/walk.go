package certificate

import (
	"errors"
	"fmt"
	"math/big"
)

// load sums up some tasks.
type load struct{ tasks, demand, weight, service int64 }

func (l *load) add(m load, sign int64) {
	l.tasks += sign * m.tasks
	l.demand += sign * m.demand
	l.weight += sign * m.weight
	l.service += sign * m.service
}

// pair is two nodes that a move or a task joins.
type pair struct {
	ends [2]Node
	load load
	paid int64 // the multipliers of the sets that part the two
}

// walk goes through a certificate's sets, keeping what their needs depend on.
type walk struct {
	*relaxation
	pairs map[[2]Node]*pair
	at    [][]*pair // by node

	inside []bool
	tips   int     // how many are inside
	loads  [3]load // of the tasks with no end, one end and both ends inside
	sum    int64   // of the multipliers so far

	fixed, perTruck big.Int // what the sets so far are worth

	all    load
	full   int64 // the weight of a truckload
	unload int64 // the shortest
}

func newWalk(r *relaxation, moves []move, packing Packing) (*walk, error) {
	if err := packing.check(r.Fleet.Capacity); err != nil {
		return nil, err
	}
	w := &walk{relaxation: r, pairs: map[[2]Node]*pair{}, at: make([][]*pair, r.nodes), inside: make([]bool, r.nodes)}
	for _, m := range append(moves, r.setOut()) {
		w.pair(r.node(m.from), r.node(m.to))
	}
	for _, task := range r.tasks {
		street, one := r.Streets[task.Street], load{1, int64(task.Demand), packing.weigh(task.Demand, r.Fleet.Capacity), int64(task.Service)}
		w.pair(Node(street.From), Node(street.To)).load.add(one, 1)
		w.all.add(one, 1)
	}
	w.loads[0], w.unload = w.all, int64(shortestUnload(r.Zone))
	w.full = packing.weigh(r.Fleet.Capacity, r.Fleet.Capacity)
	return w, nil
}

func (w *walk) pair(u, v Node) *pair {
	ends := [2]Node{min(u, v), max(u, v)}
	if w.pairs[ends] == nil {
		p := &pair{ends: ends}
		w.pairs[ends], w.at[u] = p, append(w.at[u], p)
		if u != v {
			w.at[v] = append(w.at[v], p)
		}
	}
	return w.pairs[ends]
}

// paid is the sum of the multipliers of the sets whose border the move crosses, once the walk is through.
func (w *walk) paid(m move) int64 { return w.pair(w.node(m.from), w.node(m.to)).paid }

// through sums up what the sets are worth.
func (w *walk) through(sets []Set) error {
	for first := 0; first < len(sets); {
		end := first + 1
		for end < len(sets) && (sets[end].Inward != 0 || sets[end].Outward != 0) {
			end++
		}
		if err := w.group(sets[first], sets[first+1:end]); err != nil {
			return fmt.Errorf("%w: at cut %d, %w", errInvalid, first, err)
		}
		first = end
	}
	for v := range Node(w.nodes) {
		if w.inside[v] {
			w.toggle(v)
		}
	}
	return nil
}

// group goes through a set and its layers.
func (w *walk) group(core Set, layers []Set) error {
	if err := w.step(core); err != nil || len(layers) == 0 {
		return err
	}
	s, err := w.newSqueeze(core)
	if err != nil {
		return err
	}
	for _, layer := range layers {
		if err := w.step(layer); err != nil {
			return err
		}
		if err := s.addLayer(w, layer); err != nil {
			return err
		}
	}
	w.fixed.Add(&w.fixed, s.bonus(w))
	return nil
}

// step goes on to the next set, and counts its multiplier times its need.
func (w *walk) step(set Set) error {
	for _, v := range set.Toggles {
		if v < 0 || int(v) >= w.nodes {
			return fmt.Errorf("node %d is not among the %d", v, w.nodes)
		}
		w.toggle(v)
	}
	if set.Multiplier < 0 || set.Multiplier > largest-w.sum {
		return errors.New("a multiplier is negative or too large")
	}
	w.sum += set.Multiplier
	if !set.EveryVehicle {
		w.fixed.Add(&w.fixed, product(set.Multiplier, w.need()))
		return nil
	}
	if w.side(w.inside[w.garage]).tips > 0 {
		return errors.New("the set does not part the garage from the tips")
	}
	// Every truck goes from the garage to a tip and back. At most one crossing for each task is not a move.
	w.perTruck.Add(&w.perTruck, product(set.Multiplier, 2))
	w.fixed.Sub(&w.fixed, product(set.Multiplier, w.loads[1].tasks))
	return nil
}

// toggle moves a node across the border. A pair is paid what the multipliers' sum gains while it lies on the border.
func (w *walk) toggle(v Node) {
	w.count(v, -1)
	w.inside[v] = !w.inside[v]
	w.count(v, 1)
}

// count enters a node and its pairs in the sums, or takes them out.
func (w *walk) count(v Node, sign int64) {
	if v > w.garage && w.inside[v] {
		w.tips += int(sign)
	}
	for _, p := range w.at[v] {
		ends := 0
		for _, end := range p.ends {
			if w.inside[end] {
				ends++
			}
		}
		w.loads[ends].add(p.load, sign)
		if ends == 1 {
			p.paid -= sign * w.sum
		}
	}
}
