package publish

import (
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// plan is the content of plan.json.
func (e *edition) plan() *schemas.Plan {
	plan := &schemas.Plan{
		Format: schemas.PlanFormat, Zone: e.Zone, PlanFigures: e.figures,
		Routes: make([]schemas.PlanRoute, len(e.Trucks)), Unserved: []schemas.PlanUnserved{}, Containers: e.containers(),
	}
	for r, truck := range e.Trucks {
		plan.Routes[r] = schemas.PlanRoute{Vehicle: truck.Name, Duration: schemas.Quantity(truck.Cost.Duration())}
		for _, trip := range truck.Trips {
			plan.Routes[r].Trips = append(plan.Routes[r].Trips, e.planTrip(trip))
		}
	}
	for _, l := range e.left {
		if l.Container == "" {
			plan.Unserved = append(plan.Unserved, schemas.PlanUnserved{Street: l.Street, Reason: l.Reason, Demand: l.Demand, Name: l.Name})
		}
	}
	return plan
}

func (e *edition) planTrip(trip timetable.Trip) schemas.PlanTrip {
	out := schemas.PlanTrip{Load: trip.Load, Steps: make([]schemas.PlanStep, len(trip.Steps))}
	if trip.To != model.Home {
		out.UnloadAt = &e.Sites[trip.To].Junction
	}
	for s, step := range trip.Steps {
		written := schemas.PlanStep{Street: step.Street.ID, Serve: step.Serves()}
		written.From, written.To = e.Ends(step.Arc)
		if written.From == written.To && !step.Street.OneWay {
			written.Direction = schemas.Forwards
			if step.Arc.IsBackwards() {
				written.Direction = schemas.Backwards
			}
		}
		if step.Serves() && e.Tasks[step.Task].Parts > 1 {
			written.Part = e.Tasks[step.Task].Part
		}
		out.Steps[s] = written
	}
	return out
}

// containers accounts for each row of the container file. One whose task is left shares that task's reason.
func (e *edition) containers() *schemas.PlanContainers {
	if len(e.Containers) == 0 {
		return nil
	}
	reasons := map[model.TaskID]string{}
	for _, l := range e.left {
		reasons[l.Task] = l.Reason
	}
	account := &schemas.PlanContainers{Total: len(e.Containers), Left: []schemas.PlanContainer{}}
	for _, c := range e.Containers {
		entry := schemas.PlanContainer{Container: c.ID, Reason: c.Status, Amount: c.Amount}
		if c.Task >= 0 {
			entry.Reason, entry.Street = reasons[model.TaskID(c.Task)], c.Street
		}
		if entry.Reason == "" {
			account.Collected++
		} else {
			account.Left = append(account.Left, entry)
		}
	}
	return account
}
