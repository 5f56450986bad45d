// Package pin holds the product to its promises. A pinned file lists, one a line, things that must keep working.
package pin

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

// Update is the tests' flag -update, which asks them to record additions and to write generated pages anew.
var Update = flag.Bool("update", false, "record additions in pinned files, and write generated pages anew")

// Lines compares what the product has now with a pinned file. A line that is gone is a broken promise, and fails even
// under -update. A new line fails until -update records it.
func Lines(t testing.TB, path string, now []string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	pinned := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	now = slices.Compact(slices.Sorted(slices.Values(now)))
	switch gone, added := lacking(now, pinned), lacking(pinned, now); {
	case gone != "":
		t.Errorf("a breaking change: users rely on these lines of %s, so keep them working beside the new ones:%s", path, gone)
	case added == "":
	case !*Update:
		t.Errorf("these are new; to promise them for good in %s, run this test with -update:%s", path, added)
	default:
		if err := os.WriteFile(path, []byte(strings.Join(now, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// lacking lists the wanted lines that are not there.
func lacking(there, wanted []string) string {
	var list strings.Builder
	for _, line := range wanted {
		if !slices.Contains(there, line) {
			list.WriteString("\n\t" + line)
		}
	}
	return list.String()
}
