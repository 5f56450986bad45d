package main

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
)

// A later release may give any key another type, so this must not be taken for damage, and replaced.
const laterJSON = `{"key": 7, "zones": {}, "cost": {"total": "much"}, "format": 2}`

func TestDataOfANewerFormatIsRefusedByNameAndLeftAlone(t *testing.T) {
	town, honest := exampleTown(t), t.TempDir()
	zone := filepath.Join(town, "colinas")
	quick := []string{"--improve", "none", "--bound", "flow"}
	for range 2 { // so that diff and prune have an earlier run
		invoke(t, exitOK, append([]string{"run", zone, "--out", honest}, quick...)...)
	}
	const all = "run prune audit status show diff"
	for name, c := range map[string]struct {
		edit     func(*forgery) (file string)
		commands string
		goesOn   bool // a run begins, and fails only the zone
	}{
		"folder":  {func(f *forgery) string { return f.save(f.path(".recolha/format.json"), []byte(laterJSON)) }, all, false},
		"summary": {func(f *forgery) string { return f.save(f.saveSummary(), []byte(laterJSON)) }, all, false},
		"manifest": {func(f *forgery) string { return f.save(f.manifestPath(f.zone.Published), []byte(laterJSON)) },
			"prune audit zone run", true},
		"manifest that no run needs": {func(f *forgery) string { return f.save(f.manifestPath(schemas.DigestOf(nil)), []byte(laterJSON)) },
			"prune audit", false},
		"table": {(*forgery).newerJobsTable, "audit show", false},
		"plan":  {func(f *forgery) string { return f.save(f.path("plans/colinas/plan.json"), []byte(laterJSON)) }, "verify run previous", true},
		"zone file": {func(f *forgery) string {
			return f.save(f.path("later/zone.toml"), []byte("streets = 7\nwings = true\nformat = 2\n"))
		}, "later", true},
	} {
		t.Run(name, func(t *testing.T) {
			f := newForgery(t, honest)
			file := c.edit(f)
			before := fingerprint(t, f.out)
			for command := range strings.FieldsSeq(c.commands) {
				args := map[string][]string{
					"run": append([]string{"run", zone, "--out", f.out}, quick...), "previous": {"run", zone, "--out", f.out, "--previous"},
					"later": {"run", file, "--out", f.out}, "prune": {"prune", f.out, "--keep-runs", "1"},
					"zone": {"show", f.out, "--zone", "colinas"}, "verify": {"verify", zone, file},
				}[command]
				if args == nil {
					args = []string{command, f.out}
				}
				var stdout, stderr strings.Builder
				require.Equal(t, exitBadInput, execute(args, &stdout, &stderr), "%s: %s%s", command, &stdout, &stderr)
				assert.Contains(t, stderr.String(), file, command)
				assert.Contains(t, stderr.String(), "upgrade", command)

				after := fingerprint(t, f.out)
				if c.goesOn && args[0] == "run" { // it adds its own record
					before[f.path("index.html")] = after[f.path("index.html")]
					assert.Subset(t, after, before, command)
					before = after
				}
				assert.Equal(t, before, after, command)
			}
		})
	}
}

func (f *forgery) newerJobsTable() string {
	later := schemas.Table[schemas.Note]{Name: schemas.Jobs.Name, Format: schemas.Jobs.Format + 1}
	var data bytes.Buffer
	require.NoError(f.t, later.Write(&data, nil))
	table := &f.zone.Tables[len(f.zone.Tables)-1]
	table.Digest = schemas.DigestOf(data.Bytes())
	f.saveSummary()
	f.save(f.blobPath(table.Digest), data.Bytes())
	return f.save(f.path(table.Path), data.Bytes())
}
