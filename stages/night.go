package stages

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// night is one run's work on all its zones.
type night struct {
	run     *pipeline.Run
	options Options
	refusal error // of the options, and so of every zone
	zones   int   // that can be planned
	former  func() map[string][]string

	mutex sync.Mutex
	files map[string]func() (schemas.Artifact, error) // by path: many zones may name one map
}

// Plan plans the sources' zones and publishes their plans. What becomes of each is in the run's summary: one zone's
// failure touches no other. If the context ends, the unfinished ones stay pending.
func Plan(ctx context.Context, run *pipeline.Run, sources []Source, options Options) {
	options, refusal := options.complete()
	n := &night{run: run, options: options, refusal: refusal, files: map[string]func() (schemas.Artifact, error){}}
	n.former = sync.OnceValue(func() map[string][]string { return recall(run.Dir()) })
	zones := n.read(ctx, sources)
	n.zones = len(zones)
	// The largest start first, so that none of them is left to finish alone.
	slices.SortStableFunc(zones, func(a, b *zoneRun) int { return cmp.Compare(b.tasks, a.tasks) })
	if options.Deadline.IsZero() {
		n.inParallel(len(zones), func(i int) { zones[i].end(ctx, zones[i].plan(ctx)) })
	} else {
		n.planByDeadline(ctx, zones)
	}
}

// inParallel keeps enough zones in hand to occupy the workers, who may come and go, and no more: so memory does not
// grow with the night, and plans appear one after another rather than all at the end.
func (n *night) inParallel(count int, do func(i int)) {
	const fewest, perWorker = 4, 2
	done := make(chan struct{})
	for next, running := 0, 0; next < count || running > 0; {
		if next < count && (running < fewest || running < perWorker*n.run.Capacity()) {
			go func(i int) { do(i); done <- struct{}{} }(next)
			next, running = next+1, running+1
			continue
		}
		select {
		case <-done:
			running--
		case <-time.After(time.Second):
		}
	}
}
