package archive

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"path"

	"github.com/recolha/recolha/pipeline/internal/disk"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// WriteSummary records how a run stands.
func (a *Archive) WriteSummary(summary schemas.RunSummary, durable bool) error {
	data, err := json.MarshalIndent(summary, "", " ")
	if err == nil {
		err = disk.Replace(a.SummaryPath(summary.Run), bytes.NewReader(append(data, '\n')), durable)
	}
	if err != nil {
		return fmt.Errorf("writing the run's summary: %w", err)
	}
	return nil
}

// WriteIndex replaces the page that lists the latest run.
func (a *Archive) WriteIndex(page []byte) error {
	return disk.Replace(a.Path(indexFile), bytes.NewReader(page), false)
}

// Summary reads the record of a run. One that was killed still says that it is running, and is given as interrupted.
func (a *Archive) Summary(run string) (schemas.RunSummary, error) {
	locked := disk.IsLocked(a.Path(lockFile)) // first, since a run records its end before it unlocks
	summary, err := ReadSummary(context.Background(), store.Local{Dir: a.Dir}, summaryName(run))
	if err != nil || summary.State != schemas.RunRunning {
		return summary, err
	}
	runs, err := a.Runs()
	if !locked || len(runs) == 0 || runs[len(runs)-1] != run {
		summary.State, summary.Waiting = schemas.RunInterrupted, nil
	}
	return summary, err
}

// ReadSummary reads a summary, and checks that it is of the run that it is named after.
func ReadSummary(ctx context.Context, from store.Store, name string) (summary schemas.RunSummary, err error) {
	err = readVersioned(ctx, from, name, schemas.SummaryFormat, &summary)
	if err == nil && path.Base(name) != summary.Run+".json" {
		err = damage{errors.New("the summary does not describe the run that it is named after")}
	}
	if err != nil {
		return schemas.RunSummary{}, fmt.Errorf("%s: %w", where(from, name), err)
	}
	return summary, nil
}

// SharedRuns is where a remote store keeps the summaries of this output folder, beside those of others.
func (a *Archive) SharedRuns(ctx context.Context) (string, error) {
	var id string
	err := writeJSON(ctx, a.Local, idName, rand.Text())
	if err == nil {
		err = readJSON(ctx, a.Local, idName, &id)
	}
	return RunsFolder + "/" + id, err
}

// ShareSummary tells the remote store what a run needs, so that another folder's prune leaves it.
func (a *Archive) ShareSummary(ctx context.Context, summary schemas.RunSummary) error {
	folder, err := a.SharedRuns(ctx)
	if err != nil {
		return err
	}
	return writeJSON(ctx, a.Remote, folder+"/"+summary.Run+".json", summary)
}
