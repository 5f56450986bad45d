// Package api_test pins the module's exported Go names, so that a change which would break a user's program fails.
package api_test

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/pin"
	_ "github.com/recolha/recolha/stages" // so that go test compiles the libraries first, and go list finds them in the cache
)

const module = "github.com/recolha/recolha/"

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// importable loads the packages that another module can import, from what the compiler recorded of them. That has the
// values of constants and the types of variables, which the source leaves to be worked out.
func importable(t *testing.T) []*types.Package {
	t.Helper()
	const format = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}|{{.Export}}|{{.Dir}}{{end}}`
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", format, "./...")
	list.Dir, list.Stderr = "../..", t.Output()
	out, err := list.Output()
	require.NoError(t, err)

	var packages []*types.Package
	for line := range strings.Lines(string(out)) {
		parts := strings.Split(strings.TrimSpace(line), "|")
		path, compiled, folder := parts[0], parts[1], parts[2]
		_, err := os.ReadDir(folder) // tells go test that a change there outdates a cached result
		require.NoError(t, err)
		if !isInternal(path) {
			open := func(string) (io.ReadCloser, error) { return os.Open(compiled) }
			p, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
			require.NoError(t, err)
			packages = append(packages, p)
		}
	}
	return packages
}

func TestExportedNamesKeepWorkingAndLeakNothing(t *testing.T) {
	var lines []string
	for _, p := range importable(t) {
		s := describe(p)
		lines = append(lines, s.lines...)
		assert.Empty(t, s.leaks, "these have a type that users cannot name, and that is not pinned; export it, or use another")
	}
	pin.Lines(t, "names.txt", lines)
}
