package main

import (
	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/diff"
	"github.com/recolha/recolha/pipeline/output"
)

func diffCommand() *cobra.Command {
	var from, to string
	var options diff.Options
	cmd := &cobra.Command{
		Use:   "diff [DIR [DIR2]]",
		Short: "Show what changed between two runs",
		Long: "Show what changed in the input, the cost and the trucks' streets: between the last two runs in an output\n" +
			"folder (default: out), or between the latest runs of two folders.",
		Example: "  recolha diff\n  recolha diff --from 20270104 --zone town\n  recolha diff out bigger-trucks",
		Args:    arguments(0, 2, "name one output folder, or two"),
		RunE: func(cmd *cobra.Command, args []string) error {
			after, err := output.OpenRun(outFolder(args[max(0, len(args)-1):]), to)
			if err != nil {
				return err
			}
			var before *output.Run
			if len(args) == 2 || from != "" {
				before, err = output.OpenRun(outFolder(args), from)
			} else {
				before, err = after.Earlier()
			}
			if err != nil {
				return err
			}
			return diff.Runs(cmd.OutOrStdout(), before, after, options)
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "the first run, by the start or end of its `id` (default: the one before the second)")
	cmd.Flags().StringVar(&to, "to", "", "the second run's `id` (default: the latest)")
	cmd.Flags().StringVar(&options.Zone, "zone", "", "compare only this `zone`")
	cmd.Flags().BoolVar(&options.All, "all", false, "list every change, not just ten of each kind")
	return cmd
}
