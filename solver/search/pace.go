package search

import (
	"context"
	"time"
)

// Ticks is the number of steps in which a search sees its budget pass. It sees nothing finer, and so the number of
// sweeps in each tick is enough to repeat a search that ran by the clock.
const Ticks = 200

// Pace tells a search how much of its budget is spent.
type Pace interface {
	// Advance is told the work of one sweep, and returns the ticks passed so far. At [Ticks] the search ends.
	Advance(work int) int
}

// DefaultWork is the work that a zone of so many tasks gets at the default effort.
func DefaultWork(tasks int) float64 { return defaultWorkPerTask * float64(tasks) }

// Budget limits a search by work, by the clock, or by whichever is spent first. A limit that is zero is none; with
// neither, the search ends at once.
type Budget struct {
	// Work is counted alike on every machine. A unit takes about a nanosecond.
	Work     int64
	Deadline time.Time
}

// Pace spends the budget from now on, and ends with the context.
func (b Budget) Pace(ctx context.Context) Pace { return &spending{Budget: b, ctx: ctx} }

type spending struct {
	Budget
	ctx   context.Context
	spent int64
	began time.Time // of the first sweep: setting up is no part of the cooling
}

func (s *spending) Advance(work int) int {
	if s.ctx.Err() != nil {
		return Ticks
	}
	share := 1.0
	if s.spent += int64(work); s.Work > 0 {
		share = float64(s.spent) / float64(s.Work)
	} else if !s.Deadline.IsZero() {
		share = 0
	}
	if !s.Deadline.IsZero() {
		share = max(share, s.timeSpent(time.Now()))
	}
	return int(min(1, share) * Ticks)
}

func (s *spending) timeSpent(now time.Time) float64 {
	if s.began.IsZero() {
		s.began = now
	}
	if !now.Before(s.Deadline) {
		return 1
	}
	return now.Sub(s.began).Seconds() / s.Deadline.Sub(s.began).Seconds()
}
