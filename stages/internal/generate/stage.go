// Package generate is the stage that makes first trips from the bound's multigraph.
package generate

import (
	"context"
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/generation"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

const name = "generate"

// Stage reads the zone's tables, paths and multigraph, and writes trips.
var Stage = pipeline.Stage[Params, Facts]{Name: name, Version: 1, Run: run}

// The variants.
const (
	Euler    = "euler"    // cuts Euler tours (GSCE)
	Circuits = "circuits" // peels off small circuits (GSProc)
)

// Params chooses the method.
type Params struct {
	Variant string `json:"variant"`
}

// Facts counts the trips.
type Facts struct {
	Trips int `json:"trips"`
}

func run(_ context.Context, job *pipeline.Job, params Params) (Facts, error) {
	pricer, err := stored.Pricer(job)
	if err != nil {
		return Facts{}, err
	}
	graph, err := stored.Multigraph(job, pricer.Zone)
	if err != nil {
		return Facts{}, err
	}
	var trips []model.Trip
	switch params.Variant {
	case Euler:
		trips = generation.Euler(pricer, graph)
	case Circuits:
		trips = generation.Circuits(pricer, graph)
	default:
		return Facts{}, fmt.Errorf("%s has no variant %q", name, params.Variant)
	}
	return Facts{len(trips)}, stored.WriteLooseTrips(job, name, params.Variant, pricer, aggregation.Number(trips))
}
