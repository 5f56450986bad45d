package bound

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/solver/cuts"
)

// budget is the work and the time that the cut bound may take.
type budget struct {
	ctx   context.Context
	work  int64
	began time.Time
	limit time.Duration // zero: none

	replaying bool
	stops     []int // the questions, counted from one, to which the clock said no
}

func newBudget(ctx context.Context, job *pipeline.Job, p Params, tasks int, began time.Time) *budget {
	b := &budget{ctx: ctx, work: math.MaxInt64, began: began, limit: p.Time}
	if p.Effort == 0 && p.Time == 0 {
		p.Effort = 1
	}
	if p.Effort > 0 {
		b.work = int64(min(1<<62, p.Effort*cuts.DefaultWorkPerTask*float64(tasks)))
	}
	recorded, replaying := pipeline.Recorded[Facts](job)
	b.stops, b.replaying = recorded.Stops, replaying
	return b
}

// handover is the share of the job's time that is kept for storing its result.
const handover = 0.02

// start returns the pace of a search that begins now. Checking the proof repeats the search's set-up, and storing it
// takes about as long as reading the zone did, so it keeps that much time back.
func (b *budget) start() cuts.Pace {
	started, byWork := time.Now(), cuts.ByWork(b.work)
	var deadline time.Time
	asked := 0
	return func(done, more int64) bool {
		switch asked++; {
		case b.ctx.Err() != nil || !byWork(done, more):
			return false
		case b.replaying || b.limit == 0:
			return !slices.Contains(b.stops, asked)
		case deadline.IsZero():
			deadline = b.began.Add(b.limit - time.Duration(handover*float64(b.limit)) - 2*time.Since(b.began))
		}
		expected := time.Duration(float64(time.Since(started)) * float64(more) / float64(max(1, done)))
		if time.Until(deadline) < expected {
			b.stops = append(b.stops, asked)
			return false
		}
		return true
	}
}
