// Package improve is the stage that makes the heuristics' plans cheaper: by the search, or by the thesis's SAM.
package improve

import (
	"context"
	"fmt"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// Stage reads a zone's tables and paths, and the trips of each plan labelled [Start]. [Request] asks for the jobs of a
// whole search; the last of them writes the final plan to trips.
var Stage = pipeline.Stage[Params, Facts]{Name: "improve", Version: 1, Run: run}

// The labels of a job's inputs.
const (
	// Start labels the trips of a plan to improve.
	Start = "start"
	// Previous labels the last published plan.json, together with the zone's labels.
	Previous = "previous"

	// reached labels the trips that the round before ended with, or, for parts, began with.
	reached = "reached"
	// improved labels the pieces of the round before.
	improved = "improved"
)

// The values of [Params.Method].
const (
	Search = "search"
	SAM    = "sam" // the thesis's exchanges; one job, with no other parameter
)

// Params describe one job of one round. The job after the last round only chooses the final plan.
type Params struct {
	Method string `json:"method"`
	Seed   uint64 `json:"seed,omitempty"`

	// Prepare marks the job before the first round of parts, which only chooses the plan to divide.
	Prepare bool `json:"prepare,omitempty"`

	Round  int `json:"round,omitempty"` // from zero
	Rounds int `json:"rounds,omitempty"`
	Job    int `json:"job,omitempty"` // from zero
	Jobs   int `json:"jobs,omitempty"`
	Parts  int `json:"parts,omitempty"` // into which the zone is divided; one: each job searches all of it

	// The job ends when either of these is spent; zero is no limit.
	Work int64         `json:"work,omitempty"`
	Time time.Duration `json:"time,omitempty"`
}

// Facts say what a job reached, and how much work it did.
type Facts struct {
	Cost  schemas.Quantity `json:"cost"` // of the plan in its trips, if it wrote one
	Moves int64            `json:"moves"`
	// Sweeps lets a replay repeat a job that ran by the clock: for each of its parts, the sweeps in each tick.
	Sweeps [][]int `json:"sweeps,omitempty"`
}

func run(ctx context.Context, job *pipeline.Job, params Params) (Facts, error) {
	switch params.Method {
	case Search:
		return runSearch(ctx, job, params)
	case SAM:
		return runSAM(job)
	default:
		return Facts{}, fmt.Errorf("there is no improvement called %q", params.Method)
	}
}
