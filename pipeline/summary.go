package pipeline

import (
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/schemas"
)

// placedZone is a zone's summary at its place in the run's order.
type placedZone struct {
	place   [2]int
	summary schemas.ZoneSummary
}

func (r *Run) tally(change func(*schemas.JobCounts)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	change(&r.summary.Jobs)
}

// Report enters a zone in the run's summary, or replaces its entry. Zones are listed in the order of their sources,
// and then of their ranks in a source.
func (r *Run) Report(source, rank int, zone schemas.ZoneSummary) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	entry := placedZone{[2]int{source, rank}, zone}
	at, found := slices.BinarySearchFunc(r.zones, entry, func(a, b placedZone) int { return slices.Compare(a.place[:], b.place[:]) })
	if found {
		r.zones[at] = entry
	} else {
		r.zones = slices.Insert(r.zones, at, entry)
	}
}

// Summary is the state of the run so far.
func (r *Run) Summary() schemas.RunSummary {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	summary := r.summary
	summary.Seconds = timing.Seconds(time.Since(summary.Started))
	summary.Zones = make([]schemas.ZoneSummary, len(r.zones))
	for i := range r.zones {
		summary.Zones[i] = r.zones[i].summary
	}
	return summary
}
