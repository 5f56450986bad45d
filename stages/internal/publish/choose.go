package publish

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/measure"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/page"
	"github.com/recolha/recolha/stages/internal/stored"
)

// candidate is a finished plan, with what it is ranked by.
type candidate struct {
	plan   model.Plan
	left   model.Amount
	uneven float64 // how far its spread is above the zone's balance
	stage  page.Stage
}

// choose picks the plan that leaves the least waste, then the fewest tasks, then best meets the balance, then costs
// least. It also returns the cost after each stage.
func choose(job *pipeline.Job, zone *model.Zone) (model.Plan, []page.Stage, error) {
	var stages []page.Stage
	for _, in := range job.Each(History) {
		rows, err := pipeline.Read(in, schemas.Trips)
		if err != nil {
			return model.Plan{}, nil, err
		}
		stages = withStage(stages, stageOf(rows))
	}
	var candidates []candidate
	for _, in := range job.Each(Candidate) {
		c, err := readCandidate(in, zone)
		if err != nil {
			return model.Plan{}, nil, err
		}
		candidates, stages = append(candidates, c), withStage(stages, c.stage)
	}
	if len(candidates) == 0 {
		return model.Plan{}, nil, errors.New("the job has no plan to publish")
	}
	best := slices.MinFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.left, b.left), len(a.plan.Unserved)-len(b.plan.Unserved),
			cmp.Compare(a.uneven, b.uneven), cmp.Compare(a.stage.Cost, b.stage.Cost))
	})
	best.stage.Published = true
	return best.plan, withStage(stages, best.stage), nil
}

func readCandidate(in *pipeline.Job, zone *model.Zone) (candidate, error) {
	rows, err := pipeline.Read(in, schemas.Trips)
	if err != nil {
		return candidate{}, err
	}
	c := candidate{stage: stageOf(rows)}
	if c.plan, err = stored.PlanFromRows(zone, rows); err != nil {
		return candidate{}, err
	}
	for _, task := range c.plan.Unserved {
		c.left += zone.Tasks[task].Demand
	}
	if zone.Fleet.Balance > 0 {
		c.uneven = max(0, measure.Spread(durations(zone, rows))-zone.Fleet.Balance)
	}
	return c, nil
}

func durations(zone *model.Zone, rows []schemas.Trip) []model.Time {
	var days []model.Time
	for i, row := range rows {
		if row.Unserved {
			continue
		}
		if i == 0 || row.Vehicle != rows[i-1].Vehicle {
			days = append(days, -zone.Fleet.VehicleCost)
		}
		days[len(days)-1] += model.Time(row.Cost)
	}
	return days
}

var stageNames = map[string]string{"generate": "Small trips", "aggregate": "Merged trips", "feasibility": "First plan", "improve": "Improved plan"}

func stageOf(rows []schemas.Trip) page.Stage {
	var stage page.Stage
	for _, row := range rows {
		stage.Cost += row.Cost
	}
	if len(rows) > 0 {
		stage.Name = cmp.Or(stageNames[rows[0].Stage], rows[0].Stage)
		if rows[0].Stage == "feasibility" {
			stage.Name += ", " + strings.ToUpper(rows[0].Variant)
		}
	}
	return stage
}

// withStage keeps one entry for each name: the published one, or else the cheapest.
func withStage(stages []page.Stage, stage page.Stage) []page.Stage {
	i := slices.IndexFunc(stages, func(s page.Stage) bool { return s.Name == stage.Name })
	switch {
	case stage.Name == "":
	case i < 0:
		stages = append(stages, stage)
	case stage.Published || stage.Cost < stages[i].Cost:
		stages[i] = stage
	}
	return stages
}
