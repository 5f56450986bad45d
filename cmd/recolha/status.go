package main

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

type statusFlags struct {
	connection
	run  string
	json bool
}

func statusCommand() *cobra.Command {
	var flags statusFlags
	cmd := &cobra.Command{
		Use:   "status [DIR]",
		Short: "Show how a live or finished run stands",
		Long: "Show how the latest run in an output folder (default: out) stands, whether it is live or has ended.\n" +
			"With --nats, show a cluster's runs, workers and queues instead.",
		Example: "  recolha status out\n  recolha status out --json\n  recolha status --nats nats://127.0.0.1:4222",
		Args:    oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := flags.resolve()
			switch {
			case err != nil:
				return err
			case config.NATS.URL == "":
				return flags.showRun(cmd, outFolder(args))
			case len(args) > 0 || flags.run != "":
				return schemas.BadInput("--nats shows the cluster, not a run; give either it or a folder")
			}
			return flags.showCluster(cmd, config)
		},
	}
	addRunFlag(cmd, &flags.run, "the latest")
	cmd.Flags().BoolVar(&flags.json, "json", false, "write JSON")
	flags.addNATSFlags(cmd.Flags())
	return cmd
}

func (f *statusFlags) showRun(cmd *cobra.Command, out string) error {
	run, err := output.OpenRun(out, f.run)
	if err != nil {
		return err
	}
	summary := run.RunSummary
	if f.json {
		return writeJSON(cmd.OutOrStdout(), summary)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Run %s, started %s: %s\n\n", summary.Run, summary.Started.Local().Format("2006-01-02 15:04:05 MST"), summary.State)
	writeClosingTable(cmd.OutOrStdout(), summary, out)
	writeProblems(cmd.OutOrStdout(), summary)
	return nil
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(value)
}

func (f *statusFlags) showCluster(cmd *cobra.Command, config pipeline.Config) error {
	config.Log = warnings(cmd.ErrOrStderr())
	cluster, err := pipeline.Survey(cmd.Context(), config)
	if err != nil {
		return err
	}
	if f.json {
		return writeJSON(cmd.OutOrStdout(), cluster)
	}
	writeCluster(cmd.OutOrStdout(), cluster)
	return nil
}

func writeCluster(w io.Writer, cluster pipeline.Cluster) {
	rows := [][]string{{"process", "workers", "busy", "coordinates"}}
	lanes, takers := slices.Collect(maps.Keys(cluster.Jobs)), map[string]int{}
	for _, p := range cluster.Processes {
		rows, lanes = append(rows, text.Cells(p.Name, p.Workers, p.Busy, p.Run)), append(lanes, p.Lanes...)
		for _, lane := range p.Lanes {
			takers[lane] += p.Workers
		}
	}
	text.Columns(w, "lrrl", rows)

	rows = [][]string{{"stage", "version and store", "jobs", "workers"}}
	for _, lane := range slices.Compact(slices.Sorted(slices.Values(lanes))) {
		stage, edition, _ := strings.Cut(lane, "_")
		rows = append(rows, text.Cells(stage, edition, cluster.Jobs[lane], takers[lane]))
	}
	fmt.Fprintln(w)
	text.Columns(w, "llrr", rows)
}
