package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

type runFlags struct {
	working
	planning
	overrides stages.Overrides
	out       string
}

func runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run ZONE...",
		Short: "Plan zones",
		Long: "Plan zones. A ZONE is a zone file, a folder that holds zone files at any depth, a benchmark file or a map.\n\n" +
			"Whatever an earlier run in the same --out has computed is reused, so after Ctrl-C the same command resumes.\n" +
			"The exit code is 0 if every zone has a complete plan, 1 after a fault, 2 after bad input, and 3 if waste is left.",
		Example: "  recolha run town\n" +
			"  recolha run lisbon.osm.pbf --depot=-9.1599,38.7045 --disposal=-9.1157,38.7268 --time 1m\n" +
			"  recolha run zones --previous --deadline 05:30 --nats nats://127.0.0.1:4222 --workers 0",
		Args: arguments(1, math.MaxInt, "say what to plan: a zone file, a folder of zones, a benchmark file or a map"),
		RunE: flags.run,
	}
	cmd.Flags().StringVar(&flags.out, "out", defaultOut, "the `folder` for plans and tables")
	flags.planning.addFlags(cmd.Flags())
	addOverrideFlags(cmd.Flags(), &flags.overrides)
	flags.working.addFlags(cmd.Flags())
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, args []string) error {
	options, err := f.options(cmd.Flags(), time.Now())
	if err != nil {
		return err
	}
	config, err := f.runConfig()
	if err != nil {
		return err
	}
	sources := stages.Sources(args, f.overrides)
	if err := refuseTypos(sources); err != nil {
		return err
	}
	summary, err := f.plan(cmd.Context(), config, sources, options, cmd.ErrOrStderr())
	if len(summary.Zones) > 0 {
		writeClosingTable(cmd.OutOrStdout(), summary, f.out)
	}
	if f.format != "json" {
		writeProblems(cmd.ErrOrStderr(), summary)
	}
	if err != nil {
		return err
	}
	if summary.State == schemas.RunInterrupted && f.format != "json" {
		fmt.Fprintln(cmd.ErrOrStderr(), "\nInterrupted. The same command resumes from here.")
	}
	return worstOutcome(summary)
}

// refuseTypos keeps a command that names nothing from going on record as the folder's latest run.
func refuseTypos(sources []stages.Source) error {
	var missing []error
	for _, source := range sources {
		if info, err := os.Stat(source.Path); err == nil && !info.IsDir() {
			return nil
		}
		missing = append(missing, source.Err)
	}
	return errors.Join(missing...)
}

func (f *runFlags) runConfig() (pipeline.Config, error) {
	config, err := f.resolve()
	switch {
	case err != nil:
		return config, err
	case config.Workers == 0 && config.NATS.URL == "":
		return config, schemas.BadInput("--workers 0 leaves the work to others, so it needs --nats URL")
	case f.out == "":
		return config, schemas.BadInput("--out is empty; name a folder")
	}
	config.Stages, config.Index = stages.All(), stages.Index
	return config, nil
}

func (f *runFlags) plan(ctx context.Context, config pipeline.Config, sources []stages.Source, options stages.Options, stderr io.Writer) (schemas.RunSummary, error) {
	display := &progress{terminal: stderr}
	config.Log = f.logger(display, "run", "reason") // the reasons follow the closing table
	brief := f.format != "json" && f.level != "debug"
	withBars := brief && isTerminal(stderr)
	if withBars {
		config.Log = without(config.Log, "job done", "zone done")
	} else if brief {
		config.Log = without(config.Log, "job done")
	}
	run, err := pipeline.Start(ctx, config, f.out)
	if err != nil {
		return schemas.RunSummary{}, err
	}
	stopBars := func() {}
	if withBars {
		stopBars = display.follow(run)
	}
	stages.Plan(ctx, run, sources, options)
	stopBars()
	return run.Finish(ctx)
}

// worstOutcome gives the exit code of the worst that happened to any zone.
func worstOutcome(run schemas.RunSummary) error {
	for _, worst := range []struct {
		state schemas.ZoneState
		code  int
	}{
		{schemas.ZonePending, exitInterrupted},
		{schemas.ZoneFailed, exitFault},
		{schemas.ZoneBadInput, exitBadInput},
		{schemas.ZoneIncomplete, exitWasteLeft},
	} {
		if slices.ContainsFunc(run.Zones, func(z schemas.ZoneSummary) bool { return z.State == worst.state }) {
			return exitError{worst.code}
		}
	}
	return nil
}
