package show

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Zone gives a zone's cost and bound, each truck's day, how the cost fell, and what was assumed or left.
func Zone(w io.Writer, zone output.Zone) error {
	text.Line(w, "Zone %s, from %s: %s", zone.Name, zone.Source, zone.State)
	for line := range strings.Lines(zone.Error) {
		text.Line(w, "%s", strings.TrimSuffix(line, "\n"))
	}
	if zone.Figures == nil {
		return nil
	}
	r := history.Read(zone)
	steps, fleet, trips := history.Get(r, schemas.Steps), history.Get(r, schemas.Fleets), history.Get(r, schemas.Trips)
	notes, plan := history.Get(r, schemas.Notes), r.Plan()
	if r.Err != nil {
		return r.Err
	}
	if len(fleet) != 1 {
		return fmt.Errorf("the run lacks the table %s of zone %s; recolha audit lists all the damage", schemas.Fleets.Name, zone.Name)
	}
	writeFigures(w, zone.Figures)
	section(w, "lrrrrrrr", trucks(zone, steps, fleet[0]))
	section(w, "llrrr", stages(trips, plan.Bound))
	section(w, "lllr", unserved(plan))
	if len(notes) > 0 {
		fmt.Fprintln(w)
	}
	for _, note := range notes {
		text.Line(w, "%s: %s", note.Kind, note.Text)
	}
	return nil
}

func writeFigures(w io.Writer, f *schemas.ZoneFigures) {
	c := f.Cost
	fmt.Fprintf(w, "\nCost   %v = service %v + deadhead %v + turns %v + unload %v + vehicles %v\n",
		c.Total, c.Service, c.Deadhead, c.Turns, c.Unload, c.Vehicles)
	switch b := f.Bound; {
	case b == nil:
		fmt.Fprintln(w, "Bound  none, since the fleet cannot serve everything")
	case b.Optimal:
		fmt.Fprintf(w, "Bound  %v (%s): the plan is optimal\n", b.Value, b.Method)
	default:
		fmt.Fprintf(w, "Bound  %v (%s): gap %s, or %s without service\n", b.Value, b.Method, text.Gap(b.Gap), text.Gap(b.GapWithoutService))
	}
	text.Line(w, "Waste  %v of %s collected; the zone has %s",
		f.Waste.Collected, strings.TrimSpace(f.Waste.Total.String()+" "+f.Units.Amount), text.Counted(f.Tasks, "task"))
}

// day sums up some consecutive steps.
type day struct {
	tasks, unloads          int
	time, deadhead          schemas.Quantity
	waste, heaviest, metres schemas.Quantity
}

func sum(steps []schemas.Step) (d day) {
	for _, s := range steps {
		d.time, d.deadhead = d.time+s.Cost-s.Vehicles, d.deadhead+s.Deadhead
		d.waste, d.heaviest, d.metres = d.waste+s.Demand, max(d.heaviest, s.Load), d.metres+s.Length
		if s.Serve {
			d.tasks++
		}
		if s.UnloadAt != "" {
			d.unloads++
		}
	}
	return d
}

func trucks(zone output.Zone, steps []schemas.Step, fleet schemas.Fleet) [][]string {
	rows := [][]string{{"truck", "tasks", "waste", "unloads", "fullest", "time", "of shift", "km"}}
	for _, route := range group.By(steps, func(s schemas.Step) string { return s.Vehicle }) {
		d, km := sum(route), text.Blank
		if d.metres > 0 {
			km = fmt.Sprintf("%.1f", d.metres.Float()/1000)
		}
		rows = append(rows, text.Cells(route[0].Vehicle, d.tasks, d.waste, d.unloads, percent(d.heaviest, fleet.Capacity),
			clock(zone, d.time), percent(d.time, fleet.Shift), km))
	}
	return rows
}

// stages lists what each stage and variant left. Only from feasibility on is that a plan, with a gap.
func stages(trips []schemas.Trip, bound *schemas.PlanBound) [][]string {
	rows := [][]string{{"stage", "variant", "trips", "cost", "gap"}}
	for _, result := range group.By(trips, func(t schemas.Trip) [2]string { return [2]string{t.Stage, t.Variant} }) {
		var cost schemas.Quantity
		collecting, gap := 0, text.Blank
		for _, trip := range result {
			if cost += trip.Cost; len(trip.Tasks) > 0 && !trip.Unserved {
				collecting++
			}
		}
		switch {
		case slices.ContainsFunc(result, func(t schemas.Trip) bool { return t.Unserved }):
			gap = "incomplete"
		case bound == nil || result[0].Vehicle == "":
		case cost == bound.Value:
			gap = "optimal"
		case bound.Value > 0:
			gap = text.Gap(new(float64(cost-bound.Value) / float64(bound.Value)))
		}
		rows = append(rows, text.Cells(result[0].Stage, result[0].Variant, collecting, cost, gap))
	}
	return rows
}

func unserved(plan *schemas.Plan) [][]string {
	rows := [][]string{{"unserved", "name", "reason", "waste"}}
	for _, u := range plan.Unserved {
		rows = append(rows, text.Cells("street "+u.Street, cmp.Or(u.Name, text.Blank), u.Reason, u.Demand))
	}
	if plan.Containers != nil {
		for _, c := range plan.Containers.Left {
			rows = append(rows, text.Cells("container "+c.Container, text.Blank, c.Reason, c.Amount))
		}
	}
	const most = 30
	if more := len(rows) - 1 - most; more > 1 {
		rows = append(rows[:most+1], []string{fmt.Sprintf("%d more", more), "in " + schemas.PlanFile})
	}
	return rows
}
