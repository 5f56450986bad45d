package stages

import (
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/stages/internal/improve"
	"github.com/recolha/recolha/stages/internal/stored"
)

// budget is what a zone's search and its cut bound may use.
type budget struct {
	Effort    float64       `json:"effort"`
	Time      time.Duration `json:"time"`
	Workers   int           `json:"workers"` // that share the time
	BoundTime time.Duration `json:"bound_time"`
	First     bool          `json:"-"` // all that is wanted is a valid plan, soon
}

// fullBudget gives a search by the clock its share of the workers: a night of many zones needs no zone to fan out.
func (z *zoneRun) fullBudget() (b budget, err error) {
	b = budget{Effort: z.options.Effort, Time: z.options.Time}
	// The cut bound may take as long again, but leaves a little, so that a short run ends within twice its time.
	b.BoundTime = b.Time - min(b.Time/2, time.Second)
	if b.Time > 0 && z.options.Improve == ImproveSearch {
		share := func() int { return max(1, z.graph.Workers(improve.Stage.Name)/z.zones) }
		b.Workers, err = pipeline.Question[int]{
			Name: "workers", Params: []any{b.Time, z.options.Seed}, Inputs: []pipeline.Inputs{z.tables.Named(stored.ZoneTables...)},
		}.Decide(z.graph, share)
	}
	return b, err
}
