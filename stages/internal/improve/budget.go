package improve

import (
	"context"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/search"
)

// budget shares out a job's work and time among its parts.
type budget struct {
	ctx      context.Context
	work     int64     // left; zero from the start: no limit
	deadline time.Time // zero: none
	recorded [][]int   // in a replay
}

// handover is the share of a job's time that is kept for storing its result and starting the next job.
const handover = 0.015

func newBudget(ctx context.Context, job *pipeline.Job, p Params, began time.Time) *budget {
	b := &budget{ctx: ctx, work: p.Work}
	if p.Time > 0 {
		b.deadline = began.Add(p.Time - time.Duration(handover*float64(p.Time)))
	}
	if facts, replaying := pipeline.Recorded[Facts](job); replaying {
		b.recorded = facts.Sweeps
	}
	return b
}

// pace spends a share of what is left. If the clock has a say, it notes the sweeps in the facts.
func (b *budget) pace(share float64, facts *Facts) search.Pace {
	var own search.Budget
	if b.work > 0 {
		own.Work = max(1, int64(share*float64(b.work)))
		b.work = max(1, b.work-own.Work)
	}
	if b.deadline.IsZero() {
		return own.Pace(b.ctx)
	}
	own.Deadline = time.Now().Add(time.Duration(share * float64(time.Until(b.deadline))))
	pace, part := own.Pace(b.ctx), len(facts.Sweeps)
	if part < len(b.recorded) {
		pace = &replay{ctx: b.ctx, sweeps: b.recorded[part]}
	}
	facts.Sweeps = append(facts.Sweeps, nil)
	return recorder{pace, facts, part}
}

// recorder counts a pace's answers by tick, for a replay.
type recorder struct {
	search.Pace
	facts *Facts
	part  int
}

func (r recorder) Advance(work int) int {
	tick, sweeps := r.Pace.Advance(work), &r.facts.Sweeps[r.part]
	for len(*sweeps) <= tick {
		*sweeps = append(*sweeps, 0)
	}
	(*sweeps)[tick]++
	return tick
}

// replay answers as a recorded pace did.
type replay struct {
	ctx        context.Context
	sweeps     []int // by tick: how many answers named it
	tick, used int
}

func (r *replay) Advance(int) int {
	for ; r.tick < len(r.sweeps) && r.ctx.Err() == nil; r.tick, r.used = r.tick+1, 0 {
		if r.used < r.sweeps[r.tick] {
			r.used++
			return r.tick
		}
	}
	return search.Ticks
}
