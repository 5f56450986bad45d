package search

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

const noVisit model.Visit = -1

// savingsOrder lists the tasks in chains that each fill about a truck, by Clarke and Wright's savings (1964): tasks
// are joined where that saves most on driving to a site and back. So the distant ones get full, compact trips, which
// an annealing of a large zone has no time to find.
func savingsOrder(p *price.Pricer) []model.Visit {
	c := newChains(p.Zone)
	for _, s := range savings(p) {
		c.join(s.after, s.visit)
	}
	return c.nearestFirst(p)
}

// saving is what it gains to serve a visit straight after another.
type saving struct {
	time         model.Time
	after, visit model.Visit
}

// savings lists those of each visit's nearest followers, the greatest first.
func savings(p *price.Pricer) []saving {
	zone := p.Zone
	entering, outward := make([][]model.Visit, p.Distances.States()), make([]model.Time, 2*len(zone.Tasks))
	for v := range model.Visit(len(outward)) {
		if zone.Allows(v) {
			entering[p.Entry(v)], outward[v] = append(entering[p.Entry(v)], v), p.Out(model.Home, v)
			for site := range model.SiteID(len(zone.Sites)) {
				outward[v] = min(outward[v], p.Out(site, v))
			}
		}
	}
	var all []saving
	for v := range model.Visit(len(outward)) {
		if !zone.Allows(v) {
			continue
		}
		inward, wanted := p.In(v, model.Home), joinWidth
		for site := range model.SiteID(len(zone.Sites)) {
			inward = min(inward, p.In(v, site))
		}
		for state, link := range p.Distances.Nearest(p.Exit(v)) {
			for _, w := range entering[state][:min(wanted, len(entering[state]))] {
				all, wanted = append(all, saving{inward + outward[w] - link, v, w}), wanted-1
			}
			if wanted == 0 {
				break
			}
		}
	}
	slices.SortFunc(all, func(a, b saving) int {
		if a.time != b.time {
			return cmp.Compare(b.time, a.time)
		}
		return cmp.Or(int(a.after-b.after), int(a.visit-b.visit))
	})
	return all
}

// chains are runs of visits. Each is held in both its directions, so that joining two never turns one round.
type chains struct {
	capacity model.Amount
	next     []model.Visit // by visit; noVisit at the end of a chain
	ending   []chainEnd    // by the visit that ends a chain
}

type chainEnd struct {
	first   model.Visit
	load    model.Amount
	allowed bool // all its tasks may be served in this direction
}

func newChains(zone *model.Zone) *chains {
	c := &chains{capacity: zone.Fleet.Capacity, next: slices.Repeat([]model.Visit{noVisit}, 2*len(zone.Tasks))}
	for v := range model.Visit(len(c.next)) {
		c.ending = append(c.ending, chainEnd{v, zone.Tasks[v.Task()].Demand, zone.Allows(v)})
	}
	return c
}

// join puts the chain that begins with w after the one that ends with v, if there are such and a truck holds both.
func (c *chains) join(v, w model.Visit) {
	if c.next[v] != noVisit || c.next[w.Reverse()] != noVisit || v.Task() == w.Task() {
		return
	}
	head, tailBackwards := c.ending[v], c.ending[w.Reverse()]
	last, load := tailBackwards.first.Reverse(), head.load+tailBackwards.load
	if last == v || load > c.capacity || !head.allowed || !c.ending[last].allowed {
		return
	}
	backwards := &c.ending[head.first.Reverse()]
	c.next[v], c.next[w.Reverse()] = w, v.Reverse()
	c.ending[last] = chainEnd{head.first, load, true}
	*backwards = chainEnd{last.Reverse(), load, backwards.allowed && tailBackwards.allowed}
}

// nearestFirst lists the chains' visits as a truck of unlimited size would meet them. Where the turn rules lead
// nowhere, it goes on from the depot.
func (c *chains) nearestFirst(p *price.Pricer) []model.Visit {
	waiting, served := make([][]model.Visit, p.Distances.States()), make([]bool, len(p.Zone.Tasks))
	for last, end := range c.ending {
		if c.next[last] == noVisit && end.allowed {
			waiting[p.Entry(end.first)] = append(waiting[p.Entry(end.first)], end.first)
		}
	}
	nearest := func(from paths.State) model.Visit {
		for state := range p.Distances.Nearest(from) {
			at := slices.IndexFunc(waiting[state], func(v model.Visit) bool { return !served[v.Task()] })
			if at >= 0 {
				waiting[state] = waiting[state][at:]
				return waiting[state][0]
			}
			waiting[state] = nil
		}
		return noVisit
	}
	var order []model.Visit
	depot := p.Distances.Leave(p.Zone.Depot)
	for at := depot; len(order) < len(served); {
		v := nearest(at)
		if v == noVisit && at == depot {
			break
		}
		for at = depot; v != noVisit; v = c.next[v] {
			order, served[v.Task()], at = append(order, v), true, p.Exit(v)
		}
	}
	return order
}
