package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
)

// slack is what a link costs beyond the rise of the potential along it.
func (q *Prices) slack(l relaxed.Link) int64 {
	return int64(l.Cost)*q.scale - q.potentials[l.Head] + q.potentials[l.Tail]
}

// mended lists the links that must not be overcharged. Setting out may be, since the bound is worked out for each
// number of trucks; that pays where no more trucks are to be had, or where cuts count them.
func (p *Programme) mended() []relaxed.Link {
	countsTrucks := slices.ContainsFunc(p.cuts, func(c Cut) bool { return c.EveryVehicle })
	if countsTrucks || p.flow.now[relaxed.SetOut] > float64(p.Most)-0.5 {
		return p.graph.Links[relaxed.SetOut+1:]
	}
	return p.graph.Links
}

// levelPotentials lowers potentials until none rises along a link by more than its cost.
func (p *Programme) levelPotentials(q *Prices) {
	links := p.mended()
	for changed := true; changed; {
		changed = false
		for i := range 2 * len(links) { // there and back, as a change may travel either way through the list
			l := links[min(i, 2*len(links)-1-i)]
			if slack := q.slack(l); slack < 0 {
				q.potentials[l.Head], changed = q.potentials[l.Head]+slack, true
			}
		}
		p.Work += 4 * int64(len(links))
	}
}

// charges sums the multipliers of each edge's cuts.
func (p *Programme) charges(q *Prices) []int64 {
	sums, paid := make([]int64, len(q.multipliers)+1), make([]int64, len(p.paid))
	for i, y := range q.multipliers {
		sums[i+1] = sums[i] + y
	}
	for _, r := range p.runs {
		paid[r.edge] += sums[r.end] - sums[r.start]
	}
	p.Work += p.StepWork()
	return paid
}

// trimMultipliers takes from the cuts of each overcharged edge, the worst edge first, what its links cannot bear.
func (p *Programme) trimMultipliers(q *Prices) {
	paid, room := p.charges(q), slices.Repeat([]int64{math.MaxInt64}, len(p.paid))
	for _, l := range p.mended() {
		room[l.Edge] = min(room[l.Edge], q.slack(l))
	}
	var over []int32
	runs := make([][]run, len(paid))
	for _, r := range p.runs {
		if paid[r.edge] > room[r.edge] {
			if runs[r.edge] == nil {
				over = append(over, r.edge)
			}
			runs[r.edge] = append(runs[r.edge], r)
		}
	}
	share := func(e int32) float64 { return float64(room[e]) / float64(paid[e]) }
	slices.SortFunc(over, func(e, f int32) int { return cmp.Or(cmp.Compare(share(e), share(f)), cmp.Compare(e, f)) })
	var rows []int32
	for _, e := range over {
		rows = rows[:0]
		excess := -room[e]
		for _, r := range runs[e] {
			for i := r.start; i < r.end; i++ {
				if y := q.multipliers[i]; y > 0 {
					rows, excess = append(rows, i), excess+y
				}
			}
			p.Work += 10 + 3*int64(r.end-r.start)
		}
		if excess > 0 {
			p.trim(q, rows, excess)
		}
	}
	p.Work += 150 * int64(len(over))
}

// trim takes an excess from the multipliers of some sets, first from those whose cuts are worth least.
func (p *Programme) trim(q *Prices, rows []int32, excess int64) {
	for excess > 0 {
		best := -1
		for k, i := range rows {
			if q.multipliers[i] > 0 && (best < 0 || p.needs[p.terms[i].cut] < p.needs[p.terms[rows[best]].cut]) {
				best = k
			}
		}
		taken := min(excess, q.multipliers[rows[best]])
		q.multipliers[rows[best]], excess = q.multipliers[rows[best]]-taken, excess-taken
		p.Work += 2 * int64(len(rows))
	}
}
