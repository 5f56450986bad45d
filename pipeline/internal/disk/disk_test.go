package disk

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func names(t *testing.T, folder string) (all []string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, entry := range entries {
		all = append(all, entry.Name())
	}
	return all
}

func TestAFullDiskLeavesTheOldFileAndNamesTheCure(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan")
	require.NoError(t, Replace(path, strings.NewReader("old"), true))

	err := Replace(path, io.MultiReader(strings.NewReader("half of the new"), iotest.ErrReader(syscall.ENOSPC)), true)
	require.ErrorContains(t, err, "the disk is full")
	require.ErrorContains(t, err, "recolha prune")
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(text))
	assert.Equal(t, []string{"plan"}, names(t, folder))
}

func TestAFolderIsReplacedWhole(t *testing.T) {
	for _, replace := range []func(temp, target string) error{ReplaceFolder, renameOver} {
		top := t.TempDir()
		temp, target := filepath.Join(top, "temp"), filepath.Join(top, "target")
		for _, name := range []string{"first", "second"} {
			require.NoError(t, Replace(filepath.Join(temp, name), strings.NewReader(""), false))
			require.NoError(t, replace(temp, target))
			assert.Equal(t, []string{name}, names(t, target))
			assert.Equal(t, []string{"target"}, names(t, top))
		}
	}
}

func TestReplacingAFolderSparesItsNeighbours(t *testing.T) {
	top := t.TempDir()
	for _, name := range []string{"north", "north-old"} {
		require.NoError(t, Replace(filepath.Join(top, name, "plan"), strings.NewReader(""), false))
	}
	require.NoError(t, ReplaceFolder(filepath.Join(top, "north"), filepath.Join(t.TempDir(), "north")))
	assert.Equal(t, []string{"north-old"}, names(t, top))
}
