// Package audit checks an output folder from end to end, and changes nothing in it.
//
// The chain of evidence runs from a run's summary to its jobs, from each job's key to the digests of its inputs, and
// from those back to copies of the user's own files. The audit follows every link, has each stage check its results,
// and makes sure that the files which people read are the ones at the end of that chain. A replay also recomputes each
// link.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Fault is something wrong with a file.
type Fault struct{ File, Problem string }

// Plan is a published plan, and where it came from.
type Plan struct {
	Folder, Run string
	Sources     []schemas.JobArtifact
}

// Report is what an audit checked and found.
type Report struct {
	Runs, Jobs, Tables, Stored int
	Checked                    map[string]int // by stage
	Replayed, NotReplayed      int
	Plans                      []Plan
	Faults                     []Fault
}

type auditor struct {
	ctx     context.Context
	archive *archive.Archive

	blobs     map[schemas.Digest]bool              // whether the stored bytes are sound
	manifests map[schemas.Digest]*schemas.Manifest // nil for one that cannot be used
	tables    map[string]bool                      // the files that some run placed
	latest    map[string]publication               // by folder under plans
	cutShort  []string                             // runs that may have done more than their summaries say

	mutex  sync.Mutex
	report Report
	newer  error // of the first thing met that only a later release can judge
}

// Check audits one run of a folder, or all if none is named. An error means that the audit itself could not be done.
func Check(ctx context.Context, dir, run string, stages map[string]Stage, replay bool) (Report, error) {
	in, runs, err := archive.Existing(dir)
	if err == nil && run != "" {
		run, err = archive.FindRun(dir, runs, run)
	}
	if err != nil {
		return Report{}, err
	}
	a := &auditor{
		ctx: ctx, archive: in, tables: map[string]bool{}, latest: map[string]publication{},
		blobs: map[schemas.Digest]bool{}, manifests: map[schemas.Digest]*schemas.Manifest{}, report: Report{Checked: map[string]int{}},
	}
	if err := a.checkRuns(runs, run); err != nil {
		return Report{}, err
	}
	if run == "" {
		a.sweepStore()
		a.sweepTables()
		a.sweepPlans()
	}
	a.checkPlanFolders()
	a.report.Jobs, a.report.Tables, a.report.Stored = len(a.manifests), len(a.tables), len(a.blobs)

	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, job := range a.soundJobs() {
		group.Go(func() error { return a.examine(job, stages[job.Stage], replay) })
	}
	failed := group.Wait()
	if err := cmp.Or(ctx.Err(), a.newer, failed); err != nil {
		return Report{}, err
	}
	slices.SortFunc(a.report.Faults, func(x, y Fault) int {
		return cmp.Or(cmp.Compare(x.File, y.File), cmp.Compare(x.Problem, y.Problem))
	})
	a.report.Faults = slices.Compact(a.report.Faults)
	return a.report, nil
}

func (a *auditor) fault(file, format string, args ...any) {
	a.note(func(r *Report) { r.Faults = append(r.Faults, Fault{file, fmt.Sprintf(format, args...)}) })
}

// isNewer reports whether an error is that of a newer format, which is no fault, but ends the audit.
func (a *auditor) isNewer(err error) bool {
	if !errors.Is(err, schemas.ErrNewerFormat) {
		return false
	}
	a.note(func(*Report) { a.newer = cmp.Or(a.newer, err) })
	return true
}

func (a *auditor) note(change func(*Report)) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	change(&a.report)
}
