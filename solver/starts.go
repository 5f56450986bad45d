package solver

import (
	"context"
	"fmt"

	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/feasibility"
	"github.com/recolha/recolha/solver/generation"
	"github.com/recolha/recolha/solver/model"
)

// starts gives the plans of the thesis's heuristics H1, H2 and H3.
func (p *problem) starts(ctx context.Context) ([]model.Plan, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	tours := aggregation.Number(generation.Euler(p.pricer, p.multigraph))
	circuits := aggregation.Number(generation.Circuits(p.pricer, p.multigraph))
	h1, _ := aggregation.Sequential(p.pricer, tours)
	h2, _ := aggregation.Matching(p.pricer, circuits)
	h3, _ := aggregation.Seeds(p.pricer, circuits, aggregation.DefaultSeeding())

	var plans []model.Plan
	for _, trips := range [][]aggregation.Trip{h1, h2, h3} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		result, err := feasibility.Plan(p.pricer, trips)
		if err != nil {
			return nil, badInput(fmt.Errorf("every truck must go out, but %w; lengthen the shift, or clear UseAll", err))
		}
		plans = append(plans, result.Plan)
	}
	return plans, nil
}
