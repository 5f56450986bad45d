package search

// Workload is what the division of a zone's search depends on.
type Workload struct {
	Tasks   int
	Timed   bool    // a shift or a balance limits the routes
	Work    float64 // in all; see [Budget]
	Workers int     // that the division should keep busy; with zero, it only bounds the memory
}

// Division says into how many parts to cut the zone, and in how many rounds. One part, in one round, is the whole zone.
//
// Parts cost little in quality while trips can be dealt out freely, and they suit the cache. Timed trips must stay with
// their routes, which are few and sprawl, so there parts are a last resort and as large as the work pays for.
func (w Workload) Division() (parts, rounds int) {
	perTask := w.Work / float64(max(1, w.Tasks))
	affordable := max(smallestPart, int(min(float64(largestMatrix), perTask/workPerEntry)))
	size, whole := min(affordable, quickPart), min(affordable, quickWhole)
	if w.Timed {
		size, whole = min(affordable, largestMatrix*2/3), affordable
	}
	if parts = 1; w.Tasks > whole {
		parts = max(2, (w.Tasks+size-1)/size)
	}
	if !w.Timed {
		parts = max(parts, min(w.Workers, w.Tasks/smallestPart))
	}
	if parts == 1 {
		return 1, 1
	}
	return parts, int(min(mostRounds, max(2, perTask/roundWorkPerTask)))
}
