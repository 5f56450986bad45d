package check

import "github.com/recolha/recolha/solver/model"

// Drive follows the plan through the zone. It takes any plan, and goes on past a fault so as to list them all.
// A zone that is not valid is the one fault of an otherwise empty report.
func Drive(zone *model.Zone, plan Plan) Report {
	if err := zone.Validate(); err != nil {
		return Report{Faults: []Fault{{Rule: invalidZone, route: nowhere, cause: err}}}
	}
	d := driver{zone: zone, turns: newTurns(&zone.Network), served: make([]bool, len(zone.Tasks))}
	report := Report{Routes: make([]RouteReport, len(plan.Routes))}
	for r, route := range plan.Routes {
		d.route = r
		report.Routes[r] = d.driveRoute(route)
		report.Cost = report.Cost.Plus(report.Routes[r].Cost)
	}
	d.route, d.trip, d.step = nowhere, nowhere, nowhere
	report.Left = d.accountForTasks(plan.Unserved)
	d.countTrucks(len(plan.Routes))
	report.Faults = d.faults
	return report
}

type driver struct {
	zone   *model.Zone
	turns  turns
	served []bool
	faults []Fault

	route, trip, step int
	at                model.Junction
	spent             model.Time // by all routes so far
}

func (d *driver) note(f Fault) {
	if d.spent < model.Unreachable {
		f.route, f.trip, f.step = d.route, d.trip, d.step
		d.faults = append(d.faults, f)
	}
}

// spend guards the sums: a valid zone bounds the cost of a sensible plan, but not of an edited one.
func (d *driver) spend(cost model.Cost) model.Cost {
	if d.spent+cost.Total() >= model.Unreachable {
		d.note(Fault{Rule: overflow})
		d.spent = model.Unreachable
		return model.Cost{}
	}
	d.spent += cost.Total()
	return cost
}

func (d *driver) driveRoute(route Route) RouteReport {
	fleet := d.zone.Fleet
	d.at, d.trip, d.step = d.zone.Depot, nowhere, nowhere
	report := RouteReport{Cost: d.spend(model.Cost{Vehicles: fleet.VehicleCost}), Trips: make([]TripReport, len(route.Trips))}
	var onBoard model.Amount
	unloaded := false
	for t, trip := range route.Trips {
		d.trip = t
		report.Trips[t] = d.driveTrip(trip)
		report.Cost = report.Cost.Plus(report.Trips[t].Cost)
		switch {
		case trip.To != model.Home:
			unloaded = true
		case t < len(route.Trips)-1:
			d.note(Fault{Rule: earlyHome})
		default:
			onBoard = report.Trips[t].Load
		}
	}
	d.trip = nowhere
	if d.at != d.zone.Depot {
		d.note(Fault{Rule: notAtDepot, at: d.at, want: d.zone.Depot})
	}
	if !unloaded {
		d.note(Fault{Rule: noUnloading})
	}
	if onBoard > 0 && !fleet.ReturnsLoaded {
		d.note(Fault{Rule: loadedHome, have: int64(onBoard)})
	}
	if duration := report.Cost.Duration(); fleet.Shift > 0 && duration > fleet.Shift {
		d.note(Fault{Rule: overShift, have: int64(duration), limit: int64(fleet.Shift)})
	}
	return report
}

func (d *driver) driveTrip(trip Trip) TripReport {
	report := TripReport{Steps: make([]model.Cost, len(trip.Steps))}
	for s, step := range trip.Steps {
		d.step = s
		if !d.knows(step) {
			d.note(Fault{Rule: UnknownID})
			continue
		}
		cost := model.Cost{Turns: d.enter(trip.Steps[:s+1])}
		if step.Task == model.Deadhead {
			cost.Deadhead = d.zone.Travel(step.Arc)
		} else {
			cost.Service = d.zone.Tasks[step.Task].Service
			report.Load += d.serve(step)
		}
		report.Steps[s] = d.spend(cost)
		report.Cost = report.Cost.Plus(report.Steps[s])
	}
	d.step = nowhere
	if capacity := d.zone.Fleet.Capacity; report.Load > capacity {
		d.note(Fault{Rule: overload, have: int64(report.Load), limit: int64(capacity)})
	}
	report.Cost = report.Cost.Plus(d.unload(trip.To))
	return report
}

