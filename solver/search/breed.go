package search

import "math"

// breed spends the run on the given layouts, best first, and returns the best found.
//
// One long annealing is best while time is short. But it freezes the division of tasks among trips early, and more
// time then gains little. So with time to spare, short annealings found a population; each child takes some trips
// from one parent and the rest from another, and is annealed from a mild heat.
func (a *annealer) breed(starts []*layout) *layout {
	a.begin(starts[0])
	a.annealUntil(min(Ticks, max(2, a.tick+1)), 0, 0)
	b := planBreeding(a.sweeps*Ticks/a.tick, max(a.tasks, smallestSweep))
	switch {
	case a.run.Warm:
		b.plans, b.founders = mostPlans, len(starts)
	case b.plans < fewestPlans:
		a.annealUntil(Ticks, 0, 1)
		return a.leaderOr(starts[0])
	}
	a.evolve(b, starts)
	return a.leaderOr(starts[0])
}

// breeding shares out a run's sweeps.
type breeding struct {
	plans, founders            int
	founderSweeps, childSweeps int
}

// planBreeding spends more sweeps on more annealings and on longer ones alike.
func planBreeding(sweeps, tasks int) breeding {
	plenty := math.Sqrt(float64(sweeps) / float64(tasks))
	plans, length := min(mostPlans, int(plansPerPlenty*plenty)), min(plenty, mostPlenty)*float64(tasks)
	return breeding{plans, plans, 1 + int(founderLength*length), 1 + int(childLength*length)}
}

func (a *annealer) evolve(b breeding, starts []*layout) {
	p := &population{size: b.plans}
	for i := 0; a.tick < Ticks; i++ {
		a.champion = a.leader().clone()
		switch {
		case i < b.founders && a.run.Warm:
			a.begin(starts[i])
		case i < b.founders || len(p.members) < 2:
			a.begin(starts[i%len(starts)])
			a.annealFor(b.founderSweeps, 0)
		default:
			a.conceive(p.parents(&a.random))
			a.annealFor(b.childSweeps, childWarmth)
		}
		p.closeness = tooClose * (1 - float64(a.tick)/Ticks)
		p.add(a.member())
	}
}

// leaderOr falls back on a start that was valid in the zone's times, but not once they were rounded to grains.
func (a *annealer) leaderOr(start *layout) *layout {
	if leader := a.leader(); leader.rank != worstRank {
		return leader
	}
	return start
}
