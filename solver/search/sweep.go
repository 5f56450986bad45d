package search

// sweep gives every kind of move its turn on a tidy draft, and returns the work done.
func (a *annealer) sweep() (work int) {
	tasks := a.tasks
	size := max(tasks, smallestSweep)
	if a.progress < drainUntil {
		a.drain()
	}
	a.furnish()

	ruins := int(min(mostRuins, max(fewestRuins, ruinsPerTrip/a.tasksPerTrip())) * float64(size))
	a.inRings = true
	a.ruiner.read()
	for i := range ruins {
		a.ruiner.step(int32((i*tasks + a.below(tasks)) / ruins))
	}
	a.ruiner.write()
	a.inRings = false

	a.splicer.read()
	for range (size + tasks - 1) / tasks * splicesPerTask / 2 { // two steps a task, while its rows are in the cache
		for task := range int32(tasks) {
			a.splicer.step(task)
			a.splicer.step(task)
		}
	}
	a.splicer.scanLongLinks()
	work, a.work = a.work+size*sweepWork, 0
	work += work * min(len(a.times), 2*slowMatrix) / slowMatrix

	a.orient()
	a.tidy()
	if !a.pinned {
		work += a.restructure(work)
	}
	a.adaptPrices()
	a.keep()
	return work
}

// restructure makes moves that change the skeleton. Their share of the work falls as zones grow, because each takes
// time in proportion to its routes.
func (a *annealer) restructure(done int) (work int) {
	if a.hasSkeletonChoices() {
		for range 2 + len(a.trips) {
			a.regroup()
		}
		for _, r := range a.routes {
			a.lengthen(r)
		}
		work += (2 + len(a.trips)) * (regroupWork + joinWork*len(a.trips)/max(1, len(a.routes)))
		a.recount()
	}
	a.keep()
	for a.credit += int(float64(done) * (resplitShare + 64/float64(64+a.tasks*a.tasks))); a.credit > 0; {
		spent := labelWork * a.resplitter.step()
		a.credit, work = a.credit-spent, work+spent
		a.accepted()
	}
	a.tidy()
	return work
}

// hasSkeletonChoices is false when the order and the grouping of trips cannot matter, as in the classic CARP.
func (a *annealer) hasSkeletonChoices() bool {
	zone := a.pricer.Zone
	return a.timed || a.taste != nil || a.useAll || len(a.routes) > 1 || len(zone.Sites) > 1 || zone.Sites[0].At != zone.Depot || a.homeLoad > 0
}

// adaptPrices steers each price so that its rule holds after about a set share of the sweeps.
func (a *annealer) adaptPrices() {
	late := float64(a.phase*a.phase) * float64(a.phase*a.phase)
	share := feasibleShare + float64((0.5-feasibleShare)*late)
	// The longer no draft was feasible, the faster prices rise: a short run must not end without a plan.
	if a.drought++; a.feasible() {
		a.drought = 0
	}
	urgency := 1 + float64(a.drought)/patience
	adapt := func(price *float64, broken bool, least, most float64) {
		if broken {
			*price = min(most, *price*(1+float64(adaptRate*share*urgency)))
		} else {
			*price = max(least, *price/(1+float64(adaptRate*(1-share))))
		}
	}
	adapt(&a.perOverload, a.overload > 0, leastOverload*a.meanTravel/a.meanDemand, far)
	adapt(&a.perOvertime, a.overtime > 0, leastOvertime, far)
	adapt(&a.perImbalance, a.imbalance > 0, 0, imbalancePrice)
}
