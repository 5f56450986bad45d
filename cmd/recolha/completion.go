package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline/output"
)

// scripts write each shell's completion.
var scripts = map[string]func(*cobra.Command) error{
	"bash":       func(c *cobra.Command) error { return c.Root().GenBashCompletionV2(c.OutOrStdout(), true) },
	"zsh":        func(c *cobra.Command) error { return c.Root().GenZshCompletion(c.OutOrStdout()) },
	"fish":       func(c *cobra.Command) error { return c.Root().GenFishCompletion(c.OutOrStdout(), true) },
	"powershell": func(c *cobra.Command) error { return c.Root().GenPowerShellCompletionWithDesc(c.OutOrStdout()) },
}

func completionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Write a shell's completion script",
		Long: "Write a script with which a shell completes commands, flags, their values, and the runs and zones of a folder.\n" +
			"Bash needs its package bash-completion. Zsh needs compinit.",
		Example: "  recolha completion bash > ~/.local/share/bash-completion/completions/recolha\n" +
			"  recolha completion zsh > \"${fpath[1]}/_recolha\"\n" +
			"  recolha completion fish > ~/.config/fish/completions/recolha.fish\n" +
			"  recolha completion powershell | Out-String | Invoke-Expression",
		ValidArgs: slices.Sorted(maps.Keys(scripts)),
		Args:      cobra.MatchAll(arguments(1, 1, "name one shell: bash, zsh, fish or powershell"), cobra.OnlyValidArgs),
		RunE:      func(cmd *cobra.Command, args []string) error { return scripts[args[0]](cmd) },
	}
}

var completeFolders = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)

// addCompletions completes a command's arguments and flags by what its help calls them.
func addCompletions(cmd *cobra.Command) {
	switch {
	case strings.Contains(cmd.Use, "[DIR"):
		cmd.ValidArgsFunction = completeFolders
	case cmd.Use == cmd.Name() || strings.HasPrefix(cmd.Use, cmd.Name()+" --"):
		cmd.ValidArgsFunction = cobra.NoFileCompletions
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		_ = cmd.RegisterFlagCompletionFunc(flag.Name, completionOf(flag)) // fails only for a flag that is unknown, or has one
	})
}

func completionOf(flag *pflag.Flag) cobra.CompletionFunc {
	switch value := flag.Value.(type) {
	case choice:
		return cobra.FixedCompletions(value.words, cobra.ShellCompDirectiveNoFileComp)
	case *choices:
		return value.complete
	}
	switch placeholder, _ := pflag.UnquoteUsage(flag); placeholder {
	case "file", "program":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	case "folder":
		return completeFolders
	case "id":
		return completeRuns
	case "zone":
		return completeZones
	}
	return cobra.NoFileCompletions
}

// complete offers the words that a list does not have yet.
func (c *choices) complete(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
	listed := typed[:strings.LastIndex(typed, ",")+1]
	for _, word := range c.words {
		if !strings.Contains(","+listed, ","+word+",") {
			offers = append(offers, listed+word)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func completeRuns(_ *cobra.Command, args []string, _ string) (ids []string, _ cobra.ShellCompDirective) {
	if folder, err := output.Open(outFolder(args)); err == nil {
		ids = folder.Runs
	}
	return ids, cobra.ShellCompDirectiveNoFileComp
}

func completeZones(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if run, err := output.OpenRun(outFolder(args), ""); err == nil {
		for _, zone := range run.Zones {
			names = append(names, text.Printable(zone.Name))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func completeCommands(cmd *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if parent, _, err := cmd.Root().Find(args); err == nil {
		for _, sub := range parent.Commands() {
			if sub.IsAvailableCommand() {
				names = append(names, cobra.CompletionWithDesc(sub.Name(), sub.Short))
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
