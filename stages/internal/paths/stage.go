// Package paths is the stage that stores a network's shortest ways.
package paths

import (
	"context"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Stage reads the tables network and turns, and writes paths. It sees no demand, depot or site, so zones on one map
// share its job, and new weights keep its result.
var Stage = pipeline.Stage[Params, Facts]{Name: "paths", Version: 1, Run: run}

// Params is empty: the distances are exact.
type Params struct{}

// Facts give the size of the stored hierarchy.
type Facts struct {
	States    int `json:"states"`
	Shortcuts int `json:"shortcuts"`
}

func run(_ context.Context, job *pipeline.Job, _ Params) (Facts, error) {
	network, err := stored.Network(job)
	if err != nil {
		return Facts{}, err
	}
	distances := paths.Contract(paths.NewGraph(network))
	shortcuts, err := stored.WriteDistances(job, distances)
	return Facts{States: distances.States(), Shortcuts: shortcuts}, err
}
