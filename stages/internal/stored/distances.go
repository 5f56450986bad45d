package stored

import (
	"sync"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

// Pricer reads a zone and its distances.
func Pricer(job *pipeline.Job) (*price.Pricer, error) {
	zone, err := Zone(job)
	if err != nil {
		return nil, err
	}
	distances, err := Distances(job, &zone.Network)
	if err != nil {
		return nil, err
	}
	return price.New(zone, distances), nil
}

// WriteDistances stores distances in the table paths, and returns the number of its rows.
func WriteDistances(job *pipeline.Job, d *paths.Distances) (int, error) {
	var rows []schemas.Path
	for s := range d.Shortcuts() {
		rows = append(rows, schemas.Path{
			FromState: int32(s.From), ToState: int32(s.To), ViaState: int32(s.Via),
			FromIndex: int32(d.Junction(s.From)), ToIndex: int32(d.Junction(s.To)),
			Distance: schemas.Quantity(s.Time), Rising: s.Rising,
		})
	}
	return len(rows), pipeline.Write(job, schemas.Paths, rows)
}

// Distances reads the distances of the view's network.
func Distances(job *pipeline.Job, network *model.Network) (*paths.Distances, error) {
	key := distancesKey{junctions: network.Junctions}
	for i, name := range [...]string{schemas.Network.Name, schemas.Turns.Name, schemas.Paths.Name} {
		input, err := job.Input(name)
		if err != nil {
			return nil, err
		}
		key.tables[i] = input.Digest
	}
	lastDistances.Lock()
	known, distances := lastDistances.key, lastDistances.distances
	lastDistances.Unlock()
	if known != key {
		var err error
		if distances, err = readDistances(job, *network); err != nil {
			return nil, err
		}
		lastDistances.Lock()
		lastDistances.key, lastDistances.distances = key, distances
		lastDistances.Unlock()
	}
	return distances.Fork(), nil
}

// lastDistances spares a worker decoding the same hierarchy for each of a zone's jobs, and for each area of a map.
var lastDistances struct {
	sync.Mutex
	key       distancesKey
	distances *paths.Distances
}

type distancesKey struct {
	tables    [3]schemas.Digest
	junctions int
}

func readDistances(job *pipeline.Job, network model.Network) (*paths.Distances, error) {
	rows, err := pipeline.Read(job, schemas.Paths)
	if err != nil {
		return nil, err
	}
	return paths.Restore(paths.NewGraph(&network), func(yield func(paths.Shortcut) bool) {
		for _, row := range rows {
			if !yield(paths.Shortcut{
				From: paths.State(row.FromState), To: paths.State(row.ToState), Via: paths.State(row.ViaState),
				Time: model.Time(row.Distance), Rising: row.Rising,
			}) {
				return
			}
		}
	})
}
