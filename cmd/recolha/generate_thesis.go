package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/recolha/recolha/cmd/recolha/internal/generated"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/synthetic"
)

func t1Command() *cobra.Command {
	var d drawing
	t1 := synthetic.NewT1(25)
	cmd := &cobra.Command{
		Use:     "t1 --out DIR",
		Short:   "Make a dense test problem of the thesis",
		Example: "  recolha generate t1 --junctions 30 --seed 7 --out t1",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return d.eachProblem(cmd, t1.Zone) },
	}
	d.addProblemFlags(cmd.Flags(), &t1.Junctions, &t1.Capacity, &t1.Vehicles)
	cmd.Flags().Float64Var(&t1.Density, "density", t1.Density, "the `share` of all possible arcs that are tasks")
	return cmd
}

func t2Command() *cobra.Command {
	var d drawing
	t2 := synthetic.NewT2(26)
	cmd := &cobra.Command{
		Use:     "t2 --out DIR",
		Short:   "Make a sparse, planar test problem of the thesis",
		Example: "  recolha generate t2 --junctions 50 --trips 9 --out t2",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("crossings") {
				t2.Crossings = synthetic.NewT2(t2.Junctions).Crossings
			}
			return d.eachProblem(cmd, t2.Zone)
		},
	}
	d.addProblemFlags(cmd.Flags(), &t2.Junctions, &t2.Capacity, &t2.Vehicles)
	flags := cmd.Flags()
	flags.IntVar(&t2.Trips, "trips", 0, "choose the capacity so that the waste fills `N` trucks")
	flags.Float64Var(&t2.Erase, "erase", t2.Erase, "tries at erasing a street, as a `share` of the grid's")
	flags.IntVar(&t2.Crossings, "crossings", 0, "`N` tries at giving a junction diagonals (default: to suit the size)")
	flags.Float64Var(&t2.Diagonal, "diagonal", t2.Diagonal, "the `chance` of each such try, and of each diagonal")
	flags.Float64Var(&t2.TwoWay, "two-way", t2.TwoWay, "the `chance` that a street runs both ways")
	flags.Float64Var(&t2.Required, "required", t2.Required, "the `chance` that a street has waste")
	flags.IntVar(&t2.Travel, "travel", t2.Travel, "the mean travel `time` of a block")
	flags.Float64Var(&t2.Variation, "variation", t2.Variation, "the `share` by which a block's time may differ")
	cmd.MarkFlagsMutuallyExclusive("trips", "capacity")
	return cmd
}

func (d *drawing) addProblemFlags(flags *pflag.FlagSet, junctions, capacity, vehicles *int) {
	d.addFlags(flags)
	flags.IntVar(junctions, "junctions", *junctions, "`N` junctions, with the disposal site")
	flags.IntVar(capacity, "capacity", 0, "the `amount` that a truck holds (default: to suit the size)")
	flags.IntVar(vehicles, "vehicles", *vehicles, "`N` trucks, which all go out")
}

func (d *drawing) eachProblem(cmd *cobra.Command, draw func(seed uint64) (*model.Zone, error)) error {
	return d.each(cmd, func(seed uint64) (generated.Zone, error) {
		zone, err := draw(seed)
		if err != nil { // each of its lines begins with a parameter, which is named as its flag is
			return generated.Zone{}, schemas.BadInput("--%s", strings.ReplaceAll(err.Error(), "\n", "\n--"))
		}
		return generated.Problem(cmd.Name(), seed, zone), nil
	})
}
