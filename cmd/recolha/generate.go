package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/recolha/recolha/cmd/recolha/internal/generated"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "generate t1|t2|town --out DIR",
		Short:   "Make random zones to plan",
		Example: "  recolha generate t2 --junctions 26 --out t2\n  recolha generate town --zones 4 --out zones",
		Args: func(*cobra.Command, []string) error {
			return errors.New("say what to generate: t1, t2 or town")
		},
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},        // the missing kind is the fault, not its flags
		RunE:               func(*cobra.Command, []string) error { return nil }, // so that cobra checks Args, not prints the help
	}
	cmd.AddCommand(t1Command(), t2Command(), townCommand())
	return cmd
}

// drawing holds the flags that every kind of random zone has.
type drawing struct {
	out   string
	seed  uint64
	zones int
}

const mostDrawn = 10_000

func (d *drawing) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&d.out, "out", "", "the `folder` for zone.toml and streets.csv")
	flags.Uint64Var(&d.seed, "seed", 1, "the seed `N`; one seed gives one zone")
	flags.IntVar(&d.zones, "zones", 1, "`N` zones of successive seeds; several get a folder each")
}

// each draws and writes every zone.
func (d *drawing) each(cmd *cobra.Command, draw func(seed uint64) (generated.Zone, error)) error {
	switch {
	case d.out == "":
		return schemas.BadInput("--out is missing; name a folder for the zone")
	case d.zones < 1 || d.zones > mostDrawn:
		return schemas.BadInput("--zones is %d; give a number from 1 to %d", d.zones, mostDrawn)
	}
	for i := range uint64(d.zones) {
		seed, folder := d.seed+i, d.out
		if d.zones > 1 {
			folder = filepath.Join(d.out, fmt.Sprintf("%s-%d", cmd.Name(), seed))
		}
		zone, err := draw(seed)
		if err = errors.Join(err, cmd.Context().Err()); err == nil {
			err = zone.Write(folder)
		}
		if err != nil {
			return err
		}
		text.Line(cmd.OutOrStdout(), "%s: %s", folder, zone.Size)
	}
	return nil
}
