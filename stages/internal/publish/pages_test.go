package publish_test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/pin"
	"github.com/recolha/recolha/stages/internal/publish"
)

// Published pages are stored under the job's key, so an unchanged zone gets a changed page only from a new version.
func TestPagesChangeOnlyWithTheStagesVersion(t *testing.T) {
	sum := sha256.New()
	require.NoError(t, fs.WalkDir(os.DirFS("."), "internal", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !slices.Contains([]string{".js", ".css", ".html"}, path.Ext(name)) || strings.HasPrefix(path.Base(name), "index.") {
			return err // the run's index is written afresh each time
		}
		data, err := os.ReadFile(name)
		sum.Write(data)
		return err
	}))
	const file = "testdata/pages.txt"
	version := fmt.Sprintf("version %d: ", publish.Stage.Version)
	lines := []string{fmt.Sprintf("%s%x", version, sum.Sum(nil))}
	pinned, _ := os.ReadFile(file)
	for line := range strings.Lines(string(pinned)) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, version) {
			require.Equal(t, line, lines[0], "a page's template, style or script changed: raise Stage.Version, and run with -update")
		}
		lines = append(lines, line)
	}
	pin.Lines(t, file, lines)
}
