package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// honestFolder plans a zone of the example, and removes the input.
func honestFolder(t *testing.T, flags ...string) (out string) {
	t.Helper()
	town, out := exampleTown(t), t.TempDir()
	invoke(t, exitOK, append([]string{"run", filepath.Join(town, "ribeira"), "--out", out}, flags...)...)
	require.NoError(t, os.RemoveAll(town))
	return out
}

// fingerprint gives the digest of each file under a folder, by its path.
func fingerprint(t *testing.T, folder ...string) map[string]schemas.Digest {
	t.Helper()
	files := map[string]schemas.Digest{}
	require.NoError(t, filepath.WalkDir(filepath.Join(folder...), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = schemas.DigestOf([]byte(contentOf(t, path)))
		}
		return err
	}))
	require.NotEmpty(t, files)
	return files
}

func TestAReplayNeedsOnlyTheFolderAndLeavesItAlone(t *testing.T) {
	for name, flags := range map[string][]string{"by effort": {"--effort", "0.02"}, "by the clock": {"--time", "150ms", "--workers", "2"}} {
		t.Run(name, func(t *testing.T) {
			out := honestFolder(t, flags...)
			before := fingerprint(t, out)
			said := invoke(t, exitOK, "audit", out, "--replay")
			assert.Regexp(t, `(?s)from [0-9a-f]{64}  \S*streets.csv.*drove 1 plan again.*replayed \d\d+ jobs.*passed`, said)
			assert.Equal(t, before, fingerprint(t, out))
		})
	}
}

func TestAuditNamesEachDamagedFile(t *testing.T) {
	out := copyOf(t, honestFolder(t, "--effort", "0.02")) // a copy has no hard links, so each file is damaged alone
	invoke(t, exitOK, "audit", out)
	random := rand.New(rand.NewPCG(1, 2))
	for _, folder := range []string{"tables", "plans", ".recolha/store/blobs"} {
		files := fingerprint(t, out, folder)
		for _, file := range slices.Sorted(maps.Keys(files)) {
			sound := []byte(contentOf(t, file))
			flipped := slices.Clone(sound)
			flipped[random.IntN(len(flipped))] ^= 1 << random.IntN(8)
			require.NoError(t, os.WriteFile(file, flipped, 0o666))
			assert.Regexp(t, "fault: "+regexp.QuoteMeta(file)+": .* was changed.*\n.*with 1 fault", invoke(t, exitFault, "audit", out))

			require.NoError(t, os.Remove(file))
			assert.Regexp(t, "fault: "+regexp.QuoteMeta(file)+": .* is missing", invoke(t, exitFault, "audit", out))
			require.NoError(t, os.WriteFile(file, sound, 0o666))
		}
	}
	invoke(t, exitOK, "audit", out)
}

// forgery edits a copy of an honest folder.
type forgery struct {
	t       *testing.T
	out     string
	summary schemas.RunSummary
	zone    *schemas.ZoneSummary
}

func newForgery(t *testing.T, honest string) *forgery {
	f := &forgery{t: t, out: copyOf(t, honest)}
	run, err := output.OpenRun(f.out, "")
	require.NoError(t, err)
	f.summary = run.RunSummary
	f.zone = &f.summary.Zones[0]
	return f
}

func (f *forgery) path(relative string) string {
	return filepath.Join(f.out, filepath.FromSlash(relative))
}

func (f *forgery) blobPath(d schemas.Digest) string {
	return f.path(".recolha/store/blobs/" + string(d))
}

func (f *forgery) manifestPath(key schemas.Digest) string {
	return f.path(".recolha/store/manifests/" + string(key) + ".json")
}

