// Package aggregate is the stage that merges generated trips.
package aggregate

import (
	"context"
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/stages/internal/stored"
)

const name = "aggregate"

// Stage reads the zone's tables, streets, paths and the trips of generate, and writes trips and merges.
var Stage = pipeline.Stage[Params, Facts]{Name: name, Version: 1, Run: run}

// The variants.
const (
	Sequential = "sequential" // end to end, in order (AgSeq)
	Matching   = "matching"   // neighbours, in pairs (AgE)
	Seeds      = "seeds"      // neighbours, around far trips (AgS)
)

// Params chooses the method.
type Params struct {
	Variant string `json:"variant"`
	// Shortfall and Spacing are the zone keys of those names under [seeds], for that variant alone. Nil: the default.
	Shortfall *int `json:"shortfall,omitempty"`
	Spacing   *int `json:"spacing,omitempty"`
}

func (p Params) seeding() aggregation.Seeding {
	seeding := aggregation.DefaultSeeding()
	if p.Shortfall != nil {
		seeding.Shortfall = *p.Shortfall
	}
	if p.Spacing != nil {
		seeding.Spacing = *p.Spacing
	}
	return seeding
}

// Facts counts the trips that are left, and the merges.
type Facts struct {
	Trips  int `json:"trips"`
	Merges int `json:"merges"`
}

func run(_ context.Context, job *pipeline.Job, params Params) (Facts, error) {
	pricer, err := stored.Pricer(job)
	if err != nil {
		return Facts{}, err
	}
	trips, err := stored.LooseTrips(job, pricer.Zone)
	if err != nil {
		return Facts{}, err
	}
	var merges []aggregation.Merge
	switch params.Variant {
	case Sequential:
		trips, merges = aggregation.Sequential(pricer, trips)
	case Matching:
		trips, merges = aggregation.Matching(pricer, trips)
	case Seeds:
		trips, merges = aggregation.Seeds(pricer, trips, params.seeding())
	default:
		return Facts{}, fmt.Errorf("%s has no variant %q", name, params.Variant)
	}
	if err := stored.WriteLooseTrips(job, name, params.Variant, pricer, trips); err != nil {
		return Facts{}, err
	}
	return Facts{len(trips), len(merges)}, stored.WriteMerges(job, name, params.Variant, pricer.Zone, merges)
}
