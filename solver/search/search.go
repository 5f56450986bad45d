// Package search improves plans over the whole model.
//
// Its engine is simulated annealing in which trucks may be overloaded and shifts overrun, at prices that adapt. Each
// sweep gives every family of moves a turn:
//
//   - ruin and recreate takes out strings of nearby tasks and puts each back where it costs least (ruin.go);
//   - splices cut trips where they pass close to each other and join the pieces another way (splice.go);
//   - dynamic programming chooses all directions of each trip (orient.go);
//   - whole trips change their order, their sites and their trucks (regroup.go);
//   - a changed order of tasks is split into trips afresh (resplit.go).
//
// A zone of a few tasks is solved exactly instead (enumerate.go). With time for many annealings,
// [Search.Improve] breeds a population of plans (breed.go). A zone too large for one
// distance matrix is cut into parts by [Search.Divide], anew in each of several rounds that share one cooling.
package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// Search improves the plans of one zone. It is not safe for concurrent use.
type Search struct {
	pricer   *price.Pricer
	wishes   wishes
	previous []model.Route
}

// Options are what a search knows beside its zone.
type Options struct {
	// Previous holds the routes of an earlier plan, which need not be valid today. Tasks then keep their trucks unless
	// a change pays.
	Previous []model.Route
}

// New prepares a search.
func New(pricer *price.Pricer, o Options) *Search {
	return &Search{pricer, newWishes(pricer.Zone, o.Previous), o.Previous}
}

// Run says how long to search. Equal runs give equal plans.
type Run struct {
	Seed uint64
	Pace Pace
	// Warm says that the starts come from earlier searches, and need breeding rather than melting.
	Warm bool
	// Watch, if not nil, is told of the search's progress.
	Watch func(Progress)
}

// Progress is the state of a search at the end of a tick.
type Progress struct {
	Tick  int
	Moves int        // priced so far
	Cost  model.Time // of the best plan so far
}

// Improve searches the whole zone, from one valid plan or more. The result is valid, and no worse than any of them.
func (s *Search) Improve(starts []model.Plan, run Run) model.Plan {
	if len(s.pricer.Zone.Tasks) <= mostEnumerated {
		starts = append(slices.Clone(starts), s.enumerate())
		if s.wishes.none() && s.pricer.Zone.Fleet.Balance == 0 {
			return s.Best(starts...)
		}
	}
	starts = s.sorted(starts)
	part := s.whole(starts[0])
	if len(part.tasks()) == 0 {
		return starts[0]
	}
	bench := newWorkbench(s, part, run)
	var founders []*layout
	for _, start := range starts {
		founders = append(founders, bench.layOut(start, s.wishes.trucks(start)))
	}
	return s.Best(starts[0], s.complete(bench.plan(bench.settle(bench.breed(founders)))))
}

// whole is the part that holds all of a plan, except tasks that no shift can hold: they would keep the price of
// overtime at its highest.
func (s *Search) whole(plan model.Plan) *Part {
	plan.Unserved = s.withoutHopeless(plan.Unserved)
	return &Part{plan: plan, trucks: s.wishes.trucks(plan), fleet: s.pricer.Zone.Fleet}
}

func (s *Search) withoutHopeless(tasks []model.TaskID) []model.TaskID {
	zone := s.pricer.Zone
	if zone.Fleet.Shift == 0 {
		return tasks
	}
	longest := zone.Fleet.Shift // a route may get shorter by serving streets that take longer to drive
	for _, task := range zone.Tasks {
		longest += max(0, zone.Streets[task.Street].Travel-task.Service)
	}
	alone := price.NewSplitter(s.pricer, s.pricer.Link)
	return slices.DeleteFunc(slices.Clone(tasks), func(task model.TaskID) bool {
		return alone.Split([]model.Visit{task.Forwards()}) > longest
	})
}

// complete lists as unserved every task that the plan's routes leave.
func (s *Search) complete(plan model.Plan) model.Plan {
	served := make([]bool, len(s.pricer.Zone.Tasks))
	for _, route := range plan.Routes {
		for _, v := range visitsOf(route) {
			served[v.Task()] = true
		}
	}
	plan.Unserved = nil
	for task, done := range served {
		if !done {
			plan.Unserved = append(plan.Unserved, model.TaskID(task))
		}
	}
	return plan
}

func visitsOf(route model.Route) []model.Visit {
	var visits []model.Visit
	for _, trip := range route.Trips {
		visits = append(visits, trip.Visits...)
	}
	return visits
}
