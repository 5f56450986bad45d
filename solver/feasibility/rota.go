package feasibility

import (
	"sort"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
)

// rota shares the pieces among a given number of trucks.
type rota struct {
	legs     *legs.Legs
	days     []day
	left     []*piece                     // those that no day could take
	shortest queue.Queue[model.Time, int] // the days, by duration
}

// bestRota finds the fewest trucks that take every piece, then adds more for as long as that is cheaper, as it can be
// when they come home loaded. Both are bisections: more trucks nearly always pack more easily, and save ever less.
func bestRota(l *legs.Legs, pieces []piece) *rota {
	fleet, most := l.Zone.Fleet, len(pieces)
	orders := newOrders(l, pieces)
	if fleet.UseAll {
		return newRota(l, orders, fleet.Vehicles)
	}
	if fleet.Vehicles > 0 {
		most = min(most, fleet.Vehicles)
	}
	known := map[int]*rota{}
	with := func(trucks int) *rota {
		if known[trucks] == nil {
			known[trucks] = newRota(l, orders, trucks)
		}
		return known[trucks]
	}
	fewest := firstFrom(min(1, most), most, func(trucks int) bool { return len(with(trucks).left) == 0 })
	beats := func(r, other *rota) bool { return len(r.left) == 0 && r.cost() < other.cost() }
	if more := with(firstFrom(fewest, most, func(n int) bool { return !beats(with(n+1), with(n)) })); beats(more, with(fewest)) {
		return more
	}
	return with(fewest)
}

// firstFrom gives the first number from low on that holds, or else high. It tries low first, which usually does.
func firstFrom(low, high int, holds func(int) bool) int {
	if low == high || holds(low) {
		return low
	}
	return low + 1 + sort.Search(high-low-1, func(i int) bool { return holds(low + 1 + i) })
}

// newRota gives each truck a first piece and, if it may come home loaded, a last. The rest go, longest first, to the
// truck that has worked least, which also evens out the days.
func newRota(l *legs.Legs, o orders, trucks int) *rota {
	r := &rota{legs: l, days: make([]day, trucks)}
	placed := make(map[*piece]bool, 2*trucks)
	lasts := o.lasts
	for i, p := range o.firsts[:min(trucks, len(o.firsts))] {
		r.days[i].insert(l, p, 0)
		placed[p] = true
	}
	for i := range r.days {
		for len(lasts) > 0 && placed[lasts[0]] {
			lasts = lasts[1:]
		}
		if len(lasts) > 0 {
			if _, duration := r.days[i].with(l, lasts[0].Stretch, 1); l.InShift(duration) {
				r.days[i].insert(l, lasts[0], 1)
				placed[lasts[0]] = true
			}
		}
		r.shortest.Push(r.days[i].duration, i)
	}
	for _, p := range o.longest {
		if !placed[p] && !r.offer(func(d *day) bool { return d.take(l, p) }) {
			r.left = append(r.left, p)
		}
	}
	return r
}

// mostOffers is how many of the shortest days are asked. If they have no room, the longer ones hardly will.
const mostOffers = 8

// offer asks the shortest days in turn, until one accepts.
func (r *rota) offer(accepts func(*day) bool) (accepted bool) {
	asked := make([]int, 0, mostOffers)
	for !accepted && len(asked) < mostOffers && r.shortest.Len() > 0 {
		_, i := r.shortest.Pop()
		asked, accepted = append(asked, i), accepts(&r.days[i])
	}
	for _, i := range asked {
		r.shortest.Push(r.days[i].duration, i)
	}
	return accepted
}

func (r *rota) cost() model.Time {
	var cost model.Time
	for _, d := range r.days {
		cost += d.duration + r.legs.Zone.Fleet.VehicleCost
	}
	return cost
}

// fillUp cuts the pieces that were left over into whatever time the trucks still have, and lists the tasks for which
// there is none.
func (r *rota) fillUp() (unserved []model.TaskID) {
	for _, p := range r.left {
		for visits := p.visits; len(visits) > 0; {
			taken := 0
			if !r.offer(func(d *day) bool { taken = d.takeSome(r.legs, visits); return taken > 0 }) {
				unserved, taken = append(unserved, visits[0].Task()), 1
			}
			visits = visits[taken:]
		}
	}
	return unserved
}
