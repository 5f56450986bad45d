package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

const faultsShown = 50

func verifyCommand() *cobra.Command {
	var overrides stages.Overrides
	cmd := &cobra.Command{
		Use:   "verify ZONE PLAN.json",
		Short: "Check any plan against its zone",
		Long: `Verify drives a plan street by street through a zone, and names every rule that it breaks and every figure
that it misstates. Give it the flags that the zone was planned with.

The exit code is 0 for a valid plan, 3 for a valid one that leaves waste, and 2 for one with faults.`,
		Example: "  recolha verify town out/plans/town/plan.json\n  recolha verify town edited.json --shift 6h",
		Args:    arguments(2, 2, "name a zone, and then a plan.json"),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, err := stages.ReadPlan(args[1])
			if err != nil {
				return err
			}
			zone, err := loadZone(cmd.Context(), args[0], overrides, plan.Zone)
			if err != nil {
				return err
			}
			return reportVerdict(cmd.OutOrStdout(), args[1], zone.Name, zone.Verify(plan))
		},
	}
	addOverrideFlags(cmd.Flags(), &overrides)
	return cmd
}

func reportVerdict(w io.Writer, path, zone string, verdict stages.Verdict) error {
	if faults := verdict.Faults; len(faults) > 0 {
		lines := []string{fmt.Sprintf("%s is not a valid plan of %q: %s", path, zone, text.Counted(len(faults), "fault"))}
		for _, fault := range faults[:min(len(faults), faultsShown)] {
			lines = append(lines, text.Printable(fault))
		}
		if len(faults) > faultsShown {
			lines = append(lines, fmt.Sprintf("and %d more", len(faults)-faultsShown))
		}
		return schemas.BadInput("%s", strings.Join(lines, "\n"))
	}
	cost, waste := verdict.Cost, verdict.Waste
	text.Line(w, "%s is a valid plan of %q, with %s", path, zone, text.Counted(verdict.Vehicles, "truck"))
	text.Line(w, "  cost %v: service %v, deadhead %v, turns %v, unload %v, vehicles %v",
		cost.Total, cost.Service, cost.Deadhead, cost.Turns, cost.Unload, cost.Vehicles)
	text.Line(w, "  waste %v: collected %v, left %v", waste.Total, waste.Collected, waste.Left)
	if verdict.Incomplete {
		text.Line(w, "  it is incomplete: the plan lists what it leaves")
		return exitError{exitWasteLeft}
	}
	return nil
}