func (f *forgery) save(path string, data []byte) string {
	require.NoError(f.t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(f.t, os.WriteFile(path, data, 0o666))
	return path
}

func (f *forgery) saveJSON(path string, value any) string {
	data, err := json.Marshal(value)
	require.NoError(f.t, err)
	return f.save(path, data)
}

func (f *forgery) saveSummary() string {
	return f.saveJSON(f.path("runs/"+f.summary.Run+".json"), f.summary)
}

func (f *forgery) republish(edit func(*schemas.Plan)) string {
	plan := publishedPlan(f.t, f.out, f.zone.Name)
	edit(plan)
	data, err := plan.JSON()
	require.NoError(f.t, err)
	f.save(f.path(f.zone.Plan+"/"+schemas.PlanFile), data)
	return f.replaceOutput(schemas.PlanFile, func([]byte) []byte { return data })
}

func (f *forgery) raiseBounds() string {
	return f.replaceOutput(schemas.Bounds.Name, func(data []byte) []byte {
		rows, err := schemas.Bounds.Read(data)
		require.NoError(f.t, err)
		rows[0].Value++
		var raised bytes.Buffer
		require.NoError(f.t, schemas.Bounds.Write(&raised, rows))
		return raised.Bytes()
	})
}

// replaceOutput edits the first output of this name, under an honest digest. It returns the stored file.
func (f *forgery) replaceOutput(name string, edit func([]byte) []byte) string {
	for _, key := range f.zone.Jobs {
		var job schemas.Manifest
		require.NoError(f.t, json.Unmarshal([]byte(contentOf(f.t, f.manifestPath(key))), &job))
		if at := slices.IndexFunc(job.Outputs, func(a schemas.Artifact) bool { return a.Name == name }); at >= 0 {
			edited := &job.Outputs[at]
			data := edit([]byte(contentOf(f.t, f.blobPath(edited.Digest))))
			edited.Digest, edited.Size = schemas.DigestOf(data), int64(len(data))
			f.saveJSON(f.manifestPath(key), job)
			return f.save(f.blobPath(edited.Digest), data)
		}
	}
	require.FailNow(f.t, "no job wrote "+name)
	return ""
}

func TestAuditSeesThroughEditsThatKeepEveryDigestRight(t *testing.T) {
	honest := honestFolder(t, "--effort", "0.02")
	for name, c := range map[string]struct {
		edit func(*forgery) (file string)
		want string
	}{
		"a street skipped": {func(f *forgery) string {
			return f.republish(func(p *schemas.Plan) {
				steps := p.Routes[0].Trips[0].Steps
				steps[slices.IndexFunc(steps, func(s schemas.PlanStep) bool { return s.Serve })].Serve = false
			})
		}, "the stored plan.json: .*street"},
		"a bound raised": {func(f *forgery) string {
			return f.republish(func(p *schemas.Plan) { p.Bound.Value++ })
		}, "the stored plan.json: it claims the bound"},
		"a bound raised beyond its certificate": {func(f *forgery) string { return f.raiseBounds() }, "the stored bounds: "},
		"a harmless edit, which only a replay can judge": {func(f *forgery) string {
			return f.republish(func(p *schemas.Plan) { p.Routes[0].Vehicle = "7" })
		}, "the replay of publish does not give this plan.json"},
		"a manifest that names another result": {func(f *forgery) string {
			f.republish(func(p *schemas.Plan) { p.Routes[0].Vehicle = "7" })
			return f.manifestPath(f.zone.Published)
		}, "the result of this publish job is not the one"},
		"a manifest with other parameters": {func(f *forgery) string {
			rewrite(f.t, f.manifestPath(f.zone.Published), `"zone":"ribeira"`, `"zone":"centro"`)
			return f.manifestPath(f.zone.Published)
		}, ".*does not describe the job"},
		"a better figure in the summary": {func(f *forgery) string {
			f.zone.Figures.Cost.Total--
			return f.saveSummary()
		}, "zone ribeira does not have the figures"},
		"a job left out of the summary": {func(f *forgery) string {
			f.zone.Jobs = f.zone.Jobs[1:]
			return f.saveSummary()
		}, "in zone ribeira, no job wrote the table"},
		"a table left out of the summary": {func(f *forgery) string {
			require.NoError(f.t, os.Remove(f.path(f.zone.Tables[0].Path)))
			f.zone.Tables = f.zone.Tables[1:]
			return f.saveSummary()
		}, "zone ribeira leaves out the table"},
		"a table added": {func(f *forgery) string {
			table := f.path(f.zone.Tables[0].Path)
			return f.save(filepath.Join(filepath.Dir(table), "more.parquet"), []byte(contentOf(f.t, table)))
		}, "no run wrote this file"},
		"a plan added": {func(f *forgery) string {
			return filepath.Dir(f.save(f.path("plans/other/plan.json"), []byte("{}")))
		}, "no run published this"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newForgery(t, honest)
			file, args := c.edit(f), []string{"audit", f.out}
			if strings.Contains(name, "replay") {
				args = append(args, "--replay")
			}
			assert.Regexp(t, "fault: "+regexp.QuoteMeta(file)+": "+c.want, invoke(t, exitFault, args...))
		})
	}
}

func TestAuditAcceptsWhatAKilledRunDidAfterItsLastSummary(t *testing.T) {
	f := newForgery(t, honestFolder(t, "--improve", "none", "--bound", "flow"))
	f.summary.State, *f.zone = schemas.RunRunning, schemas.ZoneSummary{Name: f.zone.Name, State: schemas.ZonePending}
	f.saveSummary()
	assert.Contains(t, invoke(t, exitOK, "audit", f.out), "drove 1 plan again")

	plan := f.path("plans/ribeira/plan.json")
	rewrite(t, plan, `"serve": true`, `"serve": false`)
	assert.Contains(t, invoke(t, exitFault, "audit", f.out), "fault: "+filepath.Dir(plan))
}
