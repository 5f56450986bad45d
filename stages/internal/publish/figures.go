package publish

import (
	"math"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/measure"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/planfile"
	"github.com/recolha/recolha/stages/internal/stored"
)

func (e *edition) sumUp(zone *model.Zone, plan model.Plan, report check.Report) schemas.PlanFigures {
	durations := make([]model.Time, len(report.Routes))
	for r, route := range report.Routes {
		durations[r] = route.Cost.Duration()
	}
	return schemas.PlanFigures{
		Units: schemas.PlanUnits{Time: e.Fleet.TimeUnit, Amount: e.Fleet.AmountUnit}, Cost: planfile.Cost(report.Cost), Waste: account(zone, e.Labels, report),
		Spread: share(measure.Spread(durations)), Overlap: *share(measure.Overlap(zone, plan)),
	}
}

func account(zone *model.Zone, labels *stored.Labels, report check.Report) schemas.PlanWaste {
	waste := schemas.PlanWaste{Collected: schemas.Quantity(zone.Demand() - report.Left), Left: schemas.Quantity(report.Left)}
	for _, o := range labels.Omissions {
		waste.Left += o.Demand
	}
	waste.Total = waste.Collected + waste.Left
	return waste
}

// share rounds a ratio to six decimals. It is nil for an infinite one, which JSON cannot hold.
func share(ratio float64) *float64 {
	if math.IsInf(ratio, 0) {
		return nil
	}
	return new(math.Round(ratio*1e6) / 1e6)
}

func gap(cost, bound schemas.Quantity) *float64 {
	if cost == bound {
		return share(0)
	}
	return share(float64(cost-bound) / float64(bound))
}
