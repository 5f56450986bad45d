package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

const noSpot = -1

// spot is a place and a direction for a task.
type spot struct {
	after int32
	visit model.Visit
	price float64 // without the service
}

// inserter finds where a task costs least.
type inserter struct {
	*rings
	long    []int32 // tasks after which a long link began when the rings were read
	passing []spot  // the long links that pass nearest to where the tasks now being inserted are
	fresh   int     // for how many more steps those may serve
	cuts    []int32 // the nodes after which they were taken out

	// The task being inserted.
	task                int32
	forwards, backwards port // the same, if it has one direction
	best                spot
}

// read takes the trips from the draft.
func (in *inserter) read() {
	in.rings.read()
	in.long, in.fresh = in.long[:0], 0
	for task, n := range in.nodes[:in.tasks] {
		if n.trip != noTrip && n.link > in.reach[task] && in.isTask(n.next) {
			in.long = append(in.long, int32(task))
		}
	}
}

// findPassing looks for the long links, those at the ends of trips above all, that could take in a task most cheaply.
// No list of neighbours shows them, because their ends may be far away.
func (in *inserter) findPassing(task int32) {
	in.choose(task)
	in.passing = in.passing[:0]
	limit, spare := float64(noLimit), int32(noSpot)
	consider := func(after int32, entry float64) {
		added, _ := in.detour(&in.nodes[after])
		if price := entry + float64(added); price < limit {
			at := len(in.passing)
			for at > 0 && in.passing[at-1].price > price {
				at--
			}
			in.passing = slices.Insert(in.passing[:min(len(in.passing), mostPassing-1)], at, spot{after: after, price: price})
			if len(in.passing) == mostPassing {
				limit = in.passing[mostPassing-1].price
			}
		}
	}
	for k, t := range in.trips {
		if t.closed || t.capacity == 0 && in.facts[task].demand > 0 {
			continue
		}
		// A full trip may be about to lose a string, so its load counts only in part, and by chance.
		head, entry := int32(in.tasks+k), float64(in.entryPrice(t)*in.exponential()*passingLoad)
		if t.size == 0 {
			spare = head
		} else {
			consider(in.nodes[head].prev, entry)
		}
		consider(head, entry)
	}
	for _, after := range in.long {
		if k := in.nodes[after].trip; k != noTrip {
			consider(after, float64(in.entryPrice(in.trips[k])*in.exponential()*passingLoad))
		}
	}
	if spare != noSpot && !in.feasible() { // a way out that is always there
		in.passing = append(in.passing, spot{after: spare})
	}
}

func (in *inserter) choose(task int32) {
	in.task, in.forwards, in.backwards = task, in.ports[2*task], in.ports[2*task+1]
	if in.forwards.column == 0 {
		in.forwards = in.backwards
	} else if in.backwards.column == 0 {
		in.backwards = in.forwards
	}
}

// detour is how much longer the link after a node gets by serving the task, and whether that is backwards.
func (in *inserter) detour(n *node) (added int32, backwards bool) {
	times := in.times
	in.work += probeWork
	ahead := times[n.row+in.forwards.column] + times[in.forwards.row+n.onward]
	back := times[n.row+in.backwards.column] + times[in.backwards.row+n.onward]
	return min(ahead, back) - n.link, back < ahead
}

// cheapestSpot looks beside the task's neighbours, at the cuts and in the passing links, for a spot that adds at most
// the budget. Now and then it overlooks a better one, which varies the result.
func (in *inserter) cheapestSpot(task int32, budget float64) spot {
	in.choose(task)
	facts, nodes := &in.facts[task], in.nodes
	in.best = spot{after: noSpot, price: budget - float64(facts.service) + 1e-6}
	floor := -float64(facts.travel) // no link gets shorter by more

	around := in.around[task]
	in.work += insertionWork + companionWork*len(around)
	last, entry := int32(noTrip), 0.0
	for _, other := range around[:min(len(around), len(around)*insertWidth/companions+1)] {
		n := &nodes[other.id]
		if n.trip == noTrip {
			continue
		}
		if n.trip != last {
			last, entry = n.trip, in.entryPrice(in.trips[n.trip])
		}
		// The neighbour's distance rules out most spots without a look in the matrix.
		slack := in.best.price - entry
		if floor >= slack {
			continue
		}
		if float64(other.time-n.link) < slack {
			in.try(other.id, entry)
		}
		if float64(other.time-nodes[n.prev].link) < slack {
			in.try(n.prev, entry)
		}
		if in.best.price <= floor && in.best.after != noSpot {
			return in.best
		}
	}
	elsewhere := func(after int32) {
		k := nodes[after].trip
		if k == noTrip {
			return
		}
		if entry := in.entryPrice(in.trips[k]); entry+max(floor, -float64(nodes[after].link)) < in.best.price {
			in.try(after, entry)
		}
	}
	for _, after := range in.cuts {
		elsewhere(after)
	}
	for _, p := range in.passing {
		elsewhere(p.after)
	}
	return in.best
}

func (in *inserter) try(after int32, entry float64) {
	n := &in.nodes[after]
	added, backwards := in.detour(n)
	price := float64(added) + entry
	if price >= in.best.price {
		return
	}
	if in.timed {
		price += in.lateness(in.trips[n.trip], int(added))
	}
	if price < in.best.price && in.below(blink) > 0 {
		in.best = spot{after, model.TaskID(in.task).Forwards(), price}
		if backwards || in.ports[in.best.visit].column == 0 {
			in.best.visit = in.best.visit.Reverse()
		}
	}
}

// entryPrice is what the task costs anywhere in a trip, apart from driving and its service.
func (in *inserter) entryPrice(t *trip) float64 {
	facts := &in.facts[in.task]
	if t.capacity == 0 && facts.demand > 0 {
		return noLimit
	}
	price := float64(in.perOverload * float64(min(facts.demand, max(0, t.load+facts.demand-t.capacity))))
	price += float64(t.perLoad * float64(facts.demand))
	if t.size == 0 {
		price += float64(t.fee)
	}
	if in.timed {
		price += in.timePrice(t.route, facts.service-int(facts.travel))
	}
	if in.taste != nil {
		price += in.taste.price(in.task, t.route.truck)
	}
	return price
}

// lateness is what a longer drive adds to the part of the entry price that is for time.
func (in *inserter) lateness(t *trip, driving int) float64 {
	facts := &in.facts[in.task]
	if t.size == 0 {
		driving += t.feeTime
	}
	return in.timePrice(t.route, facts.service+driving) - in.timePrice(t.route, facts.service-int(facts.travel))
}

// rehouse inserts the unserved tasks from the given one on, each where it costs least.
func (in *inserter) rehouse(from int) {
	in.read()
	waiting := slices.Clone(in.left[from:])
	in.left, in.cuts = in.left[:from], in.cuts[:0]
	shuffle(&in.random, waiting)
	for _, task := range waiting {
		in.begin()
		in.findPassing(task)
		if spot := in.cheapestSpot(task, in.leavingPrice(task)); spot.after != noSpot {
			in.insert(spot)
		} else {
			in.left = append(in.left, task)
		}
	}
	in.write()
}
