package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// stretch is the part of trip k between two gaps. It may be empty.
type stretch struct {
	trip     *trip
	k        int32
	from, to int32
}

func (x stretch) size() int             { return int(x.to - x.from) }
func (x stretch) visits() []model.Visit { return x.trip.visits[x.from+1 : x.to+1] }
func (x stretch) load() model.Amount    { return x.trip.sums[x.to].load - x.trip.sums[x.from].load }

// cross is the CROSS exchange (Taillard and others, 1997): stretches of two trips change places, both turned round if
// backwards. With empty stretches and whole tails it covers relocation, swaps and 2-opt*.
func (s *splicer) cross(x, y stretch, backwards bool) bool {
	s.moves, s.work = s.moves+1, s.work+pairWork
	if x.size()+y.size() == 0 {
		return false
	}
	a, b, load := x.trip, y.trip, y.load()-x.load()
	if a.capacity == 0 && load > 0 || b.capacity == 0 && load < 0 {
		return false
	}
	change := books{overload: a.excess(load) + b.excess(-load), drained: float64((a.perLoad - b.perLoad) * float64(load))}
	allowed := s.allowed - float64(s.perOverload*float64(change.overload)) - change.drained

	grown := y.size() - x.size()
	openedA, openedB := min(1, a.size+grown)-min(1, a.size), min(1, b.size-grown)-min(1, b.size)
	drivenA, drivenB := s.refit(x, y, backwards), s.refit(y, x, backwards)
	change.cost = drivenA + drivenB + openedA*a.fee + openedB*b.fee
	if float64(change.cost) > allowed+s.relief(x, y) || !s.drifts && change == (books{}) && s.taste == nil && s.overtime+s.imbalance == 0 {
		return false
	}
	if backwards {
		inA, inB := s.reverseCost(y.visits()), s.reverseCost(x.visits())
		drivenA, drivenB, change.cost = drivenA+inA, drivenB+inB, change.cost+inA+inB
	}
	if s.timed {
		moved := s.duration(y) - s.duration(x)
		drivenA, drivenB = drivenA+moved+openedA*a.feeTime, drivenB-moved+openedB*b.feeTime
		if a.route == b.route {
			drivenA, drivenB = drivenA+drivenB, 0
		}
		a.route.stretch(drivenA, &change)
		b.route.stretch(drivenB, &change)
		allowed -= float64(s.perOvertime*float64(change.overtime)) + float64(s.perImbalance*float64(change.imbalance))
	}
	if allowed -= float64(change.cost); s.taste != nil && a.route.truck != b.route.truck {
		if allowed+s.taste.hope(x.size()+y.size()) < 0 {
			return false
		}
		change.extra = s.taste.assignAll(x.visits(), b.route.truck) + s.taste.assignAll(y.visits(), a.route.truck)
		if allowed -= change.extra; allowed < 0 {
			s.taste.restore(x.visits(), a.route.truck)
			s.taste.restore(y.visits(), b.route.truck)
		}
	}
	if allowed < 0 {
		return false
	}
	s.exchange(x, y, backwards)
	if s.timed {
		a.route.time += drivenA
		b.route.time += drivenB
	}
	s.add(&change)
	s.accepted()
	return true
}

// refit is the change in the links at both ends of a stretch when another takes its place.
func (s *splicer) refit(old, next stretch, backwards bool) int {
	visits := old.trip.visits
	before, after := visits[old.from], visits[old.to+1]
	change := -s.link(before, visits[old.from+1])
	if old.size() > 0 {
		change -= s.link(visits[old.to], after)
	}
	if next.size() == 0 {
		return change + s.link(before, after)
	}
	first, last := next.trip.visits[next.from+1], next.trip.visits[next.to]
	if backwards {
		first, last = last.Reverse(), first.Reverse()
	}
	return change + s.link(before, first) + s.link(last, after)
}

// relief is the most that exchanging two stretches can gain beside cost and load.
func (s *splicer) relief(x, y stretch) (relief float64) {
	if s.overtime+s.imbalance > 0 {
		for _, r := range [2]*route{x.trip.route, y.trip.route} {
			relief += float64(s.perOvertime*float64(max(0, r.time-r.limit))) + float64(s.perImbalance*float64(r.miss(r.time)))
		}
	}
	if s.taste != nil {
		relief += s.taste.hope(x.size() + y.size())
	}
	return relief
}

// duration is the time from the beginning of a stretch's first visit to the end of its last.
func (s *splicer) duration(x stretch) int {
	if x.size() == 0 {
		return 0
	}
	t := x.trip
	return t.sums[x.to].time - t.sums[x.from].time - s.link(t.visits[x.from], t.visits[x.from+1])
}

func (s *splicer) exchange(x, y stretch, backwards bool) {
	for n, part := range [2]stretch{x, y} {
		if s.buffer[n] = append(s.buffer[n][:0], part.visits()...); backwards {
			turnRound(s.buffer[n])
		}
	}
	for n, part := range [2]stretch{y, x} {
		part.trip.visits = slices.Replace(part.trip.visits, int(part.from)+1, int(part.to)+1, s.buffer[n]...)
		s.work += shiftWork * (part.trip.size - int(part.from))
		s.index(part.k, part.from, int32(len(part.trip.visits)-2))
	}
}
