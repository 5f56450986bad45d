package publish

import (
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// recheck drives a stored plan through the very tables that it was published from, and makes sure that it claims no
// more than a certified bound. The certificates are checked with the jobs that wrote them.
func recheck(job *pipeline.Job) (pipeline.Findings, error) {
	found := pipeline.Findings{Output: schemas.PlanFile}
	zone, labels, err := readLabelled(job)
	if err != nil {
		return found, err
	}
	data, err := job.ReadFile(schemas.PlanFile)
	if err != nil {
		return found, err
	}
	plan, err := schemas.ReadPlan(data)
	if err != nil {
		return found, err
	}
	found.Checked, found.Faults = 1, Judge(plan, zone, labels).Faults
	proved, err := highestBound(job, plan.Cost.Service)
	if err == nil && plan.Bound != nil && plan.Bound.Value > proved.Value {
		found.Faults = append(found.Faults, fmt.Sprintf("it claims the bound %v, but only %v is certified", plan.Bound.Value, proved.Value))
	}
	return found, err
}
