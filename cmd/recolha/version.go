package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

func versionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "version",
		Short: "Show the version, the build and the formats that it writes",
		Long: "Show the version and commit, the Go and the platform of this build, and the version of each format that it writes.\n" +
			"It refuses data of a later version than these.",
		Example: "  recolha version\n  recolha version --json",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), thisBuild())
			}
			thisBuild().write(cmd.OutOrStdout())
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write JSON, with each table's format too")
	return cmd
}

// build says what a binary was made from. Go records all of it, so no way of building needs flags for it.
type build struct {
	Version  string         `json:"version"`
	Commit   string         `json:"commit"`   // empty if Go did not record it
	Modified bool           `json:"modified"` // the checkout had changes beyond the commit
	Go       string         `json:"go"`
	Platform string         `json:"platform"`
	Cgo      bool           `json:"cgo"`
	Formats  map[string]int `json:"formats"`
	Tables   map[string]int `json:"tables"`
}

func thisBuild() build {
	info, _ := debug.ReadBuildInfo()
	return describeBuild(cmp.Or(info, &debug.BuildInfo{}))
}

// pseudoVersion finds the commit in the version that Go makes up where there is no tag.
var pseudoVersion = regexp.MustCompile(`\d{14}-([0-9a-f]{12})`)

func describeBuild(info *debug.BuildInfo) build {
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	b := build{
		Version: cmp.Or(info.Main.Version, "(devel)"), Commit: settings["vcs.revision"], Modified: settings["vcs.modified"] == "true",
		Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Cgo: settings["CGO_ENABLED"] == "1",
		Formats: map[string]int{
			"zone": schemas.ZoneFileFormat, "plan": schemas.PlanFormat, "summary": schemas.SummaryFormat,
			"manifest": schemas.ManifestFormat, "message": schemas.MessageFormat, "folder": schemas.FolderFormat,
		},
		Tables: map[string]int{},
	}
	if found := pseudoVersion.FindStringSubmatch(b.Version); b.Commit == "" && found != nil {
		b.Commit = found[1]
	}
	for _, table := range schemas.Tables() {
		about := table.Describe()
		b.Tables[about.Name] = about.Format
	}
	return b
}

func (b build) write(w io.Writer) {
	commit, platform := cmp.Or(b.Commit, "not recorded"), b.Platform+", without cgo"
	if b.Modified {
		commit += ", with changes"
	}
	if b.Cgo {
		platform = b.Platform + ", with cgo; CGO_ENABLED=0 gives a build that needs no C library"
	}
	var formats []string
	for _, name := range slices.Sorted(maps.Keys(b.Formats)) {
		formats = append(formats, fmt.Sprint(name, " ", b.Formats[name]))
	}
	text.Columns(w, "ll", [][]string{
		{"recolha", b.Version}, {"commit", commit}, {"go", b.Go}, {"platform", platform}, {"formats", strings.Join(formats, ", ")},
	})
}
