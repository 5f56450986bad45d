package main

import (
	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/audit"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/stages"
)

func auditCommand() *cobra.Command {
	options := pipeline.AuditOptions{Stages: stages.All()}
	cmd := &cobra.Command{
		Use:   "audit [DIR]",
		Short: "Check every stored digest, plan and bound",
		Long: "Check an output folder (default: out) without changing it: every digest, each plan's way back to its input\n" +
			"files, the plan itself, by driving it again, and the certificate of each bound.\n" +
			"It exits with 1, naming each file, if anything is wrong.",
		Example: "  recolha audit out\n  recolha audit out --replay --run 20270104",
		Args:    oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := pipeline.Audit(cmd.Context(), outFolder(args), options)
			if err != nil {
				return err
			}
			if audit.Write(cmd.OutOrStdout(), report); len(report.Faults) > 0 {
				return exitError{exitFault}
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&options.Replay, "replay", false, "also compute every job again from its stored inputs, and compare")
	addRunFlag(cmd, &options.Run, "every run")
	return cmd
}
