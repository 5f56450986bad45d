//go:build unix

package main

import (
	"encoding/csv"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/schemas"
)

// town is a copy of the example, and its output folder.
type town struct {
	t          *testing.T
	zones, out string
}

func newTown(t *testing.T) town {
	t.Helper()
	t.Parallel()
	return town{t, exampleTown(t), t.TempDir()}
}

func (w town) start(flags ...string) *process {
	return launch(w.t, append([]string{"run", w.zones, "--out", w.out, "--effort", "0.02"}, flags...)...)
}

// night plans the town, and lists the stages that were computed, by zone.
func (w town) night(flags ...string) map[string][]string {
	w.start(flags...).succeeds()
	computed := map[string][]string{}
	for _, zone := range lastSummary(w.t, w.out).Zones {
		jobs := must(schemas.Jobs.Read(must(os.ReadFile(filepath.Join(w.out, zone.Tables[len(zone.Tables)-1].Path)))))
		for _, job := range jobs {
			if !job.Reused {
				computed[zone.Name] = append(computed[zone.Name], job.Stage)
			}
		}
	}
	return computed
}

func (w town) edit(file string, change func(string) string) {
	path := filepath.Join(w.zones, file)
	require.NoError(w.t, os.WriteFile(path, []byte(change(string(must(os.ReadFile(path))))), 0o666))
}

// reweigh gives the first task of a zone another demand.
func (w town) reweigh(zone string) {
	w.edit(zone+"/streets.csv", func(text string) string {
		rows := must(csv.NewReader(strings.NewReader(text)).ReadAll())
		demand := slices.Index(rows[0], "demand")
		rows[1+slices.IndexFunc(rows[1:], func(row []string) bool { return row[demand] != "" })][demand] = "123"
		var changed strings.Builder
		require.NoError(w.t, csv.NewWriter(&changed).WriteAll(rows))
		return changed.String()
	})
}

func TestOneSeedGivesOnePlanOnAnyNumberOfWorkers(t *testing.T) {
	one := newTown(t)
	four := town{t, one.zones, t.TempDir()}
	one.night("--workers", "1")
	four.night("--workers", "4")
	assert.Equal(t, planDigests(t, one.out), planDigests(t, four.out))
}

func TestANightComputesOnlyWhatChanged(t *testing.T) {
	for name, flags := range map[string][]string{"plain": nil, "previous": {"--previous"}, "deadline": {"--previous", "--deadline", "1h"}} {
		t.Run(name, func(t *testing.T) {
			w := newTown(t)
			assert.Len(t, w.night(flags...), 3)
			assert.Empty(t, w.night(flags...))

			w.reweigh("colinas")
			computed := w.night(flags...)
			assert.Len(t, computed, 1)
			assert.Contains(t, computed["colinas"], "improve")
			assert.NotContains(t, computed["colinas"], "paths")
			assert.Equal(t, flags != nil, lastSummary(t, w.out).Zones[1].Figures.Changes != nil)

			plans := planDigests(t, w.out)
			launch(t, "prune", w.out, "--keep-runs", "1").succeeds().await("Removed 2 runs, keeping 1")
			assert.Empty(t, w.night(flags...))
			assert.Equal(t, plans, planDigests(t, w.out))
		})
	}
}

func TestASearchByTheClockIsReusedOnAnyNumberOfWorkers(t *testing.T) {
	w := newTown(t)
	for _, workers := range []string{"2", "5"} {
		launch(t, "run", filepath.Join(w.zones, "centro"), "--out", w.out, "--time", "250ms", "--workers", workers).succeeds()
	}
	assert.Zero(t, lastSummary(t, w.out).Jobs.Computed)
}

func TestABrokenZoneKeepsItsPlanAsStale(t *testing.T) {
	w := newTown(t)
	require.NoError(t, os.Rename(filepath.Join(w.zones, "colinas"), filepath.Join(w.zones, "hills")))
	w.edit("hills/zone.toml", func(text string) string {
		return "name = 'colinas'\n" + regexp.MustCompile(`(?m)^name.*`).ReplaceAllString(text, "")
	})
	w.night()
	plans := planDigests(t, w.out)
	w.edit("hills/zone.toml", func(text string) string { return text + "[" })

	run := w.start()
	assert.Equal(t, exitBadInput, run.exitCode())
	assert.Regexp(t, `(?m)^colinas .*plans/colinas \(bad input; stale`, run.String())
	assert.Contains(t, run.String(), "Planned 2 of 3 zones")
	assert.Equal(t, plans, planDigests(t, w.out))
}

func TestZonesWithOneNameAreAllRefused(t *testing.T) {
	w := newTown(t)
	require.NoError(t, os.CopyFS(filepath.Join(w.zones, "copy", "centro"), os.DirFS(filepath.Join(w.zones, "centro"))))
	run := w.start()
	assert.Equal(t, exitBadInput, run.exitCode())
	assert.Contains(t, run.String(), `the zone "centro" has the same name as the zone "centro" of`)
	assert.ElementsMatch(t, []string{"colinas", "ribeira"}, slices.Collect(maps.Keys(planDigests(t, w.out))))
}

func TestADeadlineFarTooShortStillGivesEveryZoneAPlan(t *testing.T) {
	w := newTown(t)
	w.start("--effort", "100000", "--deadline", "1ms").succeeds().await("the deadline left no time")
	for _, zone := range []string{"centro", "colinas", "ribeira"} {
		launch(t, "verify", filepath.Join(w.zones, zone), filepath.Join(w.out, "plans", zone, schemas.PlanFile)).succeeds()
	}
}

func TestAfterCtrlCTheSameCommandResumes(t *testing.T) {
	t.Parallel()
	r := newRig(t, servers.StartNATS(t).URL())
	r.worker("--stages", "ingest,paths")
	run := r.run().await("waiting for a worker that takes bound jobs")
	run.signal(syscall.SIGINT)
	assert.Equal(t, exitInterrupted, run.exitCode())
	assert.Equal(t, schemas.RunInterrupted, lastSummary(t, r.out).State)

	r.worker()
	r.run().succeeds()
	assert.Equal(t, 2, lastSummary(t, r.out).Jobs.Reused)
}
