package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

func initCommand() *cobra.Command {
	var starter stages.Starter
	var force bool
	cmd := &cobra.Command{
		Use:   "init [STREETS]",
		Short: "Write a commented zone file for your own map and tables",
		Long: `Write a commented zone.toml for your own files. Init reads each of them, so it finds their faults
early, and lists their columns where a key must name one. Without STREETS it looks for a map in the folder.`,
		Example: "  recolha init lisbon.osm.pbf --depot=-9.1599,38.7045 --disposal=-9.1157,38.7268 --containers bins.xlsx",
		Args:    arguments(0, 1, "name one map, and give other files with --containers, --demand and --areas"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				if info, err := os.Stat(args[0]); err == nil && info.IsDir() && !cmd.Flags().Changed("out") {
					starter.Folder = args[0]
				} else {
					starter.Streets = args[0]
				}
			}
			text, err := starter.ZoneFile()
			if err != nil {
				return err
			}
			path := filepath.Join(starter.Folder, "zone.toml")
			if err := writeNewFile(path, text, force); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Read it, fill in any line marked FILL IN, then: recolha run %s\n", path, path)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&starter.Folder, "out", ".", "the `folder` for zone.toml")
	flags.StringVar(&starter.Containers, "containers", "", "a `file` of containers: CSV, xlsx, GeoJSON or Shapefile")
	flags.StringVar(&starter.Demand, "demand", "", "a `file` of waste by street: CSV or xlsx")
	flags.StringVar(&starter.Areas, "areas", "", "a `file` of polygons, for a zone each: GeoJSON or Shapefile")
	addOverrideFlags(flags, &starter.Overrides)
	flags.BoolVar(&force, "force", false, "replace a zone.toml that is there")
	return cmd
}

func writeNewFile(path, text string, replace bool) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return schemas.BadInput("%w; name another folder with --out", err)
	}
	mode := os.O_EXCL
	if replace {
		mode = os.O_TRUNC
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return schemas.BadInput("%s is there already; name another folder with --out, or replace it with --force", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
