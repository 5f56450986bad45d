// Package timetable is a checked plan with all that its readers want beside each step: the time, the load, the
// street's name and its line. Every published file is a view of it.
package timetable

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Timetable is every truck's day in one zone.
type Timetable struct {
	*stored.Labels
	Zone   string
	Lines  []orb.LineString // by street; nil without geometry
	Trucks []Truck
}

// Truck is one route.
type Truck struct {
	Name   string // a whole number, and so safe in a path
	Cost   model.Cost
	Length schemas.Quantity // in metres
	Trips  []Trip
}

// Trip is the streets driven up to an unloading, or home.
type Trip struct {
	Steps  []Step
	To     model.SiteID
	Load   schemas.Quantity
	Unload schemas.Quantity // the time spent on it
	End    schemas.Quantity // after unloading
}

// Step is one street driven. Times count from leaving the depot.
type Step struct {
	model.Step
	Street       *schemas.Street
	Cost         model.Cost
	Seq          int // its rank in the day, from 1
	Start, End   schemas.Quantity
	Pickup, Load schemas.Quantity // the load is that at its end
}

// Serves reports whether the truck collects on the way.
func (s *Step) Serves() bool { return s.Task != model.Deadhead }

// New lays out a plan that passed its check, with a name for each route.
func New(zone string, labels *stored.Labels, plan check.Plan, report check.Report, names []string) (*Timetable, error) {
	t := &Timetable{Labels: labels, Zone: zone}
	if labels.HasGeometry() {
		t.Lines = make([]orb.LineString, len(labels.Streets))
		for i := range labels.Streets {
			if t.Lines[i] = Line(labels.Streets[i].Geometry); t.Lines[i] == nil {
				return nil, fmt.Errorf("the stored street %q has no line", labels.Streets[i].ID)
			}
		}
	}
	for r, route := range plan.Routes {
		t.Trucks = append(t.Trucks, t.truck(names[r], route, report.Routes[r]))
	}
	return t, nil
}

func (t *Timetable) truck(name string, route check.Route, report check.RouteReport) Truck {
	truck := Truck{Name: name, Cost: report.Cost}
	var clock schemas.Quantity
	seq := 0
	for i, driven := range route.Trips {
		trip := Trip{To: driven.To, Unload: schemas.Quantity(report.Trips[i].Cost.Unload), Steps: make([]Step, len(driven.Steps))}
		for s, plain := range driven.Steps {
			seq++
			step := Step{Step: plain, Street: &t.Streets[plain.Arc.Street()], Cost: report.Trips[i].Steps[s], Seq: seq, Start: clock}
			if step.Serves() {
				step.Pickup = t.Tasks[step.Task].Demand
			}
			clock += schemas.Quantity(step.Cost.Duration())
			trip.Load += step.Pickup
			truck.Length += step.Street.Length
			step.End, step.Load = clock, trip.Load
			trip.Steps[s] = step
		}
		clock += trip.Unload
		trip.End = clock
		truck.Trips = append(truck.Trips, trip)
	}
	return truck
}

// CountSteps is the number of streets driven by all trucks.
func (t *Timetable) CountSteps() (n int) {
	for _, truck := range t.Trucks {
		for _, trip := range truck.Trips {
			n += len(trip.Steps)
		}
	}
	return n
}

// Course is the arc's line in driving direction, or nil without geometry. The caller must not change it.
func (t *Timetable) Course(arc model.Arc) orb.LineString {
	if t.Lines == nil {
		return nil
	}
	line := t.Lines[arc.Street()]
	if arc.IsBackwards() {
		line = slices.Clone(line)
		line.Reverse()
	}
	return line
}

// Line reads stored geometry. It is nil unless that is a line of two points or more.
func Line(geometry []byte) orb.LineString {
	decoded, _ := wkb.Unmarshal(geometry)
	if line, _ := decoded.(orb.LineString); len(line) > 1 {
		return line
	}
	return nil
}

// Point reads stored geometry. It is nil unless that is a point.
func Point(geometry []byte) *orb.Point {
	decoded, _ := wkb.Unmarshal(geometry)
	if point, ok := decoded.(orb.Point); ok {
		return &point
	}
	return nil
}

// PlaceName is a place's own name, or else the word for its kind, numbered if there are several sites.
func (t *Timetable) PlaceName(id model.SiteID, depot, site string) string {
	switch name := t.Place(id).Name; {
	case name != "":
		return name
	case id == model.Home:
		return depot
	case len(t.Sites) == 1:
		return site
	}
	return fmt.Sprintf("%s %d", site, id+1)
}
