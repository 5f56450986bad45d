package publish_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

// BenchmarkPublish times the whole stage, storage included, on square grids with geometry and a truck for every 200
// tasks. The time for each step driven should not grow with the zone.
func BenchmarkPublish(b *testing.B) {
	for _, side := range []int{3, 21, 66} {
		b.Run(fmt.Sprintf("tasks=%d", 2*side*(side-1)), func(b *testing.B) {
			f := grid(b, side)
			tasks := make([]model.TaskID, len(f.zone.Tasks))
			for i := range tasks {
				tasks[i] = model.TaskID(i)
			}
			inputs := []stagetest.Outputs{f.tables(), f.candidate("h1", f.planOf(slices.Collect(slices.Chunk(tasks, 200))...))}
			var out stagetest.Outputs
			for b.Loop() {
				out, _ = stagetest.Run(f.bench, publish.Stage, f.params, inputs...)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(stagetest.Rows(f.bench, out, schemas.Steps))), "µs/step")
		})
	}
}

func grid(b *testing.B, side int) *fixture {
	zone := &model.Zone{Network: model.Network{Junctions: side * side}, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: 100 * unit}}
	for from := range zone.Junctions {
		for _, to := range []int{from + 1, from + side} {
			if to < zone.Junctions && (to%side != 0 || to == from+side) {
				zone.Tasks = append(zone.Tasks, model.Task{Street: model.StreetID(len(zone.Streets)), Directions: model.EitherWay, Demand: unit, Service: 60 * unit})
				zone.Streets = append(zone.Streets, model.Street{From: model.Junction(from), To: model.Junction(to), Travel: model.Time(10*unit + from%7)})
			}
		}
	}
	f := &fixture{b, stagetest.New(b), zone, stagetest.PlainLabels(zone), publish.Params{Zone: "grid"}}
	at := func(j int32) orb.Point { return orb.Point{float64(int(j)%side) / 1000, float64(int(j)/side) / 1000} }
	for i := range f.labels.Streets {
		s := &f.labels.Streets[i]
		s.Name, s.Geometry = "Street "+s.ID, wkb.MustMarshal(orb.LineString{at(s.FromIndex), at(s.ToIndex)})
	}
	return f
}
