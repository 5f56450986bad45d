package aggregation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// mostRefusals ends a trip's search among those light enough to join it, and so keeps large zones near linear.
const mostRefusals = 32

// Sequential takes the trips in order, and joins to each, end to end, every later one that it can (AgSeq, 4.4).
func Sequential(pricer *price.Pricer, trips []Trip) ([]Trip, []Merge) {
	p := newPool(pricer, trips)
	light := newLoads(p.trips)
	for i := range p.trips {
		for j, refusals := i, 0; p.alive(i) && refusals < mostRefusals; {
			if j = light.first(j+1, pricer.Zone.Fleet.Capacity-p.trips[i].Load); j < 0 {
				break
			}
			if s := p.endToEnd(i, j); s.saving > 0 {
				p.apply(s, i)
				light.set(j, math.MaxInt64)
				j = i // the longer trip may suit one that it refused
			} else {
				refusals++
			}
		}
	}
	return p.result()
}

// endToEnd is the better of the two orders.
func (p *pool) endToEnd(i, j int) splice {
	if !p.compatible(i, j) {
		return splice{}
	}
	follow := func(first, second int) splice {
		z, last := p.legs.Zone, p.trips[first].Last
		return p.newSplice(seam{first, last, end}, seam{second, end, end}, z.Head(z.Arc(last)))
	}
	return better(follow(i, j), follow(j, i))
}

// loads is a binary tree over the trips that holds the least load below each node: the thesis's procm, for any range.
type loads []model.Amount

func newLoads(trips []node) loads {
	l := slices.Repeat(loads{math.MaxInt64}, 2<<bits.Len(uint(len(trips))))
	for i, trip := range trips {
		l.set(i, trip.Load)
	}
	return l
}

func (l loads) set(trip int, load model.Amount) {
	at := len(l)/2 + trip
	for l[at] = load; at > 1; at /= 2 {
		l[at/2] = min(l[at], l[at^1])
	}
}

// first finds the first trip, from this one on, with at most this load; or gives -1.
func (l loads) first(from int, load model.Amount) int {
	at := len(l)/2 + from
	for l[at] > load {
		if at >>= bits.TrailingZeros(^uint(at)); at == 0 { // up to the nearest node with a sibling on its right
			return -1
		}
		at++
	}
	for at < len(l)/2 {
		if at *= 2; l[at] > load {
			at++
		}
	}
	return at - len(l)/2
}
