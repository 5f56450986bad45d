package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/.ci/testenv/pin"
	"github.com/recolha/recolha/pipeline"
)

// environment lists the variables that the command reads.
func environment() (names []string) {
	readEnvironment(new(pipeline.Config), func(name string) string {
		names = append(names, name)
		return ""
	})
	return names
}

// jsonKeys lists the keys of an object as writeJSON gives it.
func jsonKeys(value any) (keys []string) {
	var text strings.Builder
	_ = writeJSON(&text, value)
	for _, found := range regexp.MustCompile(`(?m)^ "(\w+)":`).FindAllStringSubmatch(text.String(), -1) {
		keys = append(keys, found[1])
	}
	return keys
}

func TestTheCommandLineKeepsItsPromises(t *testing.T) {
	var lines []string
	promise := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	for _, cmd := range everyCommand(rootCommand()) {
		name := cmd.CommandPath()
		promise("%s", name)
		for count := range 4 {
			if cmd.Args != nil && cmd.ValidateArgs(strings.Fields(strings.Repeat("bash ", count))) == nil {
				promise("%s (arguments: %d)", name, count)
			}
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			byDefault := flag.DefValue
			if value, isWorded := flag.Value.(worded); isWorded {
				for _, word := range value.offered() {
					promise("%s --%s=%s", name, flag.Name, word)
				}
				if byDefault == strings.Join(value.offered(), ",") {
					byDefault = "all"
				}
			}
			promise("%s --%s %s, default %q", name, flag.Name, flag.Value.Type(), byDefault)
		})
	}
	for _, name := range environment() {
		promise("environment %s", name)
	}
	for _, key := range jsonKeys(thisBuild()) {
		promise("recolha version --json: key %s", key)
	}
	promise("exit codes: ok %d, fault %d, bad input %d, waste left %d, interrupted %d", exitOK, exitFault, exitBadInput, exitWasteLeft, exitInterrupted)
	pin.Lines(t, "testdata/promised.txt", lines)
}

var shellWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

// parseLine has a command line checked as far as can be without running it, and gives its command.
func parseLine(t *testing.T, line string) *cobra.Command {
	t.Helper()
	var args []string
	for _, word := range shellWord.FindAllString(line, -1)[1:] {
		if strings.ContainsAny(word[:1], ">|&#") {
			break
		}
		args = append(args, strings.Trim(word, `'"`))
	}
	cmd, rest, err := rootCommand().Find(args)
	require.NoError(t, err, line)
	cmd.InitDefaultHelpFlag()
	require.NoError(t, cmd.ParseFlags(rest), line)
	assert.NoError(t, cmd.ValidateArgs(cmd.Flags().Args()), line)
	assert.NoError(t, cmd.ValidateFlagGroups(), line)
	return cmd
}

func TestEveryCommandsHelpHasAnExampleThatParses(t *testing.T) {
	for _, cmd := range everyCommand(rootCommand()) {
		path, shown := cmd.CommandPath(), false
		for line := range strings.Lines(cmd.Example) {
			shown = strings.HasPrefix(parseLine(t, line).CommandPath(), path) || shown
		}
		assert.True(t, shown, "%s has no example of itself", path)
		words := strings.Fields(path)[1:]
		help := invoke(t, exitOK, append(words, "--help")...)
		assert.Contains(t, help, "Examples:\n"+cmd.Example)
		assert.Equal(t, help, invoke(t, exitOK, append([]string{"help"}, words...)...))
	}
}

// A line with a word in capitals is a synopsis, not a command.
func TestEveryCommandLineInTheManualParses(t *testing.T) {
	command, synopsis := regexp.MustCompile(`(?m)^ *recolha [a-z]+( .*)?$`), regexp.MustCompile(`[ \[][A-Z]{3,}\b`)
	pages, parsed := append(must(filepath.Glob(testenv.Root("docs", "*.md"))), testenv.Root("README.md")), 0
	for _, page := range pages {
		for _, line := range command.FindAllString(strings.ReplaceAll(contentOf(t, page), "\\\n", ""), -1) {
			if typed, _, _ := strings.Cut(line, " #"); !synopsis.MatchString(typed) {
				parseLine(t, line)
				parsed++
			}
		}
	}
	assert.Greater(t, parsed, len(pages))
}

func TestAPanicIsOurFaultAndNotBadInput(t *testing.T) {
	root := &cobra.Command{RunE: func(*cobra.Command, []string) error { panic("oh") }}
	root.SetArgs([]string{})
	var said strings.Builder
	assert.Equal(t, exitFault, exitCode(dispatch(t.Context(), root), &said))
	assert.Contains(t, said.String(), "a fault of ours: oh")
}
