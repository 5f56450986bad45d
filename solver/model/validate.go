package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrOverflow marks a zone whose quantities are so large that a plan's sums might not be exact.
var ErrOverflow = errors.New("the zone's quantities are too large to add up exactly; give them in a larger unit")

// The limits on a zone's size. They keep every index within 32 bits, and a mistyped count from taking all memory.
const (
	mostOfAKind  = 20_000_000 // junctions, streets or tasks
	mostSites    = 1000
	mostVehicles = 100_000
)

// Validate reports the first reason why the solver cannot take the zone.
func (z *Zone) Validate() error {
	if z == nil {
		return errors.New("there is no zone")
	}
	checks := []func() error{z.validateCounts, z.validateStreets, z.validateTurns, z.validatePlaces, z.validateFleet, z.validateTasks, z.validateSums}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (z *Zone) validateCounts() error {
	for _, c := range []struct {
		what        string
		count, most int
	}{
		{"junctions", z.Junctions, mostOfAKind}, {"streets", len(z.Streets), mostOfAKind}, {"tasks", len(z.Tasks), mostOfAKind},
		{"sites", len(z.Sites), mostSites}, {"vehicles", z.Fleet.Vehicles, mostVehicles},
	} {
		if c.count < 0 || c.count > c.most {
			return fmt.Errorf("the zone has %d %s, but may have from 0 to %d", c.count, c.what, c.most)
		}
	}
	return nil
}

func (n *Network) hasJunction(j Junction) bool { return j >= 0 && int(j) < n.Junctions }
func (n *Network) hasArc(a Arc) bool {
	return a >= 0 && int(a.Street()) < len(n.Streets) && n.Drivable(a)
}

func (n *Network) validateStreets() error {
	for id, s := range n.Streets {
		if !n.hasJunction(s.From) || !n.hasJunction(s.To) {
			return fmt.Errorf("street %d joins junctions %d and %d, but there are only %d", id, s.From, s.To, n.Junctions)
		}
		if s.Travel < 0 {
			return fmt.Errorf("street %d has the negative travel time %v", id, s.Travel)
		}
	}
	return nil
}

func (n *Network) validateTurns() error {
	for _, p := range n.Turns.Penalties {
		if p.Time < 0 || !n.isWay([]Arc{p.From, p.Onto}) {
			return fmt.Errorf("the penalty %v from arc %d onto arc %d is negative, or on no drivable turn", p.Time, p.From, p.Onto)
		}
	}
	if err := n.Turns.validateDistinct(); err != nil {
		return err
	}
	for _, ban := range n.Turns.Bans {
		if len(ban) < 2 || !n.isWay(ban) {
			return fmt.Errorf("the ban on arcs %v is not a run of two or more consecutive, drivable arcs", ban)
		}
	}
	return nil
}

// validateDistinct refuses two penalties on one turn: the paths and the checker might each take another.
func (r *TurnRules) validateDistinct() error {
	turns := make([]int64, len(r.Penalties))
	for i, p := range r.Penalties {
		turns[i] = int64(p.From)<<32 | int64(p.Onto)
	}
	slices.Sort(turns)
	for i := 1; i < len(turns); i++ {
		if turns[i] == turns[i-1] {
			return fmt.Errorf("the turn from arc %d onto arc %d has two penalties; give their sum as one", turns[i]>>32, Arc(turns[i]))
		}
	}
	return nil
}

func (n *Network) isWay(arcs []Arc) bool {
	for i, a := range arcs {
		if !n.hasArc(a) || i > 0 && n.Head(arcs[i-1]) != n.Tail(a) {
			return false
		}
	}
	return true
}

func (z *Zone) validatePlaces() error {
	if !z.hasJunction(z.Depot) {
		return fmt.Errorf("the depot is at junction %d, but there are only %d", z.Depot, z.Junctions)
	}
	if len(z.Sites) == 0 {
		return errors.New("the zone has no disposal site; it may be at the depot")
	}
	for id, site := range z.Sites {
		if !z.hasJunction(site.At) {
			return fmt.Errorf("site %d is at junction %d, but there are only %d", id, site.At, z.Junctions)
		}
		if site.Unload < 0 {
			return fmt.Errorf("site %d has the negative unload time %v", id, site.Unload)
		}
		if slices.ContainsFunc(z.Sites[:id], func(other Site) bool { return other.At == site.At }) {
			return fmt.Errorf("two sites are at junction %d", site.At)
		}
	}
	return nil
}

func (z *Zone) validateFleet() error {
	switch f := z.Fleet; {
	case f.Capacity <= 0:
		return fmt.Errorf("the capacity is %v, but must be above zero", f.Capacity)
	case f.Shift < 0:
		return fmt.Errorf("the shift is %v, but must be above zero, or zero for no limit", f.Shift)
	case f.VehicleCost < 0:
		return fmt.Errorf("the vehicle cost is %v, but may not be negative", f.VehicleCost)
	case f.Balance < 0 || math.IsNaN(f.Balance) || math.IsInf(f.Balance, 0):
		return fmt.Errorf("the balance is %v, but must be a share such as 0.1, or zero for none", f.Balance)
	case f.Compactness < 0 || f.Compactness > 1 || math.IsNaN(f.Compactness):
		return fmt.Errorf("the compactness is %v, but must be from 0 to 1", f.Compactness)
	case f.UseAll && f.Vehicles == 0:
		return errors.New("every truck is to go out, but their number is not given")
	}
	return nil
}

func (z *Zone) validateTasks() error {
	for id, task := range z.Tasks {
		switch {
		case task.Street < 0 || int(task.Street) >= len(z.Streets):
			return fmt.Errorf("task %d is on street %d, but there are only %d", id, task.Street, len(z.Streets))
		case task.Directions == 0 || task.Directions > EitherWay:
			return fmt.Errorf("task %d has no directions; give Forwards, Backwards or EitherWay", id)
		case task.Directions != Forwards && z.Streets[task.Street].OneWay:
			return fmt.Errorf("task %d is on the one-way street %d, so its directions must be Forwards", id, task.Street)
		case task.Service < 0 || task.Demand < 0:
			return fmt.Errorf("task %d has the service time %v and the demand %v, but neither may be negative", id, task.Service, task.Demand)
		case task.Demand > z.Fleet.Capacity:
			return fmt.Errorf("task %d holds %v, but a truck carries %v; split it into several tasks", id, task.Demand, z.Fleet.Capacity)
		}
	}
	return nil
}

// validateSums bounds the dearest plan that any stage might build: a truck for each task, and every leg over every arc.
func (z *Zone) validateSums() error {
	var leg, service, demand float64
	for _, s := range z.Streets {
		leg += 2 * float64(s.Travel)
	}
	for _, p := range z.Turns.Penalties {
		leg += float64(p.Time)
	}
	for _, site := range z.Sites {
		leg += float64(site.Unload)
	}
	for _, task := range z.Tasks {
		service, demand = service+float64(task.Service), demand+float64(task.Demand)
	}
	trucks := float64(max(1, len(z.Tasks), z.Fleet.Vehicles))
	dearest := service + trucks*(3*leg+float64(z.Fleet.VehicleCost))
	if max(dearest, demand, float64(z.Fleet.Capacity), float64(z.Fleet.Shift)) >= float64(Unreachable) {
		return ErrOverflow
	}
	return nil
}
