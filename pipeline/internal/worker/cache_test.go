package worker

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline/internal/archive"
)

func TestAWorkersCacheKeepsTheNewestTables(t *testing.T) {
	cache := archive.Cache(t.TempDir())
	var paths []string
	for age, text := range []string{"new", "mid", "old"} {
		artifact, err := cache.Put(t.Context(), "a", []byte(text))
		require.NoError(t, err)
		paths = append(paths, cache.BlobPath(artifact.Digest))
		require.NoError(t, os.Chtimes(paths[age], time.Time{}, time.Now().Add(-time.Duration(age)*time.Hour)))
	}
	require.NoError(t, Trim(t.Context(), cache.Local, 7))
	left, err := filepath.Glob(cache.BlobPath("*"))
	require.NoError(t, err)
	assert.ElementsMatch(t, paths[:2], left)
}
