package publish

import (
	"fmt"
	"strings"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// highestBound is the highest of the certified bounds and the service time, which every plan takes.
func highestBound(job *pipeline.Job, service schemas.Quantity) (schemas.Bound, error) {
	best := schemas.Bound{Method: "service", Value: service}
	for _, in := range job.Each(Bound) {
		rows, err := pipeline.Read(in, schemas.Bounds)
		if err != nil {
			return best, err
		}
		for _, row := range rows {
			if row.Certified && (row.Value > best.Value || row.Value == best.Value && !best.Certified) {
				best = row
			}
		}
	}
	return best, nil
}

// planBound compares a checked plan with the highest bound. One above its cost shows a fault in the certificate.
func planBound(job *pipeline.Job, cost schemas.PlanCost) (*schemas.PlanBound, error) {
	best, err := highestBound(job, cost.Service)
	if err != nil {
		return nil, err
	}
	if best.Value > cost.Total {
		return nil, fmt.Errorf("the bound %s, %v, is above the cost %v of a valid plan, so neither is published", best.Method, best.Value, cost.Total)
	}
	if strings.HasPrefix(best.Method, "lb") {
		best.Method = "flow"
	}
	return &schemas.PlanBound{
		Value: best.Value, Method: best.Method, Optimal: best.Value == cost.Total,
		Gap: gap(cost.Total, best.Value), GapWithoutService: gap(cost.Total-cost.Service, best.Value-cost.Service),
	}, nil
}
