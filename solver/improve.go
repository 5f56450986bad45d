package solver

import (
	"context"
	"time"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/search"
)

// improve searches from the starts, and from a plan of the search's own.
func (p *problem) improve(ctx context.Context, starts []model.Plan, o Options) (model.Plan, error) {
	s, tasks := search.New(p.pricer, search.Options{}), len(p.ids)
	starts = s.Starts(starts...)
	b := o.begin(search.DefaultWork(tasks))
	timed := p.pricer.Zone.Fleet.Shift > 0 || p.pricer.Zone.Fleet.Balance > 0
	parts, rounds := search.Workload{Tasks: tasks, Timed: timed, Work: min(b.work, float64(b.time))}.Division()
	if parts == 1 {
		return s.Improve(starts, search.Run{Seed: o.Seed, Pace: b.pace(ctx, 0, 1)}), ctx.Err()
	}

	start := s.Best(starts...)
	plan, seed := start, o.Seed*uint64(parts*rounds)
	for number := 0; number < rounds && time.Now().Before(b.at(1)); number++ { // a round without time would still make its matrices
		round, done := search.Round{Number: number, Of: rounds, Parts: parts, Seed: o.Seed}, 0
		share := func() float64 { return (float64(number) + float64(done)/float64(tasks)) / float64(rounds) }
		var pieces []search.Piece
		for _, part := range s.Divide(plan, round) {
			from := share()
			done, seed = done+part.Tasks(), seed+1
			pieces = append(pieces, s.ImprovePart(part, search.Run{Seed: seed, Pace: b.pace(ctx, from, share())})...)
			if err := ctx.Err(); err != nil {
				return model.Plan{}, err
			}
		}
		plan = s.Combine(plan, round, pieces)
	}
	return s.Best(plan, start), nil // a search that is cut very short may end worse than it began
}

// pace spends the budget from one share of it to another.
func (b budget) pace(ctx context.Context, from, to float64) search.Pace {
	return search.Budget{Work: max(1, int64((to-from)*b.work)), Deadline: b.at(to)}.Pace(ctx)
}
