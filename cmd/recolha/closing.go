package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

// writeClosingTable gives a line for each zone, and one for the run.
func writeClosingTable(w io.Writer, run schemas.RunSummary, out string) {
	rows := [][]string{{"zone", "tasks", "trucks", "trips", "cost", "bound", "gap", "without service", "time", "plan"}}
	for i := range run.Zones {
		zone := &run.Zones[i]
		rows = append(rows, slices.Concat([]string{zone.Name}, figureCells(zone.Figures),
			[]string{text.Seconds(zone.Seconds), planCell(zone, out)}))
	}
	text.Columns(w, "lrrrrrrrrl", rows)
	fmt.Fprintf(w, "\n%s in %s; %s.\n", zoneCounts(run), text.Seconds(run.Seconds), jobCounts(run.Jobs))
	if len(run.Waiting) > 0 {
		fmt.Fprintf(w, "Waiting for a worker that takes: %s.\n", strings.Join(run.Waiting, ", "))
	}
}

func figureCells(f *schemas.ZoneFigures) []string {
	if f == nil {
		return slices.Repeat([]string{text.Blank}, 7)
	}
	cells := text.Cells(f.Tasks, f.Vehicles, f.Trips, f.Cost.Total)
	switch {
	case f.Bound == nil:
		return append(cells, text.Blank, text.Blank, text.Blank)
	case f.Bound.Optimal:
		return append(cells, f.Bound.Value.String(), "optimal", "optimal")
	}
	return append(cells, f.Bound.Value.String(), text.Gap(f.Bound.Gap), text.Gap(f.Bound.GapWithoutService))
}

func planCell(zone *schemas.ZoneSummary, out string) string {
	var remarks []string
	switch zone.State {
	case schemas.ZonePlanned:
	case schemas.ZoneIncomplete:
		remarks = append(remarks, "waste is left")
	default:
		remarks = append(remarks, strings.ReplaceAll(string(zone.State), "-", " "))
	}
	if zone.Stale {
		remarks = append(remarks, "stale: an earlier run's plan")
	}
	if f := zone.Figures; f != nil && f.Changes != nil && f.Changes.Tasks > 0 {
		remarks = append(remarks, fmt.Sprintf("%d of %d tasks keep their truck", f.Changes.Kept, f.Changes.Tasks))
	}
	remark := strings.Join(remarks, "; ")
	if zone.Plan == "" {
		return remark
	}
	path := filepath.Join(out, filepath.FromSlash(zone.Plan))
	if remark == "" {
		return path
	}
	return path + " (" + remark + ")"
}

func zoneCounts(run schemas.RunSummary) string {
	planned := 0
	for i := range run.Zones {
		if run.Zones[i].HasPlan() {
			planned++
		}
	}
	if planned == len(run.Zones) {
		return "Planned " + text.Counted(planned, "zone")
	}
	return fmt.Sprintf("Planned %d of %s", planned, text.Counted(len(run.Zones), "zone"))
}

func jobCounts(jobs schemas.JobCounts) string {
	line := fmt.Sprintf("%s computed, %d reused", text.Counted(jobs.Computed, "job"), jobs.Reused)
	if jobs.Failed > 0 {
		line += fmt.Sprintf(", %d failed", jobs.Failed)
	}
	if jobs.Pending > 0 {
		line += fmt.Sprintf(", %d pending", jobs.Pending)
	}
	return line
}

// writeProblems gives the reason for each zone that went wrong.
func writeProblems(w io.Writer, run schemas.RunSummary) {
	for i := range run.Zones {
		if zone := &run.Zones[i]; zone.Error != "" {
			fmt.Fprintf(w, "\nerror: zone %s: %s\n", text.Printable(cmp.Or(zone.Name, zone.Source)), text.Message(zone.Error))
		}
	}
}
