// Package show tells what a run stored, without SQL: of the whole run, a zone, a route or a street.
package show

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Run gives each zone's cost by part, where the run's time went, and the folder's other runs.
func Run(w io.Writer, run *output.Run) error {
	fmt.Fprintf(w, "Run %s: %s after %s\n\n", run.Run, run.State, text.Seconds(run.Seconds))
	rows := [][]string{{"zone", "trucks", "service", "deadhead", "turns", "unload", "vehicles", "cost", "gap", "state"}}
	var jobs []schemas.Job
	for _, zone := range run.Zones {
		figures := slices.Repeat([]string{text.Blank}, 8)
		if f := zone.Figures; f != nil {
			figures = text.Cells(f.Vehicles, f.Cost.Service, f.Cost.Deadhead, f.Cost.Turns, f.Cost.Unload, f.Cost.Vehicles, f.Cost.Total, gap(f.Bound))
		}
		rows = append(rows, slices.Concat([]string{zone.Name}, figures, text.Cells(zone.State)))
		more, err := output.Rows(zone, schemas.Jobs)
		if err != nil {
			return err
		}
		jobs = append(jobs, more...)
	}
	text.Columns(w, "lrrrrrrrrl", rows)
	section(w, "lrrr", work(jobs))
	if others := slices.DeleteFunc(slices.Clone(run.Folder.Runs), func(id string) bool { return id == run.Run }); len(others) > 0 {
		fmt.Fprintf(w, "\nOther runs: %s\n", history.Some(others))
	}
	return nil
}

func gap(bound *schemas.PlanBound) string {
	switch {
	case bound == nil:
		return text.Blank
	case bound.Optimal:
		return "optimal"
	}
	return text.Gap(bound.Gap)
}

// work counts each job once, though several zones may share it.
func work(jobs []schemas.Job) [][]string {
	seen := map[string]bool{}
	jobs = slices.DeleteFunc(jobs, func(job schemas.Job) bool {
		again := seen[job.Key]
		seen[job.Key] = true
		return again
	})
	rows := [][]string{{"stage", "computed", "reused", "time"}}
	for _, stage := range group.By(jobs, func(job schemas.Job) string { return job.Stage }) {
		reused, seconds := 0, 0.0
		for _, job := range stage {
			if job.Reused {
				reused++
			} else {
				seconds += job.Seconds
			}
		}
		rows = append(rows, text.Cells(stage[0].Stage, len(stage)-reused, reused, text.Seconds(seconds)))
	}
	return rows
}

// section writes a table after a blank line, unless it has only its header.
func section(w io.Writer, align string, rows [][]string) {
	if len(rows) > 1 {
		fmt.Fprintln(w)
		text.Columns(w, align, rows)
	}
}

// clock words a time within a truck's day: as hours, minutes and seconds where the unit is known to be the second.
func clock(zone output.Zone, t schemas.Quantity) string {
	if zone.Figures == nil || zone.Figures.Units.Time != "s" {
		return t.String()
	}
	d := (time.Duration(t) * time.Millisecond).Round(time.Second)
	return fmt.Sprintf("%d:%02d:%02d", int(d.Hours()), int(d.Minutes())%60, int(d.Seconds())%60)
}

func percent(part, whole schemas.Quantity) string {
	if whole == 0 {
		return text.Blank
	}
	return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(whole))
}
