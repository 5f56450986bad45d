package publish

import (
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/planfile"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Verdict is what driving a plan.json showed.
type Verdict struct {
	Faults     []string         // none for a valid plan
	Cost       schemas.PlanCost // as driven, whatever the file says
	Waste      schemas.PlanWaste
	Vehicles   int
	Incomplete bool // as in [Facts]
}

// Judge drives any plan through a zone.
func Judge(plan *schemas.Plan, zone *model.Zone, labels *stored.Labels) Verdict {
	report, faults := planfile.Verify(plan, zone, labels)
	return Verdict{
		Faults: faults, Cost: planfile.Cost(report.Cost), Waste: account(zone, labels, report), Vehicles: len(plan.Routes),
		Incomplete: len(plan.Unserved) > omittedStreets(labels) || labels.LeavesListedWaste() || report.Left > 0,
	}
}

func omittedStreets(labels *stored.Labels) (n int) {
	for _, o := range labels.Omissions {
		if o.Container == "" {
			n++
		}
	}
	return n
}
