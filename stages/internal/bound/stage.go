// Package bound is the stage that finds what every complete plan of a zone must cost at the least, and proves it.
package bound

import (
	"context"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Stage reads the zone's tables and writes bounds. A row is certified only once its certificate has passed the check
// that an audit repeats.
//
// For the flow bounds it also reads streets, and writes flow_certificates and multigraph. For the cut bound it also
// reads the flow job's outputs, labelled [Flow], and any trips labelled [Plan]; it writes cut_certificates, cuts and
// flow_certificates.
var Stage = pipeline.Stage[Params, Facts]{Name: "bound", Version: 1, Run: run, Check: check}

// The labels of the cut bound's inputs.
const (
	// Flow labels the outputs of the job of the flow bounds, which the cut bound is never below.
	Flow = "flow"
	// Plan labels the trips of a plan, which suggest cuts.
	Plan = "plan"
)

// Params choose the bound. The zero value asks for the flow bounds, which have no settings.
type Params struct {
	Cuts bool `json:"cuts,omitempty"`
	// Effort is the cut bound's work, as a multiple of the default. Zero means the default, or no limit if Time is set.
	Effort float64 `json:"effort,omitempty"`
	// Time is the most wall time for the job; zero is no limit.
	Time time.Duration `json:"time,omitempty"`
}

// Facts gives the highest certified bound.
type Facts struct {
	Method string           `json:"method"`
	Value  schemas.Quantity `json:"value"`
	// Stops lets a replay repeat a job that ran by the clock: the steps, counted from one, that the clock ruled out.
	Stops []int `json:"stops,omitempty"`
}

func run(ctx context.Context, job *pipeline.Job, params Params) (Facts, error) {
	began := time.Now()
	zone, err := stored.Zone(job)
	if err != nil {
		return Facts{}, err
	}
	if params.Cuts {
		return runCuts(job, zone, newBudget(ctx, job, params, len(zone.Tasks), began))
	}
	return runFlows(job, zone)
}

// highest is the first of the highest certified bounds.
func highest(rows []schemas.Bound) (best schemas.Bound) {
	for _, row := range rows {
		if row.Certified && (!best.Certified || row.Value > best.Value) {
			best = row
		}
	}
	return best
}