func (d *driver) knows(step model.Step) bool {
	return step.Arc >= 0 && int(step.Arc.Street()) < len(d.zone.Streets) &&
		step.Task >= model.Deadhead && int(step.Task) < len(d.zone.Tasks)
}

// enter drives the last of a trip's steps so far, and returns the penalty for turning onto it.
func (d *driver) enter(steps []model.Step) model.Time {
	arc := steps[len(steps)-1].Arc
	street, tail := arc.Street(), d.zone.Tail(arc)
	if tail != d.at {
		d.note(Fault{Rule: jump, street: street, at: d.at, want: tail})
	}
	if !d.zone.Drivable(arc) {
		d.note(Fault{Rule: oneWay, street: street})
	}
	d.at = d.zone.Head(arc)
	if len(steps) == 1 {
		return 0
	}
	from := steps[len(steps)-2].Arc
	if d.turns.forbidsUTurn(from, arc) {
		d.note(Fault{Rule: uTurn, street: street, at: tail})
	}
	if ban := d.turns.completed(steps); ban != nil {
		d.note(Fault{Rule: bannedTurn, street: street, ban: ban})
	}
	return d.turns.penalty(from, arc)
}

// serve returns the waste that the step picks up: none where an earlier step took it.
func (d *driver) serve(step model.Step) model.Amount {
	task, street := d.zone.Tasks[step.Task], step.Arc.Street()
	direction := model.Forwards
	if step.Arc.IsBackwards() {
		direction = model.Backwards
	}
	switch {
	case task.Street != street:
		d.note(Fault{Rule: wrongStreet, street: street})
	case task.Directions&direction == 0 && d.zone.Drivable(step.Arc):
		d.note(Fault{Rule: wrongKerb, street: street})
	}
	if d.served[step.Task] {
		d.note(Fault{Rule: servedTwice, street: street})
		return 0
	}
	d.served[step.Task] = true
	return task.Demand
}

func (d *driver) unload(id model.SiteID) model.Cost {
	if id == model.Home {
		return model.Cost{}
	}
	if id < 0 || int(id) >= len(d.zone.Sites) {
		d.note(Fault{Rule: UnknownID})
		return model.Cost{}
	}
	site := d.zone.Sites[id]
	if site.At != d.at {
		d.note(Fault{Rule: notAtSite, at: d.at, want: site.At})
	}
	return d.spend(model.Cost{Unload: site.Unload})
}

// accountForTasks returns the waste that no route collected.
func (d *driver) accountForTasks(unserved []model.TaskID) model.Amount {
	listed := make([]bool, len(d.zone.Tasks))
	for _, id := range unserved {
		if id < 0 || int(id) >= len(listed) {
			d.note(Fault{Rule: UnknownID})
			continue
		}
		if listed[id] || d.served[id] {
			d.note(Fault{Rule: listedWrong, street: d.zone.Tasks[id].Street})
		}
		listed[id] = true
	}
	var left model.Amount
	for id, task := range d.zone.Tasks {
		if d.served[id] {
			continue
		}
		left += task.Demand
		if !listed[id] {
			d.note(Fault{Rule: missed, street: task.Street})
		}
	}
	return left
}

func (d *driver) countTrucks(used int) {
	switch fleet := d.zone.Fleet; {
	case fleet.Vehicles > 0 && used > fleet.Vehicles:
		d.note(Fault{Rule: fleetSize, have: int64(used), limit: int64(fleet.Vehicles)})
	case fleet.UseAll && used < fleet.Vehicles:
		d.note(Fault{Rule: idleTrucks, have: int64(used), limit: int64(fleet.Vehicles)})
	}
}
