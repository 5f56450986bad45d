//go:build unix

package ingest_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/recolha/recolha/schemas"
)

func TestAPipeIsRefusedAndNotWaitedFor(t *testing.T) {
	for name, town := range everyKind(t) {
		folder := town.write(t)
		require.NoError(t, os.Remove(filepath.Join(folder, name)))
		require.NoError(t, unix.Mkfifo(filepath.Join(folder, name), 0o644))
		err := readKind(t, folder, name)
		assert.ErrorIs(t, err, schemas.ErrBadInput, name)
		assert.ErrorContains(t, err, name+": it is a folder, a pipe or a device")
	}
}
