package search

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// drain charges for the loads of the lightest trips, if the others have room to replace them.
//
// A trip costs its unloading and its drives from and to the sites until its very last task has gone, so no move of a
// few tasks sees the gain in closing it. Spread over the trip's load, that cost pays each task for leaving, and more as
// the trip gets lighter. This is dynamic slope scaling (Kim and Pardalos, 1999).
func (d *draft) drain() {
	wasted := model.Amount(packingLoss * d.meanDemand * float64(len(d.trips)-len(d.routes)))
	surplus := min(mostDrained, int((d.room-wasted)/d.capacity))
	if surplus <= 0 {
		return
	}
	loaded := d.scratch[0][:0]
	for _, t := range d.trips {
		if t.load > 0 && (d.isSite(t.from()) || d.isSite(t.to())) {
			loaded = append(loaded, t)
		}
	}
	d.scratch[0] = loaded
	slices.SortStableFunc(loaded, func(a, b *trip) int { return cmp.Compare(a.load, b.load) })
	for _, t := range loaded[:min(surplus, len(loaded))] {
		t.perLoad = drainRate * float64(t.time-d.core(t)) / max(float64(t.load), d.meanDemand)
	}
}
