// Package timing runs work beside the caller, and words how long it took.
package timing

import (
	"context"
	"time"
)

// Every calls a function once a period, until the context ends.
func Every(ctx context.Context, period time.Duration, do func()) {
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			do()
		case <-ctx.Done():
			return
		}
	}
}

// Background runs a function until stop is called, which waits a while for it to return.
func Background(patience time.Duration, run func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		run(ctx)
	}()
	return func() {
		cancel()
		select {
		case <-done:
		case <-time.After(patience):
		}
	}
}

// Seconds is a wall time as summaries and logs give it: to the millisecond, and so in few digits.
func Seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }
