package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
)

// The manual's script knows only the manual, so this holds both to the checker.
func TestTheManualsScriptProvesTheSameBound(t *testing.T) {
	for name, zone := range map[string]func(*testing.T) string{
		"sites and shifts": func(t *testing.T) string { return filepath.Join(exampleTown(t), "ribeira") },
		"loaded returns": func(t *testing.T) string {
			folder := t.TempDir()
			invoke(t, exitOK, "generate", "t2", "--junctions", "17", "--out", folder)
			return folder
		},
		"squeezes": func(t *testing.T) string { return testenv.Shared(t, "data", "benchmarks", "mval", "mval6C.txt") },
		"turn rules": func(t *testing.T) string {
			file := filepath.Join(t.TempDir(), "zone.toml")
			settings := "streets = '%s'\ndepot = [15.6064324, 48.4071953]\n[[disposal]]\nat = [15.6586879, 48.4015232]\n"
			require.NoError(t, os.WriteFile(file, fmt.Appendf(nil, settings, testenv.Shared(t, "data", "osm", "krems.osm")), 0o666))
			return file
		},
	} {
		t.Run(name, func(t *testing.T) {
			out := t.TempDir()
			invoke(t, exitOK, "run", zone(t), "--out", out, "--improve", "none", "--heuristics", "h1", "--effort", "0.3")
			queries := map[string]string{"bound": "SELECT value::VARCHAR AS value FROM 'tables/bounds/*/*/*.parquet' WHERE method = 'cuts'"}
			for _, table := range []string{"network", "turns", "tasks", "places", "fleet", "cut_certificates", "cuts"} {
				queries[table] = fmt.Sprintf("COPY (FROM 'tables/%s/*/*/*.parquet') TO '%[1]s.json'", table)
			}
			want := askDuckDB(t, out, queries)["bound"][0]["value"].(string)

			script := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), testenv.Root("docs", "check_bound.py"), out)
			said, err := script.CombinedOutput()
			require.NoError(t, err, string(said))
			assert.Equal(t, strings.TrimSuffix(strings.TrimRight(want, "0"), "."), strings.TrimSpace(string(said)))
		})
	}
}
