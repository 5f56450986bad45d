package show

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Street tells who collects and drives a street, and when, or why nobody does. It takes an id, or a name in any letter
// case, which may stand for several streets. Zones that merely have it on their map are left out if another has more to say.
func Street(w io.Writer, zones []output.Zone, query string) error {
	var found []finding
	for _, zone := range zones {
		f, err := find(zone, query)
		if err != nil {
			return err
		}
		if len(f.streets) > 1 {
			found = append(found, f)
		}
	}
	if len(found) == 0 {
		return schemas.BadInput("no street has the id or name %q; give it as in the table streets, or as a route shows it", query)
	}
	if slices.ContainsFunc(found, func(f finding) bool { return f.matters }) {
		found = slices.DeleteFunc(found, func(f finding) bool { return !f.matters })
	}
	for i, f := range found {
		if i > 0 {
			fmt.Fprintln(w)
		}
		text.Line(w, "Zone %s", f.zone)
		section(w, "lllllrrl", f.streets)
		section(w, "llrrrlllr", f.passes)
	}
	return nil
}

// finding is what one zone knows of the streets asked for, as two tables with their headers.
type finding struct {
	zone            string
	streets, passes [][]string
	matters         bool // the zone has waste there, or drives there
}

func find(zone output.Zone, query string) (finding, error) {
	r := history.Read(zone)
	matches := func(id, name string) bool { return id == query || strings.EqualFold(name, query) }
	streets := slices.DeleteFunc(history.Get(r, schemas.Streets), func(s schemas.Street) bool { return !matches(s.ID, s.Name) })
	omissions := slices.DeleteFunc(history.Get(r, schemas.Omissions), func(o schemas.Omission) bool {
		return o.Container != "" || !matches(o.Street, o.Name)
	})
	if len(streets)+len(omissions) == 0 {
		return finding{}, r.Err
	}
	waste, status := fates(r, omissions)
	f := finding{zone: zone.Name, streets: [][]string{{"street", "name", "from", "to", "way", "travel", "waste", "status"}}}
	ids := map[string]bool{}
	for _, s := range streets {
		way := "two-way"
		if s.OneWay {
			way = "one-way"
		}
		ids[s.ID], f.matters = true, f.matters || status[s.ID] != ""
		f.streets = append(f.streets, text.Cells(s.ID, cmp.Or(s.Name, text.Blank), s.From, s.To, way, s.Travel, waste[s.ID],
			cmp.Or(status[s.ID], strings.Replace(s.Status, schemas.StatusCollect, "another zone's", 1))))
	}
	for _, o := range omissions {
		if !ids[o.Street] { // closed to the truck, so no part of the network
			f.matters = true
			f.streets = append(f.streets, text.Cells(o.Street, cmp.Or(o.Name, text.Blank), "", "", "", "", o.Demand, status[o.Street]))
		}
	}
	f.passes = passes(zone, history.Get(r, schemas.Steps), ids)
	f.matters = f.matters || len(f.passes) > 1
	return f, r.Err
}

// fates gives, by street, the zone's waste there and what became of it.
func fates(r *history.Reader, omissions []schemas.Omission) (map[string]schemas.Quantity, map[string]string) {
	waste, status := map[string]schemas.Quantity{}, map[string]string{}
	plan, served := r.Plan(), "collected"
	if plan.Format == 0 {
		served = "not planned"
	}
	for _, task := range history.Get(r, schemas.Tasks) {
		waste[task.Street], status[task.Street] = waste[task.Street]+task.Demand, served
	}
	for _, o := range omissions {
		waste[o.Street], status[o.Street] = waste[o.Street]+o.Demand, "unserved: "+o.Reason
	}
	for _, u := range plan.Unserved {
		status[u.Street] = "unserved: " + u.Reason
	}
	return waste, status
}

// passes lists the steps along some streets.
func passes(zone output.Zone, steps []schemas.Step, streets map[string]bool) [][]string {
	rows := [][]string{{"street", "truck", "trip", "step", "time", "does", "from", "to", "waste"}}
	for _, s := range slices.DeleteFunc(steps, func(s schemas.Step) bool { return !streets[s.Street] }) {
		waste := text.Blank
		if s.Serve {
			waste = s.Demand.String()
		}
		rows = append(rows, text.Cells(s.Street, s.Vehicle, s.Trip, s.Seq, clock(zone, s.Start), action(s), s.From, s.To, waste))
	}
	return rows
}
