// Package planfile lays a plan.json over a zone: it turns the file's ids into the solver's numbers, to verify the plan
// or to start from it.
package planfile

import (
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// reader hands out each of a zone's tasks to the first step that can mean it.
type reader struct {
	zone    *model.Zone
	labels  *stored.Labels
	streets map[string]model.StreetID
	tasks   [][]model.TaskID // by street
	taken   []bool           // by task
}

func newReader(zone *model.Zone, labels *stored.Labels) *reader {
	r := &reader{
		zone: zone, labels: labels, streets: make(map[string]model.StreetID, len(zone.Streets)),
		tasks: make([][]model.TaskID, len(zone.Streets)), taken: make([]bool, len(zone.Tasks)),
	}
	for id := range labels.Streets {
		r.streets[labels.Streets[id].ID] = model.StreetID(id)
	}
	for id, task := range zone.Tasks {
		r.tasks[task.Street] = append(r.tasks[task.Street], model.TaskID(id))
	}
	return r
}

// These stand for what the zone does not have, so that later steps and trips keep their numbers.
const (
	noArc  model.Arc    = -2
	noSite model.SiteID = -2
)

// site is where a trip ends.
func (r *reader) site(unloadAt *string) model.SiteID {
	if unloadAt == nil {
		return model.Home
	}
	if id := slices.IndexFunc(r.labels.Sites, func(site schemas.Place) bool { return site.Junction == *unloadAt }); id >= 0 {
		return model.SiteID(id)
	}
	return noSite
}

// arc reports false if the step's junctions are not its street's ends.
func (r *reader) arc(street model.StreetID, step schemas.PlanStep) (model.Arc, bool) {
	s := &r.labels.Streets[street]
	forwards, backwards := step.From == s.From && step.To == s.To, step.From == s.To && step.To == s.From
	if backwards && (!forwards || step.Direction == schemas.Backwards) {
		return street.Backwards(), true
	}
	return street.Forwards(), forwards
}

func visit(task model.TaskID, arc model.Arc) model.Visit {
	return stored.Visit(task, arc.IsBackwards())
}

// fits reports whether the task is still free, and can be served along the arc.
func (r *reader) fits(task model.TaskID, arc model.Arc) bool {
	return !r.taken[task] && r.zone.Allows(visit(task, arc))
}

// likeliest is the task that a serving step best describes, be it free or not; [model.Deadhead] if the street has none.
func (r *reader) likeliest(arc model.Arc, part int32) model.TaskID {
	best, bestScore := model.Deadhead, -1
	for _, task := range r.tasks[arc.Street()] {
		score := 0
		for _, holds := range []bool{
			r.zone.Allows(visit(task, arc)), !r.taken[task], r.labels.Tasks[task].Part == part,
			r.zone.Tasks[task].Directions != model.EitherWay, // this leaves the freer task to a later step
		} {
			score *= 2
			if holds {
				score++
			}
		}
		if score > bestScore {
			best, bestScore = task, score
		}
	}
	return best
}
