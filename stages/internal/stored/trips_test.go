package stored_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/stages/internal/stagetest"
	"github.com/recolha/recolha/stages/internal/stored"
)

func TestAPlanComesBackFromItsTripsUnchanged(t *testing.T) {
	task := model.Task{Directions: model.EitherWay, Demand: 4, Service: 5}
	zone := &model.Zone{
		Network: model.Network{Junctions: 2, Streets: []model.Street{{From: 0, To: 1, Travel: 3}}},
		Sites:   []model.Site{{At: 1, Unload: 9}}, Tasks: []model.Task{task, task, task, task},
		Fleet: model.Fleet{Capacity: 10, VehicleCost: 100},
	}
	want := model.Plan{Unserved: []model.TaskID{1, 3}, Routes: []model.Route{
		{Trips: []model.Trip{{From: model.Home, Visits: []model.Visit{0, 5}}, {To: model.Home}}},
		{Trips: []model.Trip{{From: model.Home}, {To: model.Home}}},
	}}
	pricer := price.New(zone, paths.Contract(paths.NewGraph(&zone.Network)))
	bench := stagetest.New(t)
	tables := bench.Make(func(job *pipeline.Job) error { return stagetest.WriteZone(job, zone) })
	out := bench.Make(func(job *pipeline.Job) error { return stored.WritePlan(job, "improve", "sam", pricer, want) }, tables)

	rows := stagetest.Rows(bench, out, schemas.Trips)
	plan, err := stored.PlanFromRows(zone, rows)
	require.NoError(t, err)
	assert.Equal(t, want, plan)
	var cost schemas.Quantity
	for _, row := range rows {
		cost += row.Cost
	}
	assert.EqualValues(t, pricer.Plan(want), cost)
	assert.Equal(t, []string{"improve", "sam", "1", "0", "1"}, []string{rows[0].Stage, rows[0].Variant, rows[0].Vehicle, rows[0].From, rows[0].To})

	zone.Tasks = zone.Tasks[:2]
	_, err = stored.PlanFromRows(zone, rows)
	assert.ErrorContains(t, err, "a task that the zone lacks")
}
