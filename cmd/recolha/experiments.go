package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/recolha/recolha/cmd/recolha/internal/experiments"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

type experimentFlags struct {
	runFlags
	seeds     int
	kinds     []string
	junctions []int
	fitted    bool
}

const mostSeeds = 100

func experimentsCommand() *cobra.Command {
	var flags experimentFlags
	cmd := &cobra.Command{
		Use:   "experiments",
		Short: "Rerun the thesis's experiments",
		Long: "Rerun the experiments of chapter 5 of the thesis: draw zones for each row of its tables, plan them with SAM and\n" +
			"with the search, and write experiments.md, experiments.csv and experiments.svg from the stored tables.\n" +
			"After Ctrl-C the same command resumes.",
		Example: "  recolha experiments\n  recolha experiments --kind t2 --junctions 10,17 --seeds 3",
		Args:    noArguments,
		RunE:    flags.run,
	}
	cmd.Flags().StringVar(&flags.out, "out", defaultOut, "the `folder` for zones, plans, tables and results")
	cmd.Flags().IntVar(&flags.seeds, "seeds", 10, "`N` zones for each row")
	addChoices(cmd.Flags(), &flags.kinds, "kind", "only the rows of these `kinds`", experiments.Dense, experiments.Sparse)
	cmd.Flags().IntSliceVar(&flags.junctions, "junctions", nil, "only the rows of these `sizes` (default: all)")
	cmd.Flags().BoolVar(&flags.fitted, "fit-capacity", false, "fit each t2 zone's capacity to its demand, in place of the published capacity")
	var all pflag.FlagSet // the other flags of planning keep their defaults
	flags.planning.addFlags(&all)
	for _, name := range []string{"effort", "time", "seed", "bound"} {
		cmd.Flags().AddFlag(all.Lookup(name))
	}
	flags.working.addFlags(cmd.Flags())
	return cmd
}

func (f *experimentFlags) run(cmd *cobra.Command, _ []string) error {
	search, err := f.options(cmd.Flags(), time.Now())
	if err != nil {
		return err
	}
	config, err := f.runConfig()
	if err != nil {
		return err
	}
	rows, folders, err := f.draw()
	if err != nil {
		return err
	}
	sam := search
	sam.Improve, sam.Bound = stages.ImproveSAM, stages.BoundFlow
	for _, options := range []stages.Options{sam, search} {
		summary, err := f.plan(cmd.Context(), config, stages.Sources(folders, stages.Overrides{}), options, cmd.ErrOrStderr())
		if err == nil {
			err = worstOutcome(summary)
		}
		if err != nil {
			writeProblems(cmd.ErrOrStderr(), summary)
			return err
		}
		if err := experiments.Gather(rows, f.out, summary.Run, options.Improve); err != nil {
			return err
		}
	}
	for extension, text := range map[string]string{".md": experiments.Report(rows), ".csv": experiments.CSV(rows), ".svg": experiments.Plot(rows)} {
		if err := os.WriteFile(filepath.Join(f.out, "experiments"+extension), []byte(text), 0o666); err != nil {
			return err
		}
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s\nEvery row is in %s, .csv and .svg.\n", experiments.Summary(rows), filepath.Join(f.out, "experiments.md"))
	return nil
}

// draw writes the zones of the chosen rows.
func (f *experimentFlags) draw() (rows []*experiments.Row, folders []string, err error) {
	if f.seeds < 1 || f.seeds > mostSeeds {
		return nil, nil, schemas.BadInput("--seeds is %d; give a number from 1 to %d", f.seeds, mostSeeds)
	}
	if rows, err = f.choose(); err != nil {
		return nil, nil, err
	}
	for _, row := range rows {
		more, err := row.Draw(filepath.Join(f.out, "zones"), f.seeds, f.fitted)
		if err != nil {
			return nil, nil, err
		}
		folders = append(folders, more...)
	}
	return rows, folders, nil
}

func (f *experimentFlags) choose() (rows []*experiments.Row, err error) {
	var sizes []int
	for _, row := range experiments.Rows() {
		if !slices.Contains(f.kinds, row.Kind) {
			continue
		}
		if sizes = append(sizes, row.Junctions); len(f.junctions) == 0 || slices.Contains(f.junctions, row.Junctions) {
			rows = append(rows, row)
		}
	}
	for _, size := range f.junctions {
		if !slices.Contains(sizes, size) {
			return nil, schemas.BadInput("--junctions is %d, but no row has that size; choose from %v", size, slices.Compact(slices.Sorted(slices.Values(sizes))))
		}
	}
	return rows, nil
}
