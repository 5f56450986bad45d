package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/.ci/testenv/pin"
)

func TestTheReferenceMatchesTheHelp(t *testing.T) {
	const mark = "<!-- Written from the help by: go test ./cmd/recolha -run TestTheReference -update -->\n"
	path := testenv.Root("docs", "commands.md")
	introduction, _, found := strings.Cut(contentOf(t, path), mark)
	require.True(t, found)
	for _, name := range environment() {
		assert.Contains(t, introduction, "`"+name+"`")
	}
	want := introduction + mark + reference(rootCommand())
	if *pin.Update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o666))
	}
	assert.Equal(t, want, contentOf(t, path), "the help changed; run this test with -update")
}

// reference is the help of every command, in Markdown. A flag that reads the same as in run is only named again.
func reference(root *cobra.Command) string {
	var index, sections strings.Builder
	index.WriteString("\n| Command | Purpose |\n|---|---|\n")
	run, _, _ := root.Find([]string{"run"})
	for _, cmd := range everyCommand(root)[1:] {
		name := strings.TrimPrefix(cmd.CommandPath(), "recolha ")
		fmt.Fprintf(&index, "| [`%s`](#%s) | %s |\n", name, strings.ReplaceAll(name, " ", "-"), cmd.Short)
		fmt.Fprintf(&sections, "\n## %s\n\n`%s %s`\n\n%s\n\n```sh\n%s\n```\n",
			name, cmd.Parent().CommandPath(), cmd.Use, cmp.Or(cmd.Long, cmd.Short+"."), strings.ReplaceAll(cmd.Example, "  recolha", "recolha"))
		var own, shared []string
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if other := run.Flags().Lookup(flag.Name); cmd != run && other != nil && flagRow(other) == flagRow(flag) {
				shared = append(shared, "`--"+flag.Name+"`")
			} else {
				own = append(own, flagRow(flag))
			}
		})
		if own != nil {
			fmt.Fprintf(&sections, "\n| Flag | Default | Meaning |\n|---|---|---|\n%s", strings.Join(own, ""))
		}
		if shared != nil {
			fmt.Fprintf(&sections, "\nAs in [`run`](#run): %s.\n", strings.Join(shared, ", "))
		}
	}
	return index.String() + sections.String()
}

func flagRow(flag *pflag.Flag) string {
	placeholder, usage := pflag.UnquoteUsage(flag)
	usage, byDefault, _ := strings.Cut(usage, " (default: ")
	if byDefault = strings.TrimSuffix(byDefault, ")"); !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue) {
		byDefault = strings.Trim(flag.DefValue, "[]")
	}
	usage = strings.TrimSuffix(strings.ToUpper(usage[:1])+usage[1:], ": "+placeholder)
	return fmt.Sprintf("| `%s` | %s | %s |\n", strings.TrimSpace("--"+flag.Name+" "+strings.ReplaceAll(placeholder, "|", `\|`)), byDefault, usage)
}
