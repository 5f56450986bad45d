package publish

import (
	"fmt"
	"strings"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
	"github.com/recolha/recolha/stages/internal/stored"
)

// listLeft gives the tasks that the plan leaves, then what was left out before planning.
func listLeft(pricer *price.Pricer, labels *stored.Labels, unserved []model.TaskID) []timetable.Left {
	left := make([]timetable.Left, 0, len(unserved)+len(labels.Omissions))
	for _, id := range unserved {
		task := labels.Tasks[id]
		left = append(left, timetable.Left{Task: id, Omission: schemas.Omission{
			Street: task.Street, Name: labels.Streets[task.StreetIndex].Name, Reason: whyLeft(pricer, id), Demand: task.Demand, Listed: task.Listed,
		}})
	}
	for _, omission := range labels.Omissions {
		left = append(left, timetable.Left{Task: model.Deadhead, Omission: omission})
	}
	return left
}

// whyLeft asks whether one more truck, sent for this task alone, would be home in time.
func whyLeft(pricer *price.Pricer, task model.TaskID) string {
	_, alone := pricer.Split([]model.Visit{task.Forwards()})
	if shift := pricer.Zone.Fleet.Shift; shift > 0 && alone > shift {
		return schemas.ReasonShift
	}
	return schemas.ReasonFleet
}

// warn tells what the plan itself falls short of. Ingest warns of what it left out.
func (e *edition) warn(job *pipeline.Job) {
	for _, cause := range []struct{ reason, text string }{
		{schemas.ReasonFleet, "the fleet is too small; add a truck or lengthen the shift"},
		{schemas.ReasonShift, "no truck can serve that and be home within a shift; lengthen the shift"},
	} {
		var streets []string
		var waste schemas.Quantity
		for _, l := range e.left {
			if l.Reason == cause.reason {
				streets, waste = append(streets, l.Street), waste+l.Demand
			}
		}
		if len(streets) > 0 {
			job.Warn("%d of %d tasks left unserved, holding %s (%s): %s", len(streets), len(e.Tasks),
				strings.TrimSpace(waste.String()+" "+e.Fleet.AmountUnit), someStreets(streets), cause.text)
		}
	}
	if aim, spread := e.Fleet.Balance, e.figures.Spread; aim > 0 && spread != nil && *spread > aim {
		job.Warn("the longest route is %.1f%% above the shortest, which misses the balance of %.1f%%", 100**spread, 100*aim)
	}
}

func someStreets(ids []string) string {
	const named = 5
	if len(ids) == 1 {
		return fmt.Sprintf("street %q", ids[0])
	}
	quoted := make([]string, min(len(ids), named))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%q", ids[i])
	}
	if len(ids) > named {
		quoted = append(quoted, "more in "+schemas.PlanFile)
	}
	return "streets " + strings.Join(quoted, ", ")
}
