package stored

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// WritePlan stores a plan in the table trips. The job must have the zone's tables.
func WritePlan(job *pipeline.Job, stage, variant string, pricer *price.Pricer, plan model.Plan) error {
	return WriteTrips(job, stage, variant, PlanRows(pricer, plan))
}

// PlanRows gives a plan's rows for [WriteTrips]: its trips, truck by truck, then any unserved tasks.
func PlanRows(pricer *price.Pricer, plan model.Plan) []schemas.Trip {
	var rows []schemas.Trip
	for r, route := range plan.Routes {
		for t, trip := range route.Trips {
			row := tripRow(pricer, trip)
			row.Vehicle = strconv.Itoa(r + 1)
			if t == 0 {
				row.Cost += schemas.Quantity(pricer.Zone.Fleet.VehicleCost)
			}
			rows = append(rows, row)
		}
	}
	if len(plan.Unserved) > 0 {
		left := schemas.Trip{FromSite: int32(model.Home), ToSite: int32(model.Home), Unserved: true}
		for _, task := range plan.Unserved {
			left.Tasks, left.Backwards = append(left.Tasks, int32(task)), append(left.Backwards, false)
		}
		rows = append(rows, left)
	}
	return rows
}

func tripRow(pricer *price.Pricer, trip model.Trip) schemas.Trip {
	row := schemas.Trip{
		FromSite: int32(trip.From), ToSite: int32(trip.To),
		Load: schemas.Quantity(pricer.Zone.Load(trip.Visits)), Cost: schemas.Quantity(pricer.Trip(trip)),
	}
	row.Tasks, row.Backwards = VisitColumns(trip.Visits)
	return row
}

// WriteTrips numbers the rows, names their stage, variant and ends, and stores them.
func WriteTrips(job *pipeline.Job, stage, variant string, rows []schemas.Trip) error {
	places, err := pipeline.Read(job, schemas.Places) // the depot, then the sites
	if err != nil {
		return err
	}
	for i := range rows {
		row := &rows[i]
		row.Stage, row.Variant, row.Index = stage, variant, int32(i)
		if !row.Unserved {
			row.From, row.To = places[row.FromSite+1].Junction, places[row.ToSite+1].Junction
		}
	}
	return pipeline.Write(job, schemas.Trips, rows)
}

// Plan reads the plan in the view's table trips.
func Plan(job *pipeline.Job, zone *model.Zone) (model.Plan, error) {
	rows, err := pipeline.Read(job, schemas.Trips)
	if err != nil {
		return model.Plan{}, err
	}
	return PlanFromRows(zone, rows)
}

// PlanFromRows is the inverse of [PlanRows].
func PlanFromRows(zone *model.Zone, rows []schemas.Trip) (model.Plan, error) {
	var plan model.Plan
	for i, row := range rows {
		trip, err := tripFromRow(zone, row)
		switch {
		case err != nil:
			return model.Plan{}, err
		case row.Unserved:
			for _, v := range trip.Visits {
				plan.Unserved = append(plan.Unserved, v.Task())
			}
			continue
		case row.Vehicle == "":
			return model.Plan{}, errors.New("the stored trips have no trucks yet, so they are not a plan")
		case i == 0 || row.Vehicle != rows[i-1].Vehicle:
			plan.Routes = append(plan.Routes, model.Route{})
		}
		route := &plan.Routes[len(plan.Routes)-1]
		route.Trips = append(route.Trips, trip)
	}
	return plan, nil
}

func tripFromRow(zone *model.Zone, row schemas.Trip) (model.Trip, error) {
	trip := model.Trip{From: model.SiteID(row.FromSite), To: model.SiteID(row.ToSite)}
	unknown := func(task int32) bool { return task < 0 || int(task) >= len(zone.Tasks) }
	if min(trip.From, trip.To) < model.Home || int(max(trip.From, trip.To)) >= len(zone.Sites) ||
		len(row.Tasks) != len(row.Backwards) || slices.ContainsFunc(row.Tasks, unknown) {
		return trip, fmt.Errorf("the stored trip %d of %s has a site or a task that the zone lacks", row.Index, row.Stage)
	}
	trip.Visits = Visits(row.Tasks, row.Backwards)
	return trip, nil
}
