package search

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// Round is one of several divisions of a large zone. Together the rounds make one annealing.
type Round struct {
	Number, Of int // from zero
	Parts      int
	Seed       uint64
}

func (r Round) random() random { return newRandom(r.Seed + uint64(r.Number)<<32) }

// Part is a piece of a plan that can be improved while others improve the rest: either some whole routes, or, where
// routes are too long for that, some legs.
type Part struct {
	plan   model.Plan // with legs, route i holds just the trips that stand for legs[i]
	legs   []leg
	trucks []int32 // by route or leg: who drives it, for taste
	fleet  model.Fleet
	window *window // in the zone's time; nil when the part is the whole plan
	round  Round
}

// Piece is a route of an improved part, or the trips that replace one leg.
type Piece struct {
	Leg   int // negative for a route
	Trips []model.Trip
}

// wholeRoute is the [Piece.Leg] of a route.
const wholeRoute = -1

// Tasks is the size of the part.
func (p *Part) Tasks() int { return len(p.tasks()) }

func (p *Part) tasks() []model.TaskID {
	ids := slices.Clone(p.plan.Unserved)
	for _, route := range p.plan.Routes {
		for _, v := range visitsOf(route) {
			ids = append(ids, v.Task())
		}
	}
	slices.Sort(ids)
	return ids
}

// ImprovePart anneals a part through its round's share of the cooling. Before the last round the result may cost
// more than the part did, as any warm state may.
func (s *Search) ImprovePart(part *Part, run Run) []Piece {
	plan := part.plan
	if part.Tasks() > 0 {
		bench := newWorkbench(s, part, run)
		start, round := bench.layOut(plan, part.trucks), part.round
		bench.begin(start)
		bench.annealUntil(Ticks, float64(round.Number)/float64(round.Of), float64(round.Number+1)/float64(round.Of))
		result := &bench.best
		if round.Number+1 < round.Of && bench.latest.rank.left <= result.rank.left {
			result = &bench.latest
		}
		if round.Number+1 == round.Of {
			result = bench.settle(result)
		}
		if result.rank != worstRank {
			plan = bench.plan(result)
		}
	}
	pieces := make([]Piece, len(plan.Routes))
	for i, route := range plan.Routes {
		if pieces[i] = (Piece{wholeRoute, route.Trips}); part.legs != nil {
			pieces[i].Leg = part.legs[i].number
		}
	}
	return pieces
}

// Combine gives the plan that the improved parts of a round make together.
func (s *Search) Combine(plan model.Plan, round Round, pieces []Piece) model.Plan {
	if needsLegs(plan, round) {
		slices.SortFunc(pieces, func(a, b Piece) int { return cmp.Compare(a.Leg, b.Leg) })
		return s.complete(s.resplit(rejoin(plan, cutLegs(plan, round), pieces)))
	}
	var combined model.Plan
	for _, piece := range pieces {
		combined.Routes = append(combined.Routes, model.Route{Trips: piece.Trips})
	}
	return s.complete(combined)
}

// resplit chooses the sites and unloadings afresh, which pinned legs could not. With the depot as the only site there
// is nothing to gain.
func (s *Search) resplit(plan model.Plan) model.Plan {
	zone := s.pricer.Zone
	if len(zone.Sites) == 1 && zone.Sites[0].At == zone.Depot && len(plan.Routes) == 1 {
		return plan
	}
	var routes []model.Route
	for _, route := range plan.Routes {
		if visits := visitsOf(route); len(visits) > 0 || zone.Fleet.UseAll {
			route, _ = s.pricer.Split(visits)
			routes = append(routes, route)
		}
	}
	return model.Plan{Routes: routes}
}
