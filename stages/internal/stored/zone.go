package stored

import (
	"fmt"
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
)

// ZoneTables names the tables that [Zone] reads.
var ZoneTables = slices.Concat(NetworkTables, []string{schemas.Tasks.Name, schemas.Places.Name, schemas.Fleets.Name})

// Zone reads a valid zone. Its tasks are those that a truck can serve, in the directions in which it can.
func Zone(job *pipeline.Job) (*model.Zone, error) {
	network, err := Network(job)
	if err != nil {
		return nil, err
	}
	var labels Labels
	if err := labels.readProblem(job); err != nil {
		return nil, err
	}
	zone := labels.Zone(network)
	if err := zone.Validate(); err != nil {
		return nil, fmt.Errorf("the stored zone is not valid: %w", err)
	}
	return zone, nil
}

// directionWords is indexed by [model.Directions].
var directionWords = []string{"", schemas.Forwards, schemas.Backwards, schemas.EitherWay}

// DirectionWord is how the table tasks spells the directions.
func DirectionWord(d model.Directions) string { return directionWords[d] }

// Zone is the problem that the labels pose on the network.
func (l *Labels) Zone(network *model.Network) *model.Zone {
	f := l.Fleet
	zone := &model.Zone{Network: *network, Depot: model.Junction(l.Depot.JunctionIndex), Fleet: model.Fleet{
		Capacity: model.Amount(f.Capacity), Vehicles: int(f.Vehicles), UseAll: f.UseAll, Shift: model.Time(f.Shift),
		ReturnsLoaded: f.ReturnsLoaded, VehicleCost: model.Time(f.VehicleCost), Balance: f.Balance, Compactness: f.Compactness,
	}}
	for _, site := range l.Sites {
		zone.Sites = append(zone.Sites, model.Site{At: model.Junction(site.JunctionIndex), Unload: model.Time(site.Unload)})
	}
	for _, t := range l.Tasks {
		zone.Tasks = append(zone.Tasks, model.Task{
			Street: model.StreetID(t.StreetIndex), Directions: model.Directions(max(0, slices.Index(directionWords, t.Directions))),
			Demand: model.Amount(t.Demand), Service: model.Time(t.Service),
		})
	}
	return zone
}
