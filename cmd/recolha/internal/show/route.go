package show

import (
	"io"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Route gives every street that one truck drives, in order.
func Route(w io.Writer, zone output.Zone, truck string) error {
	steps, err := output.Rows(zone, schemas.Steps)
	if err != nil {
		return err
	}
	var names []string
	for _, route := range group.By(steps, func(s schemas.Step) string { return s.Vehicle }) {
		if names = append(names, route[0].Vehicle); route[0].Vehicle == truck {
			writeRoute(w, zone, route)
			return nil
		}
	}
	if len(names) == 0 {
		return schemas.BadInput("zone %s has no routes in this run; leave out --route to see why", zone.Name)
	}
	return schemas.BadInput("zone %s has no route %q; its trucks are %s", zone.Name, truck, history.Some(names))
}

func writeRoute(w io.Writer, zone output.Zone, route []schemas.Step) {
	d := sum(route)
	text.Line(w, "Zone %s, truck %s: %s, waste %v, %s; time %s, of which deadhead %s", zone.Name, route[0].Vehicle,
		text.Counted(d.tasks, "task"), d.waste, text.Counted(d.unloads, "unloading"), clock(zone, d.time), clock(zone, d.deadhead))
	rows := [][]string{{"trip", "step", "time", "does", "street", "from", "to", "load", "name"}}
	for _, s := range route {
		if s.Street != "" {
			rows = append(rows, text.Cells(s.Trip, s.Seq, clock(zone, s.Start), action(s), s.Street, s.From, s.To, s.Load, s.Name))
		}
		if s.UnloadAt != "" {
			rows = append(rows, text.Cells(s.Trip, "", "", "unload", "", s.UnloadAt, "", 0))
		}
	}
	section(w, "rrrllllrl", rows)
}

func action(s schemas.Step) string {
	if s.Serve {
		return "collect"
	}
	return "drive"
}
