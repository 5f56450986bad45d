package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/generated"
	"github.com/recolha/recolha/cmd/recolha/internal/towns"
	"github.com/recolha/recolha/schemas"
)

func townCommand() *cobra.Command {
	var d drawing
	var junctions int
	cmd := &cobra.Command{
		Use:     "town --out DIR",
		Short:   "Make a town with geometry, main roads, one-way streets and dead ends",
		Example: "  recolha generate town --junctions 3000 --out town\n  recolha run town",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if junctions < towns.Smallest || junctions > towns.Largest {
				return schemas.BadInput("--junctions is %d; give a number from %d to %d", junctions, towns.Smallest, towns.Largest)
			}
			return d.each(cmd, func(seed uint64) (generated.Zone, error) {
				town := towns.New(seed, junctions)
				streets, err := town.Streets()
				junctionCount, streetCount := town.Size()
				return generated.Zone{
					Origin: fmt.Sprintf("an invented town, seed %d", seed), ZoneFile: town.ZoneFile(), Streets: streets,
					Size: fmt.Sprintf("%d junctions, %d streets", junctionCount, streetCount),
				}, err
			})
		},
	}
	d.addFlags(cmd.Flags())
	cmd.Flags().IntVar(&junctions, "junctions", 400, "about `N` junctions in each zone")
	return cmd
}
