package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/programme"
	"github.com/recolha/recolha/stages"
)

func programmeCommand() *cobra.Command {
	var overrides stages.Overrides
	cmd := &cobra.Command{
		Use:   "programme ZONE",
		Short: "Write a small zone as an integer programme, in LP format",
		Long: "Write a small zone as an integer programme, in CPLEX LP format, to standard output.\n" +
			"Its optimum is the cost of the cheapest plan. Free solvers manage a handful of tasks.",
		Example: "  recolha programme zone.toml > zone.lp && cbc zone.lp solve",
		Args:    arguments(1, 1, "name one zone"),
		RunE: func(cmd *cobra.Command, args []string) error {
			sources := stages.Sources(args, overrides)
			zones, err := stages.Load(cmd.Context(), sources[0])
			if err != nil {
				return err
			}
			if len(sources) > 1 || len(zones) != 1 {
				return schemas.BadInput("%s holds several zones; name one zone file, with one area", args[0])
			}
			if omitted := len(zones[0].Omissions); omitted > 0 {
				cmd.PrintErrf("warning: the programme leaves out waste that no truck can reach, in %d places\n", omitted)
			}
			switch err := programme.Write(cmd.OutOrStdout(), zones[0].Problem); {
			case errors.Is(err, programme.ErrTurnRules):
				return schemas.BadInput("%s: %w; use a graph with turns.u_turn = \"anywhere\"", args[0], err)
			case errors.Is(err, programme.ErrTooLarge):
				return schemas.BadInput("%s: %w; choose a smaller zone, or fewer trucks", args[0], err)
			default:
				return err
			}
		},
	}
	addOverrideFlags(cmd.Flags(), &overrides)
	return cmd
}
