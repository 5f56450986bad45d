package generation

import (
	"slices"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
)

// cutter turns circuits into trips, by step 2 of GSCE. A trip ends at the site, at the depot, and where the next task
// would not fit.
type cutter struct {
	legs  *legs.Legs
	site  model.Junction
	depot model.Junction // nowhere if trips are not to end there
	trips []model.Trip

	visits  []model.Visit // of the open trip
	stretch legs.Stretch
	role    legs.Role
}

const nowhere model.Junction = -1

// newCutter takes the depot for an ordinary junction unless trucks may come home loaded, as they do in the thesis.
func newCutter(p *price.Pricer, site model.Junction) *cutter {
	c := &cutter{legs: legs.New(p), site: site, depot: nowhere}
	if z := p.Zone; z.Fleet.ReturnsLoaded && !z.IsSite(z.Depot) {
		c.depot = z.Depot
	}
	return c
}

func (c *cutter) cut(circuit []arc) {
	if len(circuit) == 0 {
		return
	}
	circuit = c.rotate(circuit)
	if c.role = legs.Middle; circuit[0].from == c.depot {
		c.role = legs.Initial
	}
	for _, a := range circuit {
		if a.visit != deadhead {
			c.serve(a.visit)
		}
		switch a.to {
		case c.site:
			c.unload()
		case c.depot:
			c.comeHome(a)
		}
	}
	c.unload()
}

// rotate begins a circuit at the site, or else at the depot, or else at the task nearest to the site.
func (c *cutter) rotate(circuit []arc) []arc {
	remoteness := func(a arc) model.Time {
		switch {
		case a.from == c.site:
			return -2
		case a.from == c.depot:
			return -1
		case a.visit == deadhead:
			return model.Unreachable
		}
		return c.legs.Ends(a.visit).Begin.Time
	}
	start := 0
	for i, a := range circuit {
		if remoteness(a) < remoteness(circuit[start]) {
			start = i
		}
	}
	return slices.Concat(circuit[start:], circuit[:start])
}

func (c *cutter) serve(v model.Visit) {
	stretch := c.legs.Single(v)
	if len(c.visits) > 0 {
		if longer := c.legs.Join(c.stretch, stretch); c.legs.Fits(longer) && c.legs.Fits(c.stretch) {
			stretch = longer
		} else {
			c.unload()
		}
	}
	c.visits, c.stretch = append(c.visits, v), stretch
}

// unload ends the open trip, and keeps it if it collects anything. The next begins at the site.
func (c *cutter) unload() {
	if len(c.visits) > 0 {
		c.trips = append(c.trips, c.legs.AsTrip(slices.Clip(c.visits), c.role))
	}
	c.visits, c.role = nil, legs.Middle
}

// comeHome ends the open trip at the depot. One that began there must unload first, and leaves its last arc to
// another.
func (c *cutter) comeHome(by arc) {
	if c.role == legs.Initial {
		if by.visit != deadhead {
			c.visits = c.visits[:len(c.visits)-1]
		}
		if c.unload(); by.visit != deadhead {
			c.serve(by.visit)
		}
	}
	c.role = legs.Final
	c.unload()
	c.role = legs.Initial
}
