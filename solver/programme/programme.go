// Package programme writes a zone as an integer programme in CPLEX LP format (section 2.7 of the thesis).
//
// The variables are the thesis's: for truck p and its trip r, x says whether a task is served, and y how often an arc
// is driven empty. Three things differ. A variable e says where the trip ends, in place of (2.5) to (2.10), so a truck
// may drive past a site without unloading, and there may be several. A flow f from the trip's start to each of its
// tasks stands for the exponentially many constraints (2.11). And a truck is allowed more trips than by proposition
// 2.1, which can cut off the optimum.
package programme

import (
	"errors"
	"fmt"
	"io"

	"github.com/recolha/recolha/solver/model"
)

// mostVariables is far beyond what solvers manage for this programme.
const mostVariables = 1_000_000

// The zones that have no programme.
var (
	ErrTurnRules = errors.New("the integer programme has no turn rules")
	ErrTooLarge  = fmt.Errorf("the integer programme would have over %d variables", mostVariables)
)

type programme struct {
	*text
	zone          *model.Zone
	trucks, trips int
	arcs          []model.Arc
	visits        []model.Visit
}

// slot is one possible trip of one truck, both from 1.
type slot struct{ truck, trip int }

// Write writes the programme. Its optimum is the cost of the cheapest complete plan, in the input's unit.
func Write(w io.Writer, z *model.Zone) error {
	if err := z.Validate(); err != nil {
		return err
	}
	if !z.Turns.None() {
		return ErrTurnRules
	}
	p := newProgramme(z)
	if float64(p.trucks)*float64(p.trips)*float64(len(z.Tasks)+1)*float64(len(p.arcs)+2) > mostVariables {
		return ErrTooLarge
	}
	for truck := 1; truck <= p.trucks; truck++ {
		p.addTruck(truck)
	}
	for task := range model.TaskID(len(z.Tasks)) {
		p.addService(task)
	}
	p.addFewestTrips()
	return p.write(w)
}

// newProgramme leaves room for some cheapest plan. In one, any two successive trips of a truck hold more than a load,
// or it would skip the unloading between them; so it has at most twice the fewest trips, with its drive home. And if
// trucks come home empty and have no shift, one can do the work of all.
func newProgramme(z *model.Zone) *programme {
	p := &programme{text: new(text), zone: z, trucks: max(1, len(z.Tasks)), trips: max(2, min(len(z.Tasks)+1, 2*z.FewestTrips()))}
	switch f := z.Fleet; {
	case f.UseAll:
		p.trucks = f.Vehicles
	case f.Shift == 0 && !f.ReturnsLoaded:
		p.trucks = 1
	case f.Vehicles > 0:
		p.trucks = min(p.trucks, f.Vehicles)
	}
	for a := range model.Arc(2 * len(z.Streets)) {
		if z.Drivable(a) && z.Tail(a) != z.Head(a) {
			p.arcs = append(p.arcs, a)
		}
	}
	for v := range model.Visit(2 * len(z.Tasks)) {
		if z.Allows(v) {
			p.visits = append(p.visits, v)
		}
	}
	return p
}

func (p *programme) slots(yield func(slot) bool) {
	for i := range p.trucks * p.trips {
		if !yield(slot{i/p.trips + 1, i%p.trips + 1}) {
			return
		}
	}
}

func (s slot) name(kind string, of any) string {
	return fmt.Sprintf("%s_%d_%d_%v", kind, s.truck, s.trip, of)
}

func directed(id int, backwards bool) string {
	if backwards {
		return fmt.Sprint(id, "b")
	}
	return fmt.Sprint(id, "f")
}

func used(truck int) string { return fmt.Sprint("u_", truck) }

func (s slot) serves(v model.Visit) string {
	return s.name("x", directed(int(v.Task()), v.IsBackwards()))
}

func (s slot) along(kind string, a model.Arc) string {
	return s.name(kind, directed(int(a.Street()), a.IsBackwards()))
}

func (s slot) endsAt(place model.SiteID) string {
	if place == model.Home {
		return s.name("e", "home")
	}
	return s.name("e", place)
}

// ends lists where a trip may end: the first must unload, and the last must go home.
func (p *programme) ends(s slot) (places []model.SiteID) {
	for place := model.Home; int(place) < len(p.zone.Sites); place++ {
		if place == model.Home && s.trip > 1 || place != model.Home && s.trip < p.trips {
			places = append(places, place)
		}
	}
	return places
}

// starts lists the junctions where a trip may begin, each with the variable that says so.
func (p *programme) starts(s slot) (at []model.Junction, variables []string) {
	if s.trip == 1 {
		return []model.Junction{p.zone.Depot}, []string{used(s.truck)}
	}
	for id, site := range p.zone.Sites {
		at, variables = append(at, site.At), append(variables, slot{s.truck, s.trip - 1}.endsAt(model.SiteID(id)))
	}
	return at, variables
}
