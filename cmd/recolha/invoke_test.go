package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/schemas"
)

// invoke runs a command line in this process, requires an exit code of it, and returns its standard output.
func invoke(t testing.TB, code int, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	got := execute(args, &stdout, &stderr)
	require.Equal(t, code, got, "recolha %s\n%s%s", strings.Join(args, " "), &stdout, &stderr)
	return stdout.String()
}

// copyOf copies a folder to one that the test may change.
func copyOf(t testing.TB, folder string) string {
	t.Helper()
	target := t.TempDir()
	require.NoError(t, os.CopyFS(target, os.DirFS(folder)))
	return target
}

func exampleTown(t testing.TB) string { return copyOf(t, testenv.Root("deploy", "example")) }

func contentOf(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

// rewrite edits the first place where a file says something.
func rewrite(t testing.TB, path, old, with string) {
	t.Helper()
	content := contentOf(t, path)
	require.Contains(t, content, old)
	require.NoError(t, os.WriteFile(path, []byte(strings.Replace(content, old, with, 1)), 0o666))
}

func publishedPlan(t testing.TB, out, zone string) *schemas.Plan {
	t.Helper()
	plan, err := schemas.ReadPlan([]byte(contentOf(t, out, "plans", zone, schemas.PlanFile)))
	require.NoError(t, err)
	return plan
}

// recordsOf reads a CSV file as rows by column name.
func recordsOf(t testing.TB, path ...string) []map[string]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(contentOf(t, path...))).ReadAll()
	require.NoError(t, err)
	var records []map[string]string
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, name := range rows[0] {
			record[name] = row[i]
		}
		records = append(records, record)
	}
	return records
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
