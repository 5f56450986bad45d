package stored

import (
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// WriteLooseTrips stores trips that have no trucks yet.
func WriteLooseTrips(job *pipeline.Job, stage, variant string, pricer *price.Pricer, trips []aggregation.Trip) error {
	rows := make([]schemas.Trip, len(trips))
	for i, trip := range trips {
		rows[i] = tripRow(pricer, trip.Trip)
		rows[i].Origin = new(int32(trip.Origin))
	}
	return WriteTrips(job, stage, variant, rows)
}

// LooseTrips reads what [WriteLooseTrips] stored.
func LooseTrips(job *pipeline.Job, zone *model.Zone) ([]aggregation.Trip, error) {
	rows, err := pipeline.Read(job, schemas.Trips)
	if err != nil {
		return nil, err
	}
	trips := make([]aggregation.Trip, len(rows))
	for i, row := range rows {
		if row.Origin == nil || len(row.Tasks) == 0 {
			return nil, errors.New("the stored trips are not those of generate or aggregate")
		}
		if trips[i].Trip, err = tripFromRow(zone, row); err != nil {
			return nil, err
		}
		trips[i].Origin = int(*row.Origin)
	}
	return trips, nil
}
