package improve

import (
	"cmp"
	"errors"
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/exchange"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// runSAM makes the thesis's exchanges in every start, and keeps the plan that leaves the least and then costs the least.
func runSAM(job *pipeline.Job) (Facts, error) {
	pricer, err := stored.Pricer(job)
	if err != nil {
		return Facts{}, err
	}
	var plans []model.Plan
	for _, start := range job.Each(Start) {
		plan, err := stored.Plan(start, pricer.Zone)
		if err != nil {
			return Facts{}, err
		}
		plans = append(plans, exchange.Improve(pricer, plan))
	}
	if len(plans) == 0 {
		return Facts{}, errors.New("there is no plan to improve")
	}
	left := func(plan model.Plan) (waste model.Amount) {
		for _, task := range plan.Unserved {
			waste += pricer.Zone.Tasks[task].Demand
		}
		return waste
	}
	best := slices.MinFunc(plans, func(a, b model.Plan) int {
		return cmp.Or(cmp.Compare(left(a), left(b)), len(a.Unserved)-len(b.Unserved), cmp.Compare(pricer.Plan(a), pricer.Plan(b)))
	})
	return Facts{Cost: schemas.Quantity(pricer.Plan(best))}, stored.WritePlan(job, "improve", SAM, pricer, best)
}
