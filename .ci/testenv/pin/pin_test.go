package pin

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

// witness keeps the complaint that would fail a test.
type witness struct {
	testing.TB
	said string
}

func (w *witness) Errorf(format string, args ...any) { w.said = fmt.Sprintf(format, args...) }

func TestUpdateRecordsAdditionsButNeverALoss(t *testing.T) {
	defer func(was bool) { *Update = was }(*Update)
	path := filepath.Join(t.TempDir(), "pinned.txt")
	try := func(update bool, now ...string) string {
		w := &witness{TB: t}
		*Update = update
		Lines(w, path, now)
		return w.said
	}
	assert.Empty(t, try(true, "b", "a"))
	assert.Empty(t, try(false, "a", "b"))
	assert.Regexp(t, "-update:\n\tc$", try(false, "a", "b", "c"))
	assert.Regexp(t, "breaking change.*\n\tb$", try(true, "a", "c"))
	assert.Empty(t, try(false, "a", "b"))
}
