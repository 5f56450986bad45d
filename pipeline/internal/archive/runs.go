package archive

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// runTimeLayout begins the id of a run, in UTC.
const runTimeLayout = "20060102-150405"

// NewRunID names a run so that ids sort by their start.
func NewRunID(start time.Time) string {
	return fmt.Sprintf("%s-%03d-%s", start.UTC().Format(runTimeLayout), start.Nanosecond()/1e6, RandomWord())
}

// RandomWord keeps apart names that are otherwise alike.
func RandomWord() string { return strings.ToLower(rand.Text()[:4]) }

// StartOf is the second in which a run started. It is false for what is not the id of a run.
func StartOf(run string) (time.Time, bool) {
	start, err := time.Parse(runTimeLayout, run[:min(len(run), len(runTimeLayout))])
	return start, err == nil && store.CheckName(run) == nil
}

// Runs lists the ids of the folder's runs, oldest first.
func (a *Archive) Runs() ([]string, error) {
	entries, err := os.ReadDir(a.Path(RunsFolder))
	var ids []string
	for _, entry := range entries {
		id, isJSON := strings.CutSuffix(entry.Name(), ".json")
		if _, isRun := StartOf(id); isRun && isJSON {
			ids = append(ids, id)
		}
	}
	return ids, store.IgnoreMissing(err)
}

// FindRun picks the one of a folder's runs whose id starts or ends with the text, or the latest if there is no text.
func FindRun(dir string, runs []string, text string) (string, error) {
	if text == "" && len(runs) > 0 {
		return runs[len(runs)-1], nil
	}
	found := slices.DeleteFunc(slices.Clone(runs), func(id string) bool { return !strings.HasPrefix(id, text) && !strings.HasSuffix(id, text) })
	switch len(found) {
	case 0:
		return "", schemas.BadInput("%s holds no run %q; its runs are %s", dir, text, Some(runs))
	case 1:
		return found[0], nil
	}
	return "", schemas.BadInput("%q may be the run %s or %s; give more of its id", text, found[0], found[1])
}

// Some lists the last few names, for an error message.
func Some(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%d, among them %s", len(names), strings.Join(names[len(names)-most:], ", "))
	}
	return strings.Join(names, ", ")
}

// RemoveRun removes a run's files under tables, and then its summary.
func (a *Archive) RemoveRun(id string) error {
	tables, err := os.ReadDir(a.Path(TablesFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, table := range tables {
		if table.IsDir() {
			if err := os.RemoveAll(a.Path(TablesFolder, table.Name(), "run="+id)); err != nil {
				return err
			}
		}
	}
	return store.IgnoreMissing(os.Remove(a.SummaryPath(id)))
}
