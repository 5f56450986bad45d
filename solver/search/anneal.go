package search

import (
	"math"

	"github.com/recolha/recolha/solver/model"
)

// annealer is simulated annealing on one draft.
type annealer struct {
	*draft
	ruiner     ruiner
	splicer    splicer
	resplitter *resplitter

	run      Run
	tick     int
	sweeps   int
	champion *layout // the best of all

	hottest  float64 // the temperature at which the schedule begins
	phase    float64 // how much of this annealing has passed
	progress float64 // how much of the schedule

	best, latest layout // feasible drafts: the best since the last reset, and the last one seen
	savedAt      int    // moves
	inRings      bool
	credit       int // work that the resplitter may still spend
}

func newAnnealer(d *draft, run Run) *annealer {
	a := &annealer{draft: d, run: run, champion: &layout{rank: worstRank}, ruiner: ruiner{inserter: inserter{rings: &rings{draft: d}}}, splicer: splicer{draft: d}, resplitter: newResplitter(d)}
	d.prices = prices{perOverload: firstPrice * d.meanTravel / d.meanDemand, perOvertime: 2}
	a.hottest = hottest(d)
	d.keeper = a.keepIfBest
	a.tick, a.best.rank = run.Pace.Advance(0), worstRank
	return a
}

// hottest is warm enough for whole trips to change their shape, so it grows with the width of a trip. A previous plan
// must not melt.
func hottest(d *draft) float64 {
	if d.taste != nil && d.taste.usual != nil {
		return leastHeat * d.meanTravel
	}
	spacing := d.meanTravel + min(d.meanGap, 2*d.meanTravel)
	return spacing * min(mostHeat, max(leastHeat, heatPerWidth*math.Sqrt(d.tasksPerTrip())))
}

// begin starts an annealing.
func (a *annealer) begin(l *layout) {
	a.best.rank, a.latest.rank = worstRank, worstRank
	a.restore(l)
	a.keep()
}

// annealUntil cools from one point of the schedule to another, to end at a tick.
func (a *annealer) annealUntil(end int, from, to float64) {
	for start := a.tick; a.tick < end; a.advance() {
		a.cool(from, to, (float64(a.tick-start)+0.5)/float64(end-start))
	}
}

// annealFor cools from a point of the schedule to its end, in so many sweeps.
func (a *annealer) annealFor(sweeps int, from float64) {
	for i := 1; i <= sweeps && a.tick < Ticks; i++ {
		a.cool(from, 1, float64(i)/float64(sweeps))
		a.advance()
	}
}

// advance makes one sweep, and tells the pace and the watcher.
func (a *annealer) advance() {
	before := a.tick
	a.tick, a.sweeps = a.run.Pace.Advance(a.sweep()), a.sweeps+1
	if a.tick == before || a.run.Watch == nil {
		return
	}
	if leader := a.leader(); leader.rank != worstRank {
		a.run.Watch(Progress{a.tick, a.moves, model.Time(leader.cost) * a.grain})
	}
}

// leader is the best layout of this annealing and all before it.
func (a *annealer) leader() *layout {
	if a.best.rank.beats(a.champion.rank) {
		return &a.best
	}
	return a.champion
}

// cool sets the temperature for a phase, from 0 to 1, of the way between two points of the schedule.
func (a *annealer) cool(from, to, phase float64) {
	a.phase, a.progress = phase, from+float64((to-from)*phase)
	if a.perImbalance = max(a.perImbalance, firstImbalancePrice); a.progress < balanceFrom {
		a.perImbalance = 0
	}
	a.temperature = float64(float32(a.hottest * math.Pow(coldest*a.meanTravel/a.hottest, a.progress)))
}

// settle gives a feasible layout's local optimum, on as few trucks as regrouping finds at no cost.
func (a *annealer) settle(l *layout) *layout {
	if l.rank == worstRank {
		return l
	}
	l = l.clone()
	a.begin(l)
	a.prices = prices{perOverload: far, perOvertime: far, perImbalance: imbalancePrice}
	a.sweep()
	if !a.pinned && len(a.routes) > 1 {
		for range packingTries * len(a.trips) {
			a.regroup()
		}
		a.tidy()
		a.keep()
	}
	if a.best.rank == worstRank {
		return l
	}
	return &a.best
}

// keep records the tidy draft, if it is feasible.
func (a *annealer) keep() {
	if !a.feasible() || !a.drivable() {
		return
	}
	if a.save(&a.latest); a.latest.rank.beats(a.best.rank) {
		a.save(&a.best)
	}
}

// keepIfBest records a feasible draft in the middle of a sweep, but not so often that copying outweighs moving.
func (a *annealer) keepIfBest() {
	if len(a.left) == 0 && a.best.rank.left == 0 && float64(a.cost)+a.extra >= a.best.rank.price && a.best.rank != worstRank {
		return
	}
	if a.moves < a.savedAt+a.tasks/8 || !a.rank().beats(a.best.rank) {
		return
	}
	if a.inRings {
		a.ruiner.write()
	}
	if a.savedAt = a.moves; a.drivable() {
		a.save(&a.best)
	}
}
