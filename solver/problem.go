package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

// problem is a caller's zone, narrowed to what the steps expect: the tasks that can be served, in the directions in
// which they can.
type problem struct {
	given  *model.Zone
	ids    []model.TaskID // by task of the narrowed zone: its id in the given one
	pricer *price.Pricer  // of the narrowed zone

	flows      []bounds.Bound // likewise
	multigraph bounds.Multigraph

	unreachable []model.TaskID // of the given zone
}

func newProblem(given *model.Zone) (*problem, error) {
	p, zone := &problem{given: given}, *given
	graph := paths.NewGraph(&zone.Network)
	servable := graph.Servable(zone.Depot, zone.Sites, zone.Fleet.ReturnsLoaded)
	zone.Tasks = nil
	for id, task := range given.Tasks {
		if task.Directions &= servable[task.Street]; task.Directions == 0 {
			p.unreachable = append(p.unreachable, model.TaskID(id))
		} else {
			zone.Tasks, p.ids = append(zone.Tasks, task), append(p.ids, model.TaskID(id))
		}
	}
	if p.pricer = price.New(&zone, paths.Contract(graph)); p.pricer.Hop(model.Home, model.Home) >= model.Unreachable {
		return nil, badInput(errors.New("no truck can drive from the depot to a site and back; check the one-way streets and the turn rules"))
	}
	p.flows, p.multigraph = bounds.Flows(&zone)
	return p, nil
}

// widened is the narrowed zone with every direction that its tasks were given, and whether that adds any.
func (p *problem) widened() (*model.Zone, bool) {
	zone := *p.pricer.Zone
	zone.Tasks = make([]model.Task, len(p.ids))
	for i, id := range p.ids {
		zone.Tasks[i] = p.given.Tasks[id]
	}
	return &zone, !slices.Equal(zone.Tasks, p.pricer.Zone.Tasks)
}

// steps lists a trip's streets, with the given zone's ids for its tasks.
func (p *problem) steps(trip model.Trip) []model.Step {
	steps := p.pricer.Steps(trip)
	for i, step := range steps {
		if step.Task != model.Deadhead {
			steps[i].Task = p.ids[step.Task]
		}
	}
	return steps
}

// drive writes out a plan of the narrowed zone, and checks it against the given one. The costs are the checker's.
func (p *problem) drive(found model.Plan) (*Plan, error) {
	driven, unserved := check.Expand(model.Plan{Routes: found.Routes}, p.steps), p.unserved(found)
	for _, left := range unserved {
		driven.Unserved = append(driven.Unserved, left.Task)
	}
	report := check.Drive(p.given, driven)
	if err := report.Err(); err != nil {
		return nil, fmt.Errorf("the plan failed its check, which is a fault of the solver: %w", err)
	}

	plan := &Plan{Unserved: unserved, Cost: report.Cost}
	for r, route := range driven.Routes {
		trips := make([]Trip, len(route.Trips))
		for t, trip := range route.Trips {
			checked := report.Routes[r].Trips[t]
			trips[t] = Trip{Steps: trip.Steps, To: trip.To, Load: checked.Load, Cost: checked.Cost}
		}
		plan.Routes = append(plan.Routes, Route{Trips: trips, Cost: report.Routes[r].Cost})
	}
	return plan, nil
}

// unserved lists, for the given zone, the tasks that are unreachable or that the plan leaves.
func (p *problem) unserved(found model.Plan) []Unserved {
	var all []Unserved
	for _, task := range p.unreachable {
		all = append(all, Unserved{Task: task, Reason: Unreachable})
	}
	for _, task := range found.Unserved {
		left := Unserved{Task: p.ids[task], Reason: FleetTooSmall}
		if _, alone := p.pricer.Split([]model.Visit{task.Forwards()}); p.given.Fleet.Shift > 0 && alone > p.given.Fleet.Shift {
			left.Reason = TooLongForShift
		}
		all = append(all, left)
	}
	slices.SortFunc(all, func(a, b Unserved) int { return cmp.Compare(a.Task, b.Task) })
	return all
}
