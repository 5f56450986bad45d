package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// splicer cuts trips where they pass close to each other, and joins the pieces another way. On streets many such
// moves cost nothing, which lets loads drift between trips.
//
// Gap i of a trip is the link from its visits[i] to its visits[i+1]; the stretch between gaps i and j holds the visits
// from i+1 to j. Sums up to each gap price any exchange of stretches in constant time.
type splicer struct {
	*draft
	places []place // by task
	long   []int32 // gaps of one trip
	buffer [2][]model.Visit

	allowed float64 // what this step may add to the value
	drifts  bool    // this step may make a move that changes no cost
}

type place struct {
	trip, index int32
	visit       model.Visit
}

// sum holds a trip's totals up to a gap.
type sum struct {
	load model.Amount
	time int // to the end of the visit before the gap; only when routes are timed
}

// gap is a link of a trip, between the visits from and to.
type gap struct {
	trip     *trip
	k, i     int32
	from, to model.Visit
}

// read indexes the draft's trips.
func (s *splicer) read() {
	s.places = slices.Grow(s.places[:0], s.tasks)[:s.tasks]
	for _, task := range s.left {
		s.places[task].trip = noTrip
	}
	for k := range s.trips {
		s.index(int32(k), 0, int32(len(s.trips[k].visits)-2))
	}
}

// index brings a trip's places and sums up to date, after a change between two gaps that moved no later visit.
func (s *splicer) index(k, from, to int32) {
	t := s.trips[k]
	t.size = len(t.visits) - 2
	t.sums = slices.Grow(t.sums[:min(len(t.sums), t.size+1)], t.size+1)[:t.size+1]
	t.sums[0] = sum{}
	visits, sums, places, facts := t.visits[:t.size+1], t.sums, s.places, s.facts
	load := sums[from].load
	for i := int(from) + 1; i <= int(to); i++ {
		v := visits[i]
		load += facts[v>>1].demand
		places[v>>1], sums[i].load = place{k, int32(i), v}, load
	}
	t.load = sums[t.size].load
	if s.timed {
		s.work += shiftWork * (t.size - int(from))
		time := sums[from].time
		for i := int(from) + 1; i < len(visits); i++ {
			time += s.link(visits[i-1], visits[i]) + facts[visits[i]>>1].service
			sums[i].time = time
		}
	}
}

func (s *splicer) gapAt(k, i int32) gap {
	t := s.trips[k]
	return gap{t, k, i, t.visits[i], t.visits[i+1]}
}

// into gives the gap that a link to the visit would enter: the one before it, or, backwards, the one after it when its
// task is now served the other way. Its trip is noTrip for an unserved task.
func (s *splicer) into(v model.Visit) (k, i int32, backwards bool) {
	p := s.places[v>>1]
	turned := int32(p.visit ^ v)
	return p.trip, p.index - 1 + turned, turned == 1
}

// step looks for a move that cuts a gap beside the task, and makes the first that it may.
//
// As in Lin and Kernighan's search (1973), the first new link must be no longer than the one cut, plus the allowance.
// Most gaps on streets have no length, so for them only the streets at the same junction are tried.
func (s *splicer) step(task int32) {
	p := s.places[task]
	if p.trip == noTrip {
		return
	}
	dice := s.bits()
	s.allowed, s.drifts = s.allowance(), int(dice>>8&255)*100>>8 < driftChance
	g, from, mirrored := s.gapAt(p.trip, p.index), p.visit, dice>>31 == 1 && s.facts[task].twoWay
	if mirrored {
		g, from = s.gapAt(p.trip, p.index-1), from.Reverse()
	}
	s.work += stepWork
	if int(dice>>16&255)*100>>8 < tripEndChance && s.tryTripEnd(g) {
		return
	}
	reach := int32(min(far, float64(s.link(g.from, g.to))+s.allowed+float64(strainShare*s.strain(g.trip))))
	near := s.after[from]
	count := 0
	for count < len(near) && near[count].time <= reach {
		count++
	}
	if count == 0 {
		return
	}
	for at, tries := s.below(count), min(count, breadth); tries > 0; tries-- {
		if at++; at == count {
			at = 0
		}
		k, i, backwards := s.into(model.Visit(near[at].id))
		if k == noTrip || k == g.k && i == g.i {
			continue
		}
		s.moves, s.work = s.moves+1, s.work+pairWork
		h, gain := s.gapAt(k, i), reach-near[at].time
		loose := h.from // the end that the new link leaves without one
		if backwards {
			loose = h.to.Reverse()
		}
		backwards = backwards != mirrored
		if k == g.k && s.withinTrip(g, h, backwards, loose, gain) || k != g.k && s.betweenTrips(g, h, backwards, mirrored) {
			return
		}
	}
}

// tryTripEnd pairs a gap with the first or last of another trip, whose long link no list of neighbours shows.
func (s *splicer) tryTripEnd(g gap) bool {
	k, dice := int32(s.below(len(s.trips))), s.bits()
	if k == g.k || s.trips[k].closed {
		return false
	}
	s.moves, s.work = s.moves+1, s.work+pairWork
	h, backwards := s.gapAt(k, int32(dice>>31)*int32(s.trips[k].size)), dice>>30&1 == 1
	return s.betweenTrips(h, g, backwards, dice>>29&1 == 1)
}

// strain is the price of the rules that a trip breaks: what a move may gain beside shorter links.
func (s *splicer) strain(t *trip) float64 {
	strain := float64(s.perOverload * float64(max(0, t.load-t.capacity)))
	strain += float64(t.perLoad * float64(min(t.load, model.Amount(drainReach*s.meanDemand))))
	if r := t.route; s.timed {
		strain += float64(s.perOvertime*float64(max(0, r.time-r.limit))) + float64(s.perImbalance*float64(max(0, r.time-r.high)))
	}
	return strain
}

// reverseCost is the change in the links inside a stretch from driving it backwards. A one-way task makes it far.
func (s *splicer) reverseCost(visits []model.Visit) (change int) {
	if s.reversible {
		return 0
	}
	for i := 1; i < len(visits) && change < far/2; i++ {
		v, w := visits[i-1], visits[i]
		change += s.link(w.Reverse(), v.Reverse()) - s.link(v, w)
	}
	return change
}

func turnRound(visits []model.Visit) {
	slices.Reverse(visits)
	for i, v := range visits {
		visits[i] = v.Reverse()
	}
}
