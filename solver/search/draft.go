package search

import "github.com/recolha/recolha/solver/model"

// draft is the plan being changed. It may overload trucks and overrun shifts, at a price.
//
// Moves of tasks see a fixed skeleton: trips with their two ends, grouped into routes, and a few spare empty ones.
// Only tidy and the moves of whole trips change the skeleton.
type draft struct {
	*board
	rules
	random
	prices
	taste *taste // nil when only cost matters

	routes []*route
	trips  []*trip // of all routes
	left   []int32 // the tasks that are not served
	books
	drought int          // sweeps since one ended feasible
	room    model.Amount // capacity of the trips in use, less their load

	unused   []*trip
	chains   [2]chain
	turns    [][2]bool
	scratch  [2][]*trip
	rewrites [2]rewrite
	keeper   func() // told of each accepted move that leaves the draft feasible
	work     int    // done in this sweep, in about nanoseconds
	moves    int    // moves priced so far
}

// rules are what a draft's routes must obey.
type rules struct {
	capacity    model.Amount
	homeLoad    model.Amount // the capacity of a trip home
	shift       int
	vehicleCost int
	mostRoutes  int
	useAll      bool
	pinned      bool    // the routes are legs of longer ones, and their ends are fixed
	timed       bool    // the duration of a route matters
	balance     float64 // zero: off
	window      *window // for the durations, when other parts of the plan have fixed it
}

const noLimit = 1 << 60

type trip struct {
	visits         []model.Visit // between two markers
	load, capacity model.Amount
	route          *route
	size           int // tasks; visits is out of date while the trips are rings
	time           int // as last measured

	// An empty trip that need not be driven is booked without its fee, and pays it with its first task.
	fee, feeTime int
	closed       bool // takes no tasks

	perLoad float64 // see [draft.drain]

	sums []sum // by gap, while splicing
}

type route struct {
	trips []*trip
	time  int
	limit int
	window
	truck int32 // who drives it, for taste
}

func (t *trip) from() model.Visit     { return t.visits[0] }
func (t *trip) to() model.Visit       { return t.visits[len(t.visits)-1] }
func (t *trip) served() []model.Visit { return t.visits[1 : len(t.visits)-1] }
func (t *trip) isEmpty() bool         { return len(t.visits) == 2 }

// books are the running totals that moves keep true.
type books struct {
	cost      int     // in grains
	extra     float64 // the price of taste and of unserved tasks
	drained   float64 // the price of the loads of drained trips
	overload  model.Amount
	overtime  int
	imbalance int
}

// prices turn broken rules into cost, and say how much worse a move may make things.
type prices struct {
	perOverload, perOvertime, perImbalance float64
	temperature                            float64
}

func (b *books) feasible() bool { return b.overload == 0 && b.overtime == 0 }

// value is what the search minimises. The conversions keep the compiler from fusing, which differs by machine.
func (d *draft) value(b *books) float64 {
	return float64(b.cost) + b.extra + b.drained + float64(d.perOverload*float64(b.overload)) +
		float64(d.perOvertime*float64(b.overtime)) + float64(d.perImbalance*float64(b.imbalance))
}

// allowance draws how much the next move may add to the value: the Metropolis rule, turned round.
func (d *draft) allowance() float64 { return float64(d.temperature * d.exponential()) }

func (b *books) add(o *books) {
	b.cost, b.extra, b.overload = b.cost+o.cost, b.extra+o.extra, b.overload+o.overload
	b.overtime, b.imbalance, b.drained = b.overtime+o.overtime, b.imbalance+o.imbalance, b.drained+o.drained
}

// excess is the change in a trip's overload from a change in its load.
func (t *trip) excess(by model.Amount) model.Amount {
	return max(0, t.load+by-t.capacity) - max(0, t.load-t.capacity)
}

// stretch books a change in a route's duration, without making it.
func (r *route) stretch(by int, b *books) {
	b.overtime += max(0, r.time+by-r.limit) - max(0, r.time-r.limit)
	b.imbalance += r.miss(r.time+by) - r.miss(r.time)
}

// timePrice is the price of a change in a route's duration.
func (d *draft) timePrice(r *route, by int) float64 {
	var b books
	r.stretch(by, &b)
	return float64(d.perOvertime*float64(b.overtime)) + float64(d.perImbalance*float64(b.imbalance))
}

func (d *draft) newTrip(from, to model.Visit, served ...model.Visit) *trip {
	var t *trip
	if last := len(d.unused) - 1; last >= 0 {
		t, d.unused = d.unused[last], d.unused[:last]
	} else {
		t = &trip{}
	}
	*t = trip{visits: append(append(append(t.visits[:0], from), served...), to), sums: t.sums, capacity: d.capacityTo(to)}
	return t
}

func (d *draft) capacityTo(marker model.Visit) model.Amount {
	if marker == d.marker(model.Home) {
		return d.homeLoad
	}
	return d.capacity
}

// measure sets a trip's size and load, and gives its duration as driven.
func (d *draft) measure(t *trip) int {
	at, time := t.from(), d.unload(t.to())
	t.load, t.size = 0, len(t.visits)-2
	for _, v := range t.served() {
		task := &d.facts[v.Task()]
		at, time, t.load = v, time+d.link(at, v)+task.service, t.load+task.demand
	}
	t.time = time + d.link(at, t.to())
	return t.time
}

// recount works out the books from nothing.
func (d *draft) recount() {
	d.books, d.trips = books{}, d.trips[:0]
	for _, r := range d.routes {
		r.time = 0
		waived := 0
		for _, t := range r.trips {
			t.route, r.time = r, r.time+d.measure(t)
			if t.isEmpty() {
				r.time, waived = r.time-t.feeTime, waived+t.fee-t.feeTime
			}
			d.overload += max(0, t.load-t.capacity)
			d.drained += float64(t.perLoad * float64(t.load))
			d.trips = append(d.trips, t)
		}
		d.cost += r.time + d.vehicleCost - waived
		d.overtime += max(0, r.time-r.limit)
	}
	d.placeWindow()
	for _, t := range d.left {
		d.extra += d.leavingPrice(t)
	}
	if d.taste != nil {
		d.extra += d.taste.recount(d.trips)
	}
}

// leavingPrice is above what serving any task can cost, and grows with the waste left.
func (d *draft) leavingPrice(task int32) float64 {
	day := float64(min(d.shift, far/16) + d.vehicleCost + 1)
	return day * (2 + float64(d.facts[task].demand)/d.meanDemand)
}

// accepted follows each move that was made.
func (d *draft) accepted() {
	if d.feasible() {
		d.keeper()
	}
}
