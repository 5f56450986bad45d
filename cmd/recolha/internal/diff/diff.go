// Package diff tells what changed from one run to another: in the input, in the cost, and in who serves what.
package diff

import (
	"fmt"
	"io"
	"slices"

	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Options narrow or widen a comparison.
type Options struct {
	Zone string // only this one
	All  bool   // list every change, not just the first few of each kind
}

// firstFew is how many changes of one kind are listed by default.
const firstFew = 10

// Runs compares two runs, zone by zone.
func Runs(w io.Writer, before, after *output.Run, options Options) error {
	zones := match(before.Zones, after.Zones, func(z output.Zone) string { return z.Name })
	if options.Zone != "" {
		zones = slices.DeleteFunc(zones, func(p pair[output.Zone]) bool { return p.either().Name != options.Zone })
		if len(zones) == 0 {
			_, err := after.Zone(options.Zone)
			return err
		}
	}
	text.Line(w, "From run %s in %s", before.Run, before.Folder.Dir)
	text.Line(w, "to   run %s in %s", after.Run, after.Folder.Dir)
	same := 0
	for _, zone := range zones {
		if unchanged(zone) {
			same++
			continue
		}
		fmt.Fprintln(w)
		if err := (printer{w, options.All}).zone(zone); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "\n%s changed, %d did not.\n", text.Counted(len(zones)-same, "zone"), same)
	return nil
}

// unchanged needs to read nothing: equal keys mean equal inputs and settings. In two folders they need not mean equal
// results, where the search ran by the clock; but then the keys of the jobs that follow it differ.
func unchanged(z pair[output.Zone]) bool {
	return z.both() && z.before.State == z.after.State && z.before.Error == z.after.Error &&
		slices.Equal(slices.Sorted(slices.Values(z.before.Jobs)), slices.Sorted(slices.Values(z.after.Jobs)))
}

type printer struct {
	w   io.Writer
	all bool
}

func (p printer) zone(z pair[output.Zone]) error {
	name := z.either().Name
	switch {
	case z.before == nil:
		text.Line(p.w, "Zone %s: only in the second run, where it is %s", name, z.after.State)
		return nil
	case z.after == nil:
		text.Line(p.w, "Zone %s: only in the first run", name)
		return nil
	case z.before.State != z.after.State:
		text.Line(p.w, "Zone %s: %s → %s", name, z.before.State, z.after.State)
	default:
		text.Line(p.w, "Zone %s", name)
	}
	before, err := read(*z.before)
	if err != nil {
		return err
	}
	after, err := read(*z.after)
	if err != nil {
		return err
	}
	p.list("Files", files(before, after))
	if z.before.Figures == nil || z.after.Figures == nil {
		text.Line(p.w, "  There are no two plans to compare; recolha show --zone tells why.")
		return nil
	}
	p.list("Settings", settings(before, after))
	p.list("Streets", streets(before, after))
	p.list("Tasks", tasks(before, after))
	p.costs(z.before.Figures, z.after.Figures)
	p.list(assignments(before, after))
	return nil
}

// list writes changes under a heading, unless there are none.
func (p printer) list(heading string, changes []string) {
	if len(changes) > 0 {
		text.Line(p.w, "  %s", heading)
	}
	for i, change := range changes {
		if i == firstFew && !p.all && len(changes) > i+1 {
			fmt.Fprintf(p.w, "    and %d more; --all lists them\n", len(changes)-i)
			return
		}
		text.Line(p.w, "    %s", change)
	}
}

func (p printer) costs(before, after *schemas.ZoneFigures) {
	rows := [][]string{{"  Cost", "first", "second", "change", ""}}
	row := func(name string, was, is schemas.Quantity) {
		change, share := (is - was).String(), ""
		if is > was {
			change = "+" + change
		}
		if was != 0 && is != was {
			share = fmt.Sprintf("%+.2f%%", 100*float64(is-was)/float64(was))
		}
		if was != 0 || is != 0 {
			rows = append(rows, text.Cells("    "+name, was, is, change, share))
		}
	}
	was, is := before.Cost, after.Cost
	row("service", was.Service, is.Service)
	row("deadhead", was.Deadhead, is.Deadhead)
	row("turns", was.Turns, is.Turns)
	row("unload", was.Unload, is.Unload)
	row("vehicles", was.Vehicles, is.Vehicles)
	row("total", was.Total, is.Total)
	if before.Bound != nil && after.Bound != nil {
		row("bound", before.Bound.Value, after.Bound.Value)
	}
	text.Columns(p.w, "lrrrr", rows)
}

// snapshot is what a run stored of a zone.
type snapshot struct {
	figures *schemas.ZoneFigures
	sources []schemas.JobArtifact
	jobs    []schemas.Job
	fleet   []schemas.Fleet
	places  []schemas.Place
	streets []schemas.Street
	turns   []schemas.Turn
	tasks   []schemas.Task
	omitted []schemas.Omission
	steps   []schemas.Step
}

func read(zone output.Zone) (*snapshot, error) {
	r := history.Read(zone)
	s := &snapshot{
		figures: zone.Figures, sources: r.Sources(), jobs: history.Get(r, schemas.Jobs), fleet: history.Get(r, schemas.Fleets),
		places: history.Get(r, schemas.Places), streets: history.Get(r, schemas.Streets), turns: history.Get(r, schemas.Turns),
		tasks: history.Get(r, schemas.Tasks), omitted: history.Get(r, schemas.Omissions), steps: history.Get(r, schemas.Steps),
	}
	return s, r.Err
}
