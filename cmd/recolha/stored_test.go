package main

import (
	"archive/zip"
	"bytes"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

// Each stored run is a zip file of one zone of the example, and of the folder "out" that some release left of it.
// A zip keeps the long paths, and the bytes, safe from git and from other systems. None is ever changed or removed.
var storedRuns = testenv.Root("pipeline", "output", "testdata")

var storeRun = flag.String("store-run", "", "add a stored run of this release, under this `name`")

const storedZone = "ribeira"

// upstreamFirst lists the stages whose jobs depend on nothing but the input and the stages before them.
var upstreamFirst = []string{"ingest", "paths", "bound", "generate", "aggregate", "feasibility"}

func TestStoredRunsOfEveryReleaseStillServe(t *testing.T) {
	if *storeRun != "" {
		writeStoredRun(t, filepath.Join(storedRuns, *storeRun+".zip"))
	}
	files, err := filepath.Glob(filepath.Join(storedRuns, "*.zip"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			packed, err := zip.OpenReader(file)
			require.NoError(t, err)
			defer packed.Close()
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(dir, packed))
			zone, out := filepath.Join(dir, storedZone), filepath.Join(dir, "out")
			readStoredRun(t, zone, out)
			buildOnStoredRun(t, zone, out)
		})
	}
}

func latestZone(t *testing.T, out string) output.Zone {
	t.Helper()
	run, err := output.OpenRun(out, "")
	require.NoError(t, err)
	return run.Zones[0]
}

func readStoredRun(t *testing.T, zone, out string) {
	before, plan := fingerprint(t, out), publishedPlan(t, out, storedZone)
	cost := plan.Cost.Total.String()
	assert.Regexp(t, `drove 1 plan again; checked [1-9] bound certificates`, invoke(t, exitOK, "audit", out))
	assert.Contains(t, invoke(t, exitOK, "status", out), cost)
	assert.Contains(t, invoke(t, exitOK, "show", out), cost)
	assert.Contains(t, invoke(t, exitOK, "show", out, "--zone", storedZone), cost)
	assert.Contains(t, invoke(t, exitOK, "show", out, "--route", "1"), "unload")
	assert.Contains(t, invoke(t, exitOK, "show", out, "--street", plan.Routes[0].Trips[0].Steps[0].Street), storedZone)
	assert.Contains(t, invoke(t, exitOK, "verify", zone, filepath.Join(out, "plans", storedZone, schemas.PlanFile)), cost)
	assert.Equal(t, before, fingerprint(t, out))
}

func buildOnStoredRun(t *testing.T, zone, out string) {
	jobs := func() []schemas.Job {
		rows, err := output.Rows(latestZone(t, out), schemas.Jobs)
		require.NoError(t, err)
		return rows
	}
	old := jobs()
	invoke(t, exitOK, "run", zone, "--out", out, "--effort", "0.02", "--previous")
	assert.NotNil(t, publishedPlan(t, out, storedZone).Changes, "the stored plan serves as the previous one")
	now := jobs()
	for _, stage := range upstreamFirst {
		ofStage := func(job schemas.Job) bool { return job.Stage == stage }
		if old[slices.IndexFunc(old, ofStage)].Version != now[slices.IndexFunc(now, ofStage)].Version {
			break
		}
		for _, job := range now {
			if ofStage(job) && job.Variant != stages.BoundCuts {
				assert.True(t, job.Reused, "%s %s has its old version, but a new key", stage, job.Variant)
			}
		}
	}
	assert.Contains(t, invoke(t, exitOK, "diff", out), "keep their truck")
	assert.Contains(t, invoke(t, exitOK, "audit", out), "Checked 2 runs")
	assert.Contains(t, invoke(t, exitOK, "prune", out, "--keep-runs", "1"), "Removed 1 run")
	invoke(t, exitOK, "audit", out)
}

// writeStoredRun plans in its own working folder and under a fixed name, so that nothing of this machine is recorded.
func writeStoredRun(t *testing.T, file string) {
	require.NoFileExists(t, file, "a stored run is never replaced")
	dir := t.TempDir()
	t.Chdir(dir)
	require.NoError(t, os.CopyFS(storedZone, os.DirFS(testenv.Root("deploy", "example", storedZone))))
	run, err := pipeline.Start(t.Context(), pipeline.Config{Name: "example", Workers: 1, Stages: stages.All(), Index: stages.Index}, "out")
	require.NoError(t, err)
	stages.Plan(t.Context(), run, stages.Sources([]string{storedZone}, stages.Overrides{}), stages.Options{Seed: 1, Effort: 0.1})
	summary, err := run.Finish(t.Context())
	require.NoError(t, err)
	require.Equal(t, schemas.ZonePlanned, summary.Zones[0].State, summary.Zones[0].Error)

	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	require.NoError(t, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content := contentOf(t, name)
		require.NotContains(t, content, dir, name)
		into, err := writer.Create(name)
		if err == nil {
			_, err = into.Write([]byte(content))
		}
		return err
	}))
	require.NoError(t, writer.Close())
	require.NoError(t, os.WriteFile(file, packed.Bytes(), 0o666))
}
