package main

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestVersionTellsWhatGoRecorded(t *testing.T) {
	const commit = "2ef0c66a1b2c3d4e5f60718293a4b5c6d7e8f901"
	for name, c := range map[string]struct {
		version  string
		settings []debug.BuildSetting
		want     string
	}{
		"a tagged clone": {"v1.2.0", []debug.BuildSetting{{Key: "vcs.revision", Value: commit}, {Key: "CGO_ENABLED", Value: "0"}},
			`^recolha +v1.2.0\ncommit +` + commit + `\ngo +go1.*\nplatform +\w+/\w+, without cgo\nformats +.*plan 1`},
		"an edited clone":   {"v1.2.0+dirty", []debug.BuildSetting{{Key: "vcs.revision", Value: commit}, {Key: "vcs.modified", Value: "true"}}, commit + ", with changes"},
		"a module, by name": {"v0.0.0-20300131220000-2ef0c66a1b2c", nil, "commit +2ef0c66a1b2c\n"},
		"no record, by cgo": {"", []debug.BuildSetting{{Key: "CGO_ENABLED", Value: "1"}}, `(?s)\(devel\)\ncommit +not recorded.*with cgo; CGO_ENABLED=0`},
	} {
		var said strings.Builder
		describeBuild(&debug.BuildInfo{Main: debug.Module{Version: c.version}, Settings: c.settings}).write(&said)
		assert.Regexp(t, c.want, said.String(), name)
	}
}
