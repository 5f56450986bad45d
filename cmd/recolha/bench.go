package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/bench"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

type benchFlags struct {
	limits, peerLimits   []time.Duration
	seeds, workers       int
	bound, improve, peer string
	peerOnly             bool
	bestKnown, csv, plot string
	overrides            stages.Overrides

	runner  bench.Runner
	results []bench.Result
}

func benchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench [FILE|FOLDER...]",
		Short: "Measure cost, time and memory on benchmark files",
		Long: `Bench plans each file for every time limit and seed, one process at a time, and verifies every plan. It prints the
means for each instance and for each set, which is a folder. Time and memory are those of the whole process.

With --peer it then runs HGS-CARP on the same files. To keep both on one core, start it under taskset.
Without files, it prints and plots the runs already in --csv.`,
		Example: "  recolha bench benchmarks/lpr --time 1s,10s --seeds 3 --best-known best-known.csv --csv runs.csv\n" +
			"  recolha bench benchmarks/lpr --peer HGS-CARP/Program/gencarp --peer-only --csv runs.csv\n" +
			"  recolha bench --csv runs.csv --best-known best-known.csv --plot cost.svg",
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.DurationSliceVar(&f.limits, "time", []time.Duration{time.Second}, "the search's time `limits`")
	flags.IntVar(&f.seeds, "seeds", 1, "run the seeds 1 to `N`")
	flags.IntVar(&f.workers, "workers", 1, "the `N` workers of each run")
	addBoundFlag(flags, &f.bound, stages.BoundFlow)
	addImproveFlag(flags, &f.improve)
	flags.StringVar(&f.bestKnown, "best-known", "", "a CSV `file` with the columns file (set/name) and best_known")
	flags.StringVar(&f.peer, "peer", "", "a built HGS-CARP `program` to run too")
	flags.DurationSliceVar(&f.peerLimits, "peer-time", []time.Duration{time.Minute}, "its time `limits`, in whole seconds")
	flags.BoolVar(&f.peerOnly, "peer-only", false, "run only the peer")
	flags.StringVar(&f.csv, "csv", "", "add a row to this `file` as each run ends")
	flags.StringVar(&f.plot, "plot", "", "draw cost against time in this SVG `file`")
	addOverrideFlags(flags, &f.overrides)
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(len(args) > 0); err != nil {
		return err
	}
	if err := f.prepare(len(args) > 0); err != nil {
		return err
	}
	instances, err := bench.Find(args)
	if err != nil {
		return err
	}
	var best bench.BestKnown
	if f.bestKnown != "" {
		if best, err = bench.ReadBestKnown(f.bestKnown); err != nil {
			return err
		}
	}
	if err = f.measureOurs(cmd, instances); err == nil {
		err = f.measurePeer(cmd, instances)
	}
	if len(f.results) > 0 {
		bench.WriteTables(cmd.OutOrStdout(), f.results, best)
	}
	if err == nil && f.plot != "" {
		if err = os.WriteFile(f.plot, bench.Plot(f.results, best), 0o666); err != nil {
			return schemas.BadInput("%w; give --plot a file that can be written", err)
		}
	}
	return err
}

func (f *benchFlags) check(measuring bool) error {
	switch {
	case !measuring && f.csv == "":
		return schemas.BadInput("name benchmark files or folders to measure, or --csv with earlier runs to report")
	case f.seeds < 1:
		return schemas.BadInput("--seeds is %d; give 1 or more", f.seeds)
	case f.workers < 1 || f.workers > mostWorkers:
		return schemas.BadInput("--workers is %d; give a number from 1 to %d", f.workers, mostWorkers)
	case slices.ContainsFunc(f.limits, func(d time.Duration) bool { return d < time.Millisecond || d > mostTime }):
		return schemas.BadInput("--time is %v; give times from 1ms to 30 days, such as 1s,10s", f.limits)
	case f.peerOnly && f.peer == "":
		return schemas.BadInput("--peer-only needs --peer, the path of a built HGS-CARP")
	case slices.ContainsFunc(f.peerLimits, func(d time.Duration) bool { return d <= 0 || d > mostTime || d%time.Second != 0 }):
		return schemas.BadInput("--peer-time is %v; give whole seconds up to 30 days, such as 60s", f.peerLimits)
	}
	return nil
}

// prepare sets up the runner or, with nothing to measure, reads the earlier runs.
func (f *benchFlags) prepare(measuring bool) (err error) {
	if info, absent := os.Stat(f.csv); !measuring || absent == nil && info.Size() > 0 { // never append to another's file
		if f.results, err = bench.ReadResults(f.csv); err != nil || !measuring {
			return err
		}
		f.results = nil
	}
	if f.peer != "" {
		if f.runner.Peer, err = exec.LookPath(f.peer); err != nil {
			return schemas.BadInput("--peer: %w; give the path of a built HGS-CARP", err)
		}
		f.runner.Peer, _ = filepath.Abs(f.runner.Peer)
	}
	f.runner.RunFlags = []string{"--workers", strconv.Itoa(f.workers), "--bound", f.bound, "--improve", f.improve}
	f.runner.ZoneFlags = overrideArguments(f.overrides)
	f.runner.Program, err = os.Executable()
	return err
}

func (f *benchFlags) measureOurs(cmd *cobra.Command, instances []bench.Instance) error {
	if f.peerOnly {
		return nil
	}
	for _, in := range instances {
		err := f.repeat(cmd, in, f.limits, func(limit time.Duration, seed int) (bench.Result, error) {
			return f.runner.Ours(cmd.Context(), in, limit, seed)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// measurePeer comes second because it loads zones here, which would raise the least memory that a child can show.
func (f *benchFlags) measurePeer(cmd *cobra.Command, instances []bench.Instance) error {
	if f.peer == "" {
		return nil
	}
	for _, in := range instances {
		zone, err := loadZone(cmd.Context(), in.Path, f.overrides, in.Name)
		if err != nil {
			return err
		}
		err = f.repeat(cmd, in, f.peerLimits, func(limit time.Duration, seed int) (bench.Result, error) {
			return f.runner.Theirs(cmd.Context(), in, zone.Problem, limit, seed)
		})
		if errors.Is(err, bench.ErrBeyondPeer) {
			text.Line(cmd.ErrOrStderr(), "skipped %v", err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (f *benchFlags) repeat(cmd *cobra.Command, in bench.Instance, limits []time.Duration, run func(time.Duration, int) (bench.Result, error)) error {
	for _, limit := range limits {
		for seed := 1; seed <= f.seeds; seed++ {
			r, err := run(limit, seed)
			if err == nil && f.csv != "" {
				err = r.Append(f.csv)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", in.Path, err)
			}
			text.Line(cmd.ErrOrStderr(), "%s, %s, %v, seed %d: %.1f in %.2fs", in.Name, r.Solver, limit, seed, r.Cost, r.Seconds)
			f.results = append(f.results, r)
		}
	}
	return nil
}
