package publish

import (
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// steps is the content of the table steps.
func (e *edition) steps() []schemas.Step {
	rows := make([]schemas.Step, 0, e.CountSteps())
	for _, truck := range e.Trucks {
		rows = append(rows, e.truckSteps(truck)...)
	}
	for i := range rows {
		row := &rows[i]
		row.Cost = row.Service + row.Deadhead + row.Turns + row.Unload + row.Vehicles
	}
	return rows
}

// truckSteps puts the costs that belong to no street on the nearest one, so that sums over the rows miss nothing.
func (e *edition) truckSteps(truck timetable.Truck) []schemas.Step {
	var rows []schemas.Step
	var beforeLeaving schemas.Quantity
	for t, trip := range truck.Trips {
		for s := range trip.Steps {
			rows = append(rows, e.stepRow(truck.Name, t, &trip.Steps[s]))
		}
		switch {
		case len(rows) == 0:
			beforeLeaving += trip.Unload
		case trip.To != model.Home:
			rows[len(rows)-1].Unload += trip.Unload
			rows[len(rows)-1].UnloadAt = e.Sites[trip.To].Junction
		}
	}
	if len(rows) == 0 {
		depot := e.Depot.Junction
		rows = []schemas.Step{{Vehicle: truck.Name, Trip: 1, Seq: 1, StreetIndex: -1, From: depot, To: depot, Task: -1, UnloadAt: depot}}
	}
	rows[0].Unload += beforeLeaving
	rows[0].Vehicles = schemas.Quantity(truck.Cost.Vehicles)
	return rows
}

func (e *edition) stepRow(vehicle string, trip int, step *timetable.Step) schemas.Step {
	street := step.Street
	row := schemas.Step{
		Vehicle: vehicle, Trip: int32(trip + 1), Seq: int32(step.Seq), Street: street.ID, StreetIndex: street.Index, Name: street.Name,
		Serve: step.Serves(), Task: int32(step.Task), Start: step.Start, Service: schemas.Quantity(step.Cost.Service),
		Deadhead: schemas.Quantity(step.Cost.Deadhead), Turns: schemas.Quantity(step.Cost.Turns),
		Demand: step.Pickup, Load: step.Load, Length: street.Length,
	}
	row.From, row.To = e.Ends(step.Arc)
	switch {
	case e.Lines == nil:
	case step.Arc.IsBackwards():
		row.Geometry = wkb.MustMarshal(e.Course(step.Arc))
	default:
		row.Geometry = street.Geometry
	}
	return row
}
