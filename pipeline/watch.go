package pipeline

import (
	"context"
	"fmt"
	"time"

	"github.com/recolha/recolha/pipeline/internal/timing"
)

// recordPeriod is how often a live run rewrites its summary, and looks whether it waits in vain.
const recordPeriod = time.Second

func (r *Run) watch(ctx context.Context) {
	warned := map[string]time.Time{}
	var rested time.Time
	timing.Every(ctx, recordPeriod, func() {
		if !r.broker.Embedded && r.broker.Conn.IsConnected() {
			r.warnOfWaits(warned)
		}
		summary := r.Summary()
		r.metrics.Follow(summary)
		if start := time.Now(); start.After(rested) {
			_ = r.archive.WriteSummary(summary, false) // Finish reports a fault that lasts
			rested = start.Add(50 * time.Since(start)) // so a summary that grows with the night takes a fixed share of it
		}
	})
}

// warnOfWaits names the stages that have jobs but no worker, each at most twice a minute.
func (r *Run) warnOfWaits(warned map[string]time.Time) {
	var waiting []string
	for _, lane := range r.coordinator.Awaited() {
		count, other := r.roster.Workers(lane)
		if count > 0 {
			continue
		}
		stage, cure := lane.Stage(), "start one with: recolha worker --nats URL"
		if other != "" {
			cure = fmt.Sprintf("those present are incompatible: they take %s, and this run needs %s; use one version of Recolha and one --store", other, lane)
		} else if err := r.roster.CheckFormats(); err != nil {
			cure = err.Error()
		}
		if waiting = append(waiting, stage); time.Since(warned[stage]) > 30*time.Second {
			warned[stage] = time.Now()
			r.log.Warn().Str("stage", stage).Msgf("waiting for a worker that takes %s jobs; %s", stage, cure)
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.summary.Waiting = waiting
}
