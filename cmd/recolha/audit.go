package main

import (
	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/audit"
	"github.com/recolha/recolha/cmd/recolha/internal/history"
	"github.com/recolha/recolha/stages"
)

func auditCommand() *cobra.Command {
	var options audit.Options
	var replay bool
	cmd := &cobra.Command{
		Use:   "audit [DIR]",
		Short: "Check every stored digest, plan and bound",
		Long: "Check an output folder (default: out) without changing it: every digest, each plan's way back to its input\n" +
			"files, the plan itself, by driving it again, and the certificate of each bound.\n" +
			"It exits with 1, naming each file, if anything is wrong.",
		Example: "  recolha audit out\n  recolha audit out --replay --run 20270104",
		Args:    oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := history.Open(cmd.Context(), outFolder(args))
			if err != nil {
				return err
			}
			if replay {
				options.Replay = stages.All()
			}
			report, err := audit.Check(cmd.Context(), folder, options)
			if err != nil {
				return err
			}
			if report.Write(cmd.OutOrStdout()); len(report.Faults) > 0 {
				return exitError{exitFault}
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&replay, "replay", false, "also compute every job again from its stored inputs, and compare")
	addRunFlag(cmd, &options.Run, "every run")
	return cmd
}
