package search

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

// warmBench is a search under way on a random zone, with every kind of wish in some of them.
func warmBench(seed uint64) *workbench {
	zone, r := tiny.Zone(seed, tiny.Options{Tasks: 30}), rand.New(rand.NewPCG(seed, 0))
	zone.Fleet.Balance, zone.Fleet.Compactness = 0.1*float64(r.IntN(2)), float64(r.IntN(2))
	var previous []model.Route
	if r.IntN(2) == 0 {
		previous = make([]model.Route, 3)
		for task := range model.TaskID(len(zone.Tasks)) {
			route := &previous[r.IntN(3)]
			route.Trips = append(route.Trips, model.Trip{Visits: []model.Visit{task.Forwards()}})
		}
	}
	s := New(price.New(zone, paths.Contract(paths.NewGraph(&zone.Network))), Options{Previous: previous})
	part := s.whole(s.complete(s.withIdleTrucks(model.Plan{})))
	if part.Tasks() == 0 {
		return nil
	}
	w := newWorkbench(s, part, Run{Seed: seed, Pace: Budget{Work: 1 << 60}.Pace(context.Background())})
	w.begin(w.layOut(part.plan, part.trucks))
	w.annealFor(3, 0)
	w.cool(0, 0, 0)
	w.temperature *= 3
	return w
}

// requireTrueBooks compares the books with a recount, and reports whether they differ from those before.
func requireTrueBooks(t *testing.T, w *workbench, before books, seed uint64) bool {
	t.Helper()
	booked, imbalance := w.books, 0
	windows := map[*route]window{}
	for _, r := range w.routes {
		windows[r] = r.window
	}
	w.recount()
	for _, r := range w.routes { // recounting moves the window; moves price against the one they saw
		r.window = windows[r]
		imbalance += r.miss(r.time)
	}
	w.imbalance = imbalance
	require.InDelta(t, w.extra, booked.extra, 1e-3+1e-9*w.extra, "seed %d", seed)
	require.InDelta(t, w.drained, booked.drained, 1e-3+1e-9*w.drained, "seed %d", seed)
	booked.extra, booked.drained = w.extra, w.drained
	require.Equal(t, w.books, booked, "seed %d", seed)
	return booked.cost != before.cost
}

func TestEveryMoveBooksItsExactPrice(t *testing.T) {
	moves := map[string]func(*workbench){
		"ruin and recreate": func(w *workbench) {
			w.ruiner.read()
			w.ruiner.step(int32(w.below(w.tasks)))
			w.ruiner.write()
		},
		"splices": func(w *workbench) {
			w.splicer.read()
			for range 30 {
				w.splicer.step(int32(w.below(w.tasks)))
			}
		},
		"long links": func(w *workbench) {
			w.splicer.read()
			w.splicer.scanLongLinks()
		},
		"regrouping": func(w *workbench) { w.regroup() },
	}
	for name, move := range moves {
		t.Run(name, func(t *testing.T) {
			changes, drained, steps := 0, 0, 30
			if name == "regrouping" { // which seldom finds a change
				steps = 150
			}
			for seed := range uint64(60) {
				w := warmBench(seed)
				if w == nil {
					continue
				}
				if w.keeper = func() {}; name != "regrouping" {
					w.drain()
					w.furnish()
				}
				if w.drained > 0 {
					drained++
				}
				for range steps {
					before := w.books
					if move(w); name == "regrouping" {
						w.overload = overloadOf(w) // a trip that stops going home takes its load to a site
					}
					if requireTrueBooks(t, w, before, seed) {
						changes++
					}
				}
			}
			require.Greater(t, changes, 100, "too few moves were made to tell")
			require.True(t, drained > 0 || name == "regrouping", "no trip was being drained")
		})
	}
}

func overloadOf(w *workbench) (overload model.Amount) {
	for _, r := range w.routes {
		for _, t := range r.trips {
			overload += max(0, t.load-t.capacity)
		}
	}
	return overload
}

func TestATidyDraftCostsWhatItsPlanCosts(t *testing.T) {
	for seed := range uint64(150) {
		w := warmBench(seed)
		if w == nil {
			continue
		}
		w.furnish()
		before := w.cost
		w.orient()
		w.tidy()
		if w.overload == 0 {
			require.LessOrEqual(t, w.cost, before, "seed %d", seed)
		}
		var cost model.Time
		for _, r := range w.routes {
			cost += w.pricer.Zone.Fleet.VehicleCost
			for _, trip := range r.trips {
				cost += w.pricer.Trip(model.Trip{From: w.site(trip.from()), To: w.site(trip.to()), Visits: trip.served()})
			}
		}
		require.Equal(t, cost, model.Time(w.cost)*w.grain, "seed %d", seed)
	}
}

func TestOrientFindsTheBestDirections(t *testing.T) {
	for seed := range uint64(60) {
		w := warmBench(seed)
		if w == nil {
			continue
		}
		w.orient()
		for _, trip := range w.trips {
			served, best := trip.served(), w.measure(trip)
			for step := 1; step < 1<<min(len(served), 8); step++ { // a Gray code turns one visit at a time
				at := 0
				for step>>at&1 == 0 {
					at++
				}
				served[at] = served[at].Reverse()
				require.GreaterOrEqual(t, w.measure(trip), best, "seed %d", seed)
			}
		}
	}
}
