package feasibility_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/synthetic"
	"github.com/recolha/recolha/stages/internal/aggregate"
	"github.com/recolha/recolha/stages/internal/bound"
	"github.com/recolha/recolha/stages/internal/feasibility"
	"github.com/recolha/recolha/stages/internal/generate"
	"github.com/recolha/recolha/stages/internal/ingest"
	"github.com/recolha/recolha/stages/internal/paths"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

var heuristics = []struct{ name, generate, aggregate string }{
	{feasibility.H1, generate.Euler, aggregate.Sequential},
	{feasibility.H2, generate.Circuits, aggregate.Matching},
	{feasibility.H3, generate.Circuits, aggregate.Seeds},
}

// prepared holds what every heuristic starts from.
type prepared struct {
	*stagetest.Bench
	zone, paths stagetest.Outputs
}

func prepare(t testing.TB, z *model.Zone) prepared {
	p := prepared{Bench: stagetest.New(t)}
	p.zone = p.Make(func(job *pipeline.Job) error { return stagetest.WriteZone(job, z) })
	p.paths, _ = stagetest.Run(p.Bench, paths.Stage, paths.Params{}, p.zone)
	return p
}

func (p prepared) run(heuristic int) (generated, aggregated, feasible stagetest.Outputs) {
	h := heuristics[heuristic]
	flow, _ := stagetest.Run(p.Bench, bound.Stage, bound.Params{}, p.zone)
	generated, _ = stagetest.Run(p.Bench, generate.Stage, generate.Params{Variant: h.generate}, p.zone, p.paths, flow)
	aggregated, _ = stagetest.Run(p.Bench, aggregate.Stage, aggregate.Params{Variant: h.aggregate}, p.zone, p.paths, generated)
	feasible, _ = stagetest.Run(p.Bench, feasibility.Stage, feasibility.Params{Variant: h.name}, p.zone, p.paths, flow, aggregated)
	return generated, aggregated, feasible
}

func TestMergesLeadFromEachCircuitToItsTripInThePlan(t *testing.T) {
	z, err := synthetic.NewT2(50).Zone(3)
	require.NoError(t, err)
	p := prepare(t, z)
	for i, h := range heuristics {
		generated, aggregated, feasible := p.run(i)
		tasks := map[int32][]int32{}
		for _, trip := range stagetest.Rows(p.Bench, generated, schemas.Trips) {
			tasks[trip.Index] = trip.Tasks
		}
		merges := append(stagetest.Rows(p.Bench, aggregated, schemas.Merges), stagetest.Rows(p.Bench, feasible, schemas.Merges)...)
		require.NotEmpty(t, merges)
		for _, m := range merges {
			assert.True(t, m.Saving > 0 && m.Junction != "")
			tasks[m.Kept] = slices.Concat(tasks[m.Kept], tasks[m.Absorbed])
		}
		var cost schemas.Quantity
		for _, trip := range stagetest.Rows(p.Bench, feasible, schemas.Trips) {
			cost += trip.Cost
			assert.ElementsMatch(t, tasks[*trip.Origin], trip.Tasks, h.name)
		}

		gap := stagetest.Rows(p.Bench, feasible, schemas.Gaps)[0]
		assert.Equal(t, cost, gap.Cost)
		assert.InDelta(t, cost.Float()/gap.Bound.Float()-1, *gap.Gap, 1e-9)
		if assert.Equal(t, h.name == feasibility.H1, gap.WorstGap != nil) && gap.WorstGap != nil {
			assert.Less(t, *gap.Gap, *gap.WorstGap)
		}
	}
}

// BenchmarkHeuristics times bound, generate, aggregate and feasibility, with the reading and writing of their tables.
func BenchmarkHeuristics(b *testing.B) {
	for _, file := range [][2]string{{"lpr", "Lpr-a-05.txt"}, {"cen-if", "Cen-IF-b.dat"}, {"beijing", "Beijing-10.txt"}} {
		source := ingest.Sources([]string{testenv.Shared(b, "data", "benchmarks", file[0], file[1])}, ingest.Overrides{})[0]
		zones, err := ingest.Load(b.Context(), source)
		require.NoError(b, err)
		p := prepare(b, zones[0].Problem)
		for i, h := range heuristics {
			b.Run(source.Name+"/"+h.name, func(b *testing.B) {
				for b.Loop() {
					p.run(i)
				}
			})
		}
	}
}
