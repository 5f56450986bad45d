package zones

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/stored"
)

// makeTasks turns all waste into tasks or omissions, and gives each street its last status.
func (b *builder) makeTasks() error {
	b.left = map[string]schemas.Quantity{}
	first := &b.areas[slices.IndexFunc(b.areas, func(a area) bool { return a.planned })]
	for i := range b.roads {
		r := &b.roads[i]
		a, reason := b.owner(r.area, first)
		if reason == "" && r.status == schemas.StatusCollect {
			if err := b.serve(a, i); err != nil {
				return err
			}
			continue
		}
		if r.status == schemas.StatusCollect {
			r.status = reason
		}
		if r.waste != nil {
			b.leave(a, r, r.status, r.waste.Demand)
		}
	}
	for i := range b.containers {
		b.fileContainer(&b.containers[i], first)
	}
	for _, stray := range b.strays {
		first.Omissions, b.left[stray.Reason] = append(first.Omissions, stray), b.left[stray.Reason]+stray.Demand
	}
	for i := range b.areas {
		stored.NumberParts(b.areas[i].Tasks)
	}
	return nil
}

// owner is the area that accounts for something: its own if that is planned, and else the first, with a reason.
func (b *builder) owner(in int, first *area) (*area, string) {
	switch {
	case in == outside:
		return first, schemas.StatusOutsideAreas
	case !b.areas[in].planned:
		return first, schemas.StatusOtherArea
	}
	return &b.areas[in], ""
}

func (b *builder) serve(a *area, street int) error {
	r := &b.roads[street]
	served, unreached, missed := false, schemas.Quantity(0), false
	for _, p := range b.passes(r) {
		amount, _ := p.sum()
		if capacity := b.Settings.Fleet.Capacity; b.Map.Graph && amount > capacity && len(r.containers) == 0 {
			return b.Map.File.ErrorAt(fmt.Sprint("row ", r.Row), "street %s has a demand of %v in one pass, but a truck's capacity is %v; "+
				"split the street, or raise the capacity", input.Quote(r.ID), amount, capacity)
		}
		if p.directions == 0 {
			unreached, missed = unreached+amount, true
			continue
		}
		parts, ok := b.split(p, input.MaxTasks-b.tasks)
		if !ok {
			return b.Map.File.Errorf("its waste makes more than %s tasks, which is the limit; check that fleet.capacity is in the unit of the waste, "+
				"or plan a smaller area", input.Count(input.MaxTasks))
		}
		if served = true; len(parts) > 1 {
			b.splitPasses++
		}
		for _, part := range parts {
			b.addTask(a, street, part)
		}
	}
	reason := cmp.Or(r.Reason, schemas.StatusUnreachable)
	if missed {
		b.leave(a, r, reason, unreached)
	}
	if !served {
		r.status = reason
	}
	return nil
}

func (b *builder) addTask(a *area, street int, p pass) {
	r, index := &b.roads[street], int32(len(a.Tasks))
	amount, work := p.sum()
	a.Tasks = append(a.Tasks, schemas.Task{
		Index: index, Street: r.ID, StreetIndex: int32(street), Directions: stored.DirectionWord(p.directions), Kerb: p.kerb,
		Demand: amount, Service: p.drive + work, Listed: r.listed || len(r.containers) > 0,
	})
	b.tasks++
	for _, l := range p.loads {
		if l.container >= 0 && b.containers[l.container].Task < 0 {
			b.containers[l.container].Task = index
		}
	}
}

// leave accounts for a street's waste that gets no task. What the user ruled out is not held against the plan, and
// what is another zone's, or only an estimate outside the areas, is not listed street by street.
func (b *builder) leave(a *area, r *road, reason string, amount schemas.Quantity) {
	b.left[reason] += amount
	if reason == schemas.StatusOtherArea || reason == schemas.StatusOutsideAreas && !r.listed {
		return
	}
	a.Omissions = append(a.Omissions, schemas.Omission{
		Street: r.ID, Name: r.Name, Reason: reason, Demand: amount, Geometry: lineWKB(r.Line),
		Listed: r.listed && reason != schemas.StatusForbidden && reason != schemas.StatusOutsideAreas,
	})
}

func (b *builder) fileContainer(c *container, first *area) {
	a, reason := b.owner(c.area, first)
	if reason != "" && c.Status != schemas.StatusFiltered && c.Status != schemas.StatusNoPosition {
		c.Status = reason
	}
	if a.Containers = append(a.Containers, c.Container); c.Status == schemas.StatusCollect {
		return
	}
	b.left[c.Status] += c.Amount
	if c.Status != schemas.StatusFiltered && c.Status != schemas.StatusOtherArea {
		a.Omissions = append(a.Omissions, schemas.Omission{Container: c.ID, Reason: c.Status, Demand: c.Amount, Listed: c.Status != schemas.StatusOutsideAreas})
	}
}
