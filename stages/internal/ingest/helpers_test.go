package ingest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// files are a folder's contents, by name.
type files map[string]string

func (f files) write(t testing.TB) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "town")
	for name, content := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o755))
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
	}
	return folder
}

func try(t testing.TB, path string, overrides ingest.Overrides) ([]ingest.Zone, error) {
	t.Helper()
	sources := ingest.Sources([]string{path}, overrides)
	require.Len(t, sources, 1)
	return ingest.Load(t.Context(), sources[0])
}

func load(t testing.TB, path string, overrides ingest.Overrides) ingest.Zone {
	t.Helper()
	zones, err := try(t, path, overrides)
	require.NoError(t, err)
	require.Len(t, zones, 1)
	return zones[0]
}

func (f files) load(t testing.TB) ingest.Zone {
	t.Helper()
	return load(t, f.write(t), ingest.Overrides{})
}

// refusal is the message of the bad input that the files must be.
func (f files) refusal(t testing.TB) string {
	t.Helper()
	_, err := try(t, f.write(t), ingest.Overrides{})
	require.ErrorIs(t, err, schemas.ErrBadInput)
	return err.Error()
}

func notes(zone ingest.Zone) string {
	var lines []string
	for _, note := range zone.Labels.Notes {
		lines = append(lines, note.Kind+": "+note.Text)
	}
	return strings.Join(lines, "\n")
}
