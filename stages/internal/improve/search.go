package improve

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/solver/search"
	"github.com/recolha/recolha/stages/internal/stored"
)

func (p Params) isOnlyJob() bool { return p.Rounds*p.Jobs == 1 }
func (p Params) isFinal() bool   { return p.isOnlyJob() || p.Round == p.Rounds }

// variant names the job in the tables jobs and trips.
func (p Params) variant() string {
	switch {
	case p.Prepare:
		return Start
	case p.isFinal():
		return Search
	}
	return fmt.Sprintf("round %d job %d", p.Round+1, p.Job+1)
}

func (p Params) round(number int) search.Round {
	return search.Round{Number: number, Of: p.Rounds, Parts: p.Parts, Seed: p.Seed}
}

// searchJob is one job of the search.
type searchJob struct {
	Params
	job      *pipeline.Job
	pricer   *price.Pricer
	search   *search.Search
	budget   *budget
	facts    Facts
	progress []schemas.ProgressPoint
}

func runSearch(ctx context.Context, job *pipeline.Job, params Params) (Facts, error) {
	s := &searchJob{Params: params, job: job, budget: newBudget(ctx, job, params, time.Now())}
	var err error
	if s.pricer, err = stored.Pricer(job); err != nil {
		return Facts{}, err
	}
	previous, err := readPrevious(job.In(Previous), s.pricer.Zone)
	if err != nil {
		return Facts{}, err
	}
	s.search = search.New(s.pricer, search.Options{Previous: previous})
	plans, err := s.plansSoFar()
	if err != nil {
		return Facts{}, err
	}
	switch {
	case s.Prepare || s.Round == s.Rounds:
		err = s.writePlan(plans...)
	case s.Parts == 1:
		err = s.writePlan(s.search.Improve(plans, s.run(0, 1, s.note)))
	default:
		err = s.improveParts(s.search.Best(plans...))
	}
	if err != nil || len(s.progress) == 0 {
		return s.facts, err
	}
	return s.facts, pipeline.Write(job, schemas.Progress, s.progress)
}

// run is the job's next piece of search: on so large a share of the tasks that it has yet to search.
func (s *searchJob) run(part int, share float64, watch func(search.Progress)) search.Run {
	const spread = 1 << 20 // keeps the seeds of different jobs apart
	seed := ((s.Seed*spread+uint64(s.Round))*spread+uint64(s.Job))*spread*7 + s.Seed + uint64(part)
	earlier := s.facts.Moves
	return search.Run{Seed: seed, Pace: s.budget.pace(share, &s.facts), Warm: s.Round > 0, Watch: func(p search.Progress) {
		if s.facts.Moves = earlier + int64(p.Moves); watch != nil {
			watch(p)
		}
	}}
}

// note adds a point to the progress, if the cost has changed.
func (s *searchJob) note(p search.Progress) {
	point := schemas.ProgressPoint{
		Round: int32(s.Round + 1), Job: int32(s.Job + 1), Moves: int64(p.Moves), Cost: schemas.Quantity(p.Cost),
		Share: min(1, (float64(s.Round)+float64(p.Tick)/search.Ticks)/float64(s.Rounds)),
	}
	if s.Time > 0 {
		point.Seconds = new(point.Share * s.Time.Seconds() * float64(s.Rounds))
	}
	switch last := len(s.progress) - 1; {
	case last >= 0 && s.progress[last].Share == point.Share:
		s.progress[last] = point
	case last < 0 || s.progress[last].Cost != point.Cost || p.Tick == search.Ticks:
		s.progress = append(s.progress, point)
	}
}

// improveParts searches this job's share of the round's parts. The first job also stores the plan that they are of.
func (s *searchJob) improveParts(plan model.Plan) error {
	if s.Job == 0 {
		if err := s.writePlan(plan); err != nil {
			return err
		}
	}
	each := s.Parts / s.Jobs
	parts, waiting := s.search.Divide(plan, s.round(s.Round))[s.Job*each:][:each], 0
	for _, part := range parts {
		waiting += part.Tasks()
	}
	var pieces []search.Piece
	for i, part := range parts {
		share := float64(part.Tasks()) / float64(max(1, waiting))
		pieces, waiting = append(pieces, s.search.ImprovePart(part, s.run(i, share, nil))...), waiting-part.Tasks()
	}
	return writePieces(s.job, s.Params, pieces)
}

// writePlan stores the best of the plans. A search that was cut very short may end worse than it began, so the final
// job of a search in parts considers the starts too.
func (s *searchJob) writePlan(plans ...model.Plan) error {
	if s.isFinal() && s.Parts > 1 {
		starts, err := s.plans(Start)
		if err != nil {
			return err
		}
		plans = slices.Concat(plans, starts)
	}
	rows := stored.PlanRows(s.pricer, s.search.Best(plans...))
	for _, row := range rows {
		s.facts.Cost += row.Cost
	}
	last := search.Progress{Moves: int(s.facts.Moves), Cost: model.Time(s.facts.Cost)}
	if s.Parts == 1 { // the job ends with its plan; a job on parts begins with it
		last.Tick = search.Ticks
	}
	s.note(last)
	return stored.WriteTrips(s.job, "improve", s.variant(), rows)
}
