// Package audit words what an audit found.
package audit

import (
	"fmt"
	"io"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline"
)

// Write says where each plan came from, what was checked, and every fault.
func Write(w io.Writer, r pipeline.AuditReport) {
	for _, plan := range r.Plans {
		text.Line(w, "%s, published by run %s", plan.Folder, plan.Run)
		for _, source := range plan.Sources {
			text.Line(w, "  from %s  %s", source.Digest, source.Name)
		}
	}
	fmt.Fprintf(w, "\nChecked %s, %s, %s and %s; drove %s again; checked %s", text.Counted(r.Runs, "run"), text.Counted(r.Jobs, "job"),
		text.Counted(r.Tables, "table"), text.Counted(r.Stored, "stored file"), text.Counted(r.Checked["publish"], "plan"),
		text.Counted(r.Checked["bound"], "bound certificate"))
	if r.Replayed > 0 {
		fmt.Fprintf(w, "; replayed %s", text.Counted(r.Replayed, "job"))
	}
	fmt.Fprintln(w, ".")
	if r.NotReplayed > 0 {
		fmt.Fprintf(w, "Not replayed: %s of other versions of their stages, which only those versions can repeat.\n", text.Counted(r.NotReplayed, "job"))
	}
	for _, fault := range r.Faults {
		text.Line(w, "fault: %s: %s", fault.File, fault.Problem)
	}
	if len(r.Faults) == 0 {
		fmt.Fprintln(w, "The audit passed.")
	} else {
		fmt.Fprintf(w, "The audit failed, with %s.\n", text.Counted(len(r.Faults), "fault"))
	}
}
