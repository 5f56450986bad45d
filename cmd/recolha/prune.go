package main

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

type pruneFlags struct {
	connection
	keep pipeline.Retention
	days int
}

func pruneCommand() *cobra.Command {
	var flags pruneFlags
	cmd := &cobra.Command{
		Use:   "prune [DIR]",
		Short: "Remove old runs, and all that only they needed",
		Long: "Remove old runs from an output folder (default: out), and all that only they needed. With --nats or --store,\n" +
			"do the same there. The latest run is always kept, and so is each run that published a plan still in DIR/plans.",
		Example: "  recolha prune out --keep-runs 7 --dry-run\n  recolha prune out --keep-days 30 --nats nats://127.0.0.1:4222",
		Args:    oneFolder,
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.prune(cmd, outFolder(args)) },
	}
	cmd.Flags().IntVar(&flags.keep.Runs, "keep-runs", 0, "keep the last `N` runs")
	cmd.Flags().IntVar(&flags.days, "keep-days", 0, "keep the runs of the last `N` days")
	cmd.Flags().BoolVar(&flags.keep.AllFolders, "all-folders", false, "in NATS or S3, apply the rule to other output folders' runs too")
	cmd.Flags().BoolVar(&flags.keep.DryRun, "dry-run", false, "only say what would be removed")
	flags.addNATSFlags(cmd.Flags())
	flags.addStoreFlag(cmd.Flags())
	return cmd
}

func (f *pruneFlags) prune(cmd *cobra.Command, out string) error {
	const mostDays = 36500
	if f.keep.Runs < 0 || f.days < 0 || f.keep.Runs == 0 && f.days == 0 {
		return schemas.BadInput("say what to keep: --keep-runs N, --keep-days N or both, with N above 0")
	}
	f.keep.Age = time.Duration(min(f.days, mostDays)) * 24 * time.Hour
	config, err := f.resolve()
	if err != nil {
		return err
	}
	config.Log = warnings(cmd.ErrOrStderr())
	pruned, err := pipeline.Prune(cmd.Context(), config, out, f.keep)
	if err != nil {
		return err
	}
	f.report(cmd.OutOrStdout(), pruned, out)
	return nil
}

func (f *pruneFlags) report(w io.Writer, pruned pipeline.Pruned, out string) {
	verb := "Removed"
	if f.keep.DryRun {
		verb = "Would remove"
	}
	fmt.Fprintf(w, "%s %s, keeping %d.\n", verb, text.Counted(len(pruned.Removed), "run"), len(pruned.Kept))
	tell := func(freed pipeline.Freed, where string) {
		fmt.Fprintf(w, "%s %s (%.1f MB) from %s.\n", verb, text.Counted(freed.Objects, "object"), float64(freed.Bytes)/1e6, where)
	}
	tell(pruned.Local, out)
	if f.config.S3.URL != "" {
		tell(pruned.Remote, f.config.S3.URL)
	} else if f.config.NATS.URL != "" {
		tell(pruned.Remote, "NATS")
	}
}
