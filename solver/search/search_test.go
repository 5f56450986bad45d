package search_test

import (
	"context"
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/solver/search"
)

var tinyZones = flag.Uint64("zones", 500, "how many tiny zones to solve")

func pricerOf(zone *model.Zone) *price.Pricer {
	return price.New(zone, paths.Contract(paths.NewGraph(&zone.Network)))
}

// nothingServed is the worst valid plan, so that the search must do all the work.
func nothingServed(p *price.Pricer) model.Plan {
	var plan model.Plan
	for task := range model.TaskID(len(p.Zone.Tasks)) {
		plan.Unserved = append(plan.Unserved, task)
	}
	for p.Zone.Fleet.UseAll && len(plan.Routes) < p.Zone.Fleet.Vehicles {
		plan.Routes = append(plan.Routes, model.Route{Trips: p.AppendHop(nil, model.Home, model.Home)})
	}
	return plan
}

func byWork(seed uint64, work float64) search.Run {
	return search.Run{Seed: seed, Pace: search.Budget{Work: int64(work)}.Pace(context.Background())}
}

func drive(t *testing.T, p *price.Pricer, plan model.Plan) model.Time {
	t.Helper()
	report := check.Drive(p.Zone, check.Expand(plan, p.Steps))
	require.NoError(t, report.Err())
	require.Equal(t, report.Cost.Total(), p.Plan(plan))
	return report.Cost.Total()
}

func TestTinyZonesAreSolvedExactlyAtTheDefaultEffort(t *testing.T) {
	for seed := range *tinyZones {
		zone := tiny.Zone(seed, tiny.Options{})
		// A task has one entry and one exit, so a ban that runs on through a served street is kept to, but cautiously.
		zone.Turns.Bans = slices.DeleteFunc(zone.Turns.Bans, func(ban []model.Arc) bool { return len(ban) > 2 })
		p := pricerOf(zone)
		s := search.New(p, search.Options{})
		plan := s.Improve([]model.Plan{nothingServed(p)}, byWork(seed, search.DefaultWork(len(zone.Tasks))))
		optimum, complete := tiny.Optimum(zone)
		if !complete && p.Hop(model.Home, model.Home) > zone.Fleet.Shift && zone.Fleet.UseAll {
			continue // no truck can even go out
		}
		cost := drive(t, p, plan)
		if assert.Equal(t, complete, len(plan.Unserved) == 0, "seed %d", seed) && complete {
			assert.Equal(t, optimum, cost, "seed %d", seed)
		}
	}
}

func TestAnnealingFindsNearlyEveryOptimumOfZonesTooLargeToEnumerate(t *testing.T) {
	zones, optimal := 0, 0
	for seed := uint64(0); zones < int(*tinyZones)/8; seed++ {
		zone := tiny.Zone(seed, tiny.Options{Tasks: 10, Without: tiny.LongBans})
		if len(zone.Tasks) < 8 {
			continue
		}
		optimum, complete := tiny.Optimum(zone)
		if !complete {
			continue
		}
		p := pricerOf(zone)
		s := search.New(p, search.Options{})
		plan := s.Improve([]model.Plan{nothingServed(p)}, byWork(seed, search.DefaultWork(len(zone.Tasks))))
		if zones++; drive(t, p, plan) == optimum && len(plan.Unserved) == 0 {
			optimal++
		} else {
			t.Logf("seed %d: cost %v with %d unserved, against %v", seed, p.Plan(plan), len(plan.Unserved), optimum)
		}
	}
	require.GreaterOrEqual(t, optimal, zones*95/100)
}

func TestTimesTooFineForTheMatrixStillGiveValidPlans(t *testing.T) {
	zone := withWholeModel(town(6, 3))
	for i := range zone.Streets {
		zone.Streets[i].Travel = zone.Streets[i].Travel*1e6 + model.Time(i)
		zone.Tasks[i].Service *= 1e6
	}
	zone.Fleet.Shift = 3e12
	p := pricerOf(zone)
	start := inOrder(p, 5)
	plan := search.New(p, search.Options{}).Improve([]model.Plan{start}, byWork(1, 3e7))
	require.Empty(t, plan.Unserved)
	require.Less(t, drive(t, p, plan), drive(t, p, start)*3/4)
}

// BenchmarkWholeModel compares the moves a second with sites, a shift and turn rules to those without.
func BenchmarkWholeModel(b *testing.B) {
	speed := func(zone *model.Zone) float64 {
		p, run, moves := pricerOf(zone), byWork(1, 2e9), 0
		run.Watch = func(progress search.Progress) { moves = progress.Moves }
		start, began := inOrder(p, 10), time.Now()
		search.New(p, search.Options{}).Improve([]model.Plan{start}, run)
		return float64(moves) / time.Since(began).Seconds()
	}
	for b.Loop() {
		plain, whole := speed(town(25, 1)), speed(withWholeModel(town(25, 1)))
		b.ReportMetric(plain, "plain-moves/s")
		b.ReportMetric(whole/plain, "whole/plain")
	}
}

func TestTheSavingsStartIsAlwaysValid(t *testing.T) {
	complete := 0
	for seed := range uint64(400) {
		p := pricerOf(tiny.Zone(seed, tiny.Options{Tasks: 30, Without: tiny.ShortShifts}))
		plan := search.New(p, search.Options{}).Starts()[0]
		if drive(t, p, plan); len(plan.Unserved) == 0 {
			complete++
		}
	}
	require.Greater(t, complete, 200)
}
