package stored_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stagetest"
	"github.com/recolha/recolha/stages/internal/stored"
)

func TestAZoneComesBackFromItsTablesUnchanged(t *testing.T) {
	want := &model.Zone{
		Network: model.Network{
			Junctions: 3,
			Streets:   []model.Street{{From: 0, To: 1, Travel: 1500}, {From: 1, To: 2, OneWay: true, Travel: 2}, {From: 2, To: 0, Travel: 3}},
			Turns: model.TurnRules{
				UTurnsOnlyAtDeadEnds: true, Penalties: []model.TurnPenalty{{From: 0, Onto: 2, Time: 7}}, Bans: [][]model.Arc{{2, 4, 0}},
			},
		},
		Depot: 1, Sites: []model.Site{{At: 2, Unload: 9}, {At: 0}},
		Tasks: []model.Task{
			{Street: 0, Directions: model.EitherWay, Demand: 4, Service: 5}, {Street: 0, Directions: model.EitherWay, Demand: 3},
			{Street: 2, Directions: model.Backwards, Demand: 1, Service: 6},
		},
		Fleet: model.Fleet{Capacity: 10, Vehicles: 2, UseAll: true, Shift: 9000, ReturnsLoaded: true, VehicleCost: 8, Balance: 0.1, Compactness: 0.5},
	}
	bench := stagetest.New(t)
	bench.Make(func(job *pipeline.Job) error {
		zone, err := stored.Zone(job)
		require.NoError(t, err)
		assert.Equal(t, want, zone)

		labels, err := stored.ReadLabels(job)
		require.NoError(t, err)
		from, to := labels.Ends(5)
		assert.Equal(t, []string{"0", "2", "1"}, []string{from, to, labels.Place(model.Home).Junction})
		assert.Equal(t, []int32{2, 2, 1}, []int32{labels.Tasks[1].Part, labels.Tasks[1].Parts, labels.Tasks[2].Parts})
		assert.False(t, labels.HasGeometry())
		return nil
	}, bench.Make(func(job *pipeline.Job) error { return stagetest.WriteZone(job, want) }))
}
