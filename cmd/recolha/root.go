package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// The help lists commands in the order in which they are added.
func init() { cobra.EnableCommandSorting = false }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "recolha",
		Short: "Plan the routes of refuse trucks, and prove how close each plan is to the best possible",
		Example: "  recolha generate town --out town\n" +
			"  recolha run town\n" +
			"  recolha show --zone town",
		Version:       thisBuild().Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addGroup(root, "Planning", runCommand(), initCommand(), generateCommand())
	addGroup(root, "Checking", verifyCommand(), auditCommand())
	addGroup(root, "Analysis", showCommand(), diffCommand())
	addGroup(root, "Operations", workerCommand(), statusCommand(), pruneCommand())
	addGroup(root, "Research", benchCommand(), experimentsCommand(), programmeCommand())
	addGroup(root, "The program", versionCommand(), completionCommand())
	root.SetHelpCommand(helpCommand())
	root.SetHelpCommandGroupID("The program")
	root.InitDefaultHelpCmd()

	root.Flags().Bool("version", false, "print the version alone")
	root.SetVersionTemplate("recolha {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlag)
	for _, cmd := range everyCommand(root) {
		cmd.Flags().SortFlags = false
		cmd.Flags().VisitAll(readInDecimal)
		addCompletions(cmd)
	}
	return root
}

func addGroup(root *cobra.Command, name string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: name, Title: name + ":"})
	for _, cmd := range commands {
		cmd.GroupID = name
		root.AddCommand(cmd)
	}
}

// everyCommand lists a command and all below it.
func everyCommand(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		all = append(all, everyCommand(sub)...)
	}
	return all
}

// helpCommand takes the place of cobra's, which has no example and succeeds on any word.
func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Explain a command",
		Example: "  recolha help run\n  recolha help generate town",
		Args: func(cmd *cobra.Command, args []string) error {
			if _, rest, err := cmd.Root().Find(args); err != nil || len(rest) > 0 {
				return fmt.Errorf("there is no command %q; recolha help lists them", strings.Join(args, " "))
			}
			return nil
		},
		ValidArgsFunction: completeCommands,
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, _, _ := cmd.Root().Find(args)
			topic.InitDefaultHelpFlag()
			return topic.Help()
		},
	}
}

// arguments accepts so many arguments, and otherwise says what is wanted.
func arguments(least, most int, wanted string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return errors.New(wanted)
		case len(args) > most:
			return fmt.Errorf("%q is one argument too many; %s", args[most], wanted)
		}
		return nil
	}
}

var noArguments = arguments(0, 0, "this command takes only flags")
