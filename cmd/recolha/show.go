package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/show"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

type showFlags struct{ run, zone, route, street string }

func showCommand() *cobra.Command {
	var flags showFlags
	cmd := &cobra.Command{
		Use:   "show [DIR]",
		Short: "Show a run, a zone, a route or a street",
		Long: "Show what a run in an output folder (default: out) planned: each zone's cost by part, one zone's trucks and\n" +
			"stages, one truck's route, or who serves a street and when.",
		Example: "  recolha show\n  recolha show --zone town\n  recolha show --zone town --route 1\n" +
			"  recolha show --street 17",
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.show(cmd.OutOrStdout(), outFolder(args))
		},
	}
	addRunFlag(cmd, &flags.run, "the latest")
	cmd.Flags().StringVar(&flags.zone, "zone", "", "show this `zone`")
	cmd.Flags().StringVar(&flags.route, "route", "", "show the route of this `truck`")
	cmd.Flags().StringVar(&flags.street, "street", "", "show this `street`, by its id or name, in any zone unless one is given")
	cmd.MarkFlagsMutuallyExclusive("route", "street")
	return cmd
}

func (f *showFlags) show(w io.Writer, out string) error {
	run, err := output.OpenRun(out, f.run)
	if err != nil {
		return err
	}
	zones := run.Zones
	if f.zone != "" {
		zone, err := run.Zone(f.zone)
		if err != nil {
			return err
		}
		zones = []output.Zone{zone}
	}
	switch {
	case f.street != "":
		return show.Street(w, zones, f.street)
	case f.route != "" && len(zones) != 1:
		return schemas.BadInput("each zone has its own routes; choose one with --zone")
	case f.route != "":
		return show.Route(w, zones[0], f.route)
	case f.zone != "":
		return show.Zone(w, zones[0])
	}
	return show.Run(w, run)
}
