package solver

import (
	"context"
	"time"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/search"
)

// improve searches from the starts, and from a plan of the search's own.
func (p *problem) improve(ctx context.Context, starts []model.Plan, o Options) (model.Plan, error) {
	s, tasks := search.New(p.pricer, nil), len(p.ids)
	starts = append(starts, s.Nearest())
	b := o.begin(search.DefaultWorkPerTask * float64(tasks))
	parts, rounds := division(tasks, min(b.work, float64(b.time)))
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

// division says into how many parts a zone is cut, so that each has a matrix of bounded size, and how often the work
// pays for cutting it anew.
func division(tasks int, work float64) (parts, rounds int) {
	const largestWhole, largestPart, roundWorkPerTask, mostRounds = 2600, 2000, 5e5, 24
	if tasks <= largestWhole {
		return 1, 1
	}
	return (tasks + largestPart - 1) / largestPart, int(min(mostRounds, max(2, work/float64(tasks)/roundWorkPerTask)))
}

// pace spends the budget from one share of it to another.
func (b budget) pace(ctx context.Context, from, to float64) search.Pace {
	return &pace{ctx, search.ByWork{Budget: max(1, int64((to-from)*b.work))}, search.ByClock{Deadline: b.at(to)}}
}

// pace follows the work or the clock, whichever is further on, and ends with the context.
type pace struct {
	ctx   context.Context
	work  search.ByWork
	clock search.ByClock
}

func (p *pace) Advance(work int) int {
	if p.ctx.Err() != nil {
		return search.Ticks
	}
	return max(p.work.Advance(work), p.clock.Advance(work))
}
