package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

const noTrip = -1

// rings holds a draft's trips as circular lists, where tasks come and go in constant time, with a journal to undo that.
// Node t is task t; after the tasks, each trip has a node that stands for both its ends.
type rings struct {
	*draft
	nodes []node

	oldNodes []oldNode
	oldTrips []oldTrip
}

type node struct {
	next, prev, trip int32
	visit            model.Visit
	row, column      int32 // its port
	onward, link     int32 // the column of the next node, and the time to it
}

type oldNode struct {
	at int32
	node
}

type oldTrip struct {
	at         int32
	size, time int
	load       model.Amount
}

func (r *rings) isTask(n int32) bool { return int(n) < r.tasks }

// read takes the trips from the draft.
func (r *rings) read() {
	r.nodes = slices.Grow(r.nodes[:0], r.tasks+len(r.trips))[:r.tasks+len(r.trips)]
	for _, task := range r.left {
		r.nodes[task].trip = noTrip
	}
	for k, t := range r.trips {
		head := int32(r.tasks + k)
		r.nodes[head] = node{trip: int32(k), row: r.ports[t.from()].row, column: r.ports[t.to()].column}
		at := head
		for _, v := range t.served() {
			n := int32(v.Task())
			r.nodes[n] = node{trip: int32(k), visit: v, row: r.ports[v].row, column: r.ports[v].column}
			r.tie(at, n)
			at = n
		}
		r.tie(at, head)
	}
}

// write gives the trips back.
func (r *rings) write() {
	for k, t := range r.trips {
		to := t.to()
		t.visits = t.visits[:1]
		for n := r.nodes[r.tasks+k].next; r.isTask(n); n = r.nodes[n].next {
			t.visits = append(t.visits, r.nodes[n].visit)
		}
		t.visits = append(t.visits, to)
	}
}

// tie links two nodes, and returns the link's time.
func (r *rings) tie(from, to int32) int {
	a, b := &r.nodes[from], &r.nodes[to]
	a.next, b.prev, a.onward, a.link = to, from, b.column, r.times[a.row+b.column]
	return int(a.link)
}

func (r *rings) begin() { r.oldNodes, r.oldTrips = r.oldNodes[:0], r.oldTrips[:0] }

func (r *rings) remember(n int32) { r.oldNodes = append(r.oldNodes, oldNode{n, r.nodes[n]}) }

// rollBack undoes all since begin, except in the books.
func (r *rings) rollBack() {
	for i := len(r.oldNodes) - 1; i >= 0; i-- {
		old := &r.oldNodes[i]
		r.nodes[old.at] = old.node
	}
	for i := len(r.oldTrips) - 1; i >= 0; i-- {
		old := &r.oldTrips[i]
		t := r.trips[old.at]
		t.size, t.load, t.route.time = old.size, old.load, old.time
	}
	if r.taste == nil {
		return
	}
	for _, old := range r.oldNodes {
		if r.isTask(old.at) {
			r.taste.truck[old.at] = nobody
			if k := r.nodes[old.at].trip; k != noTrip {
				r.taste.truck[old.at] = r.trips[k].route.truck
			}
		}
	}
}

// unlink takes out a string of consecutive tasks.
func (r *rings) unlink(tasks []int32) {
	first := r.nodes[tasks[0]]
	before, after := first.prev, r.nodes[tasks[len(tasks)-1]].next
	r.remember(before)
	r.remember(after)
	time, load := int(r.nodes[before].link), model.Amount(0)
	for _, task := range tasks {
		r.remember(task)
		n, facts := &r.nodes[task], &r.facts[task]
		n.trip, time, load = noTrip, time+int(n.link)+facts.service, load+facts.demand
		if r.taste != nil {
			r.extra += r.taste.assign(task, nobody)
		}
	}
	r.book(first.trip, -len(tasks), -load, r.tie(before, after)-time)
}

func (r *rings) insert(s spot) {
	task, before := int32(s.visit.Task()), r.nodes[s.after]
	r.remember(s.after)
	r.remember(before.next)
	r.remember(task)
	port, facts := r.ports[s.visit], &r.facts[task]
	r.nodes[task] = node{trip: before.trip, visit: s.visit, row: port.row, column: port.column}
	r.book(before.trip, 1, facts.demand, r.tie(s.after, task)+r.tie(task, before.next)-int(before.link)+facts.service)
	if r.taste != nil {
		r.extra += r.taste.assign(task, r.trips[before.trip].route.truck)
	}
}

// book records a change to a trip.
func (r *rings) book(k int32, size int, load model.Amount, time int) {
	t := r.trips[k]
	r.oldTrips = append(r.oldTrips, oldTrip{k, t.size, t.route.time, t.load})
	opened := min(1, t.size+size) - min(1, t.size)
	r.cost, r.overload = r.cost+time+opened*t.fee, r.overload+t.excess(load)
	t.size, t.load, r.drained = t.size+size, t.load+load, r.drained+float64(t.perLoad*float64(load))
	if r.timed {
		time += opened * t.feeTime
		t.route.stretch(time, &r.books)
		t.route.time += time
	}
}
