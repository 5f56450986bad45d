package stages_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/stages"
)

// Load gives the solver a user's zones, with no pipeline and nothing stored.
func ExampleLoad() {
	for _, source := range stages.Sources([]string{"../deploy/example/centro"}, stages.Overrides{Vehicles: "3"}) {
		zones, err := stages.Load(context.Background(), source)
		if err != nil {
			log.Fatal(err)
		}
		for _, zone := range zones {
			fmt.Println(zone.Name, "has", len(zone.Problem.Streets), "streets and", zone.Problem.Fleet.Vehicles, "trucks")
		}
	}
	// Output: centro has 132 streets and 3 trucks
}

// Plan does what recolha run does: it leaves plans, maps and tables in an output folder.
func ExamplePlan() {
	out, err := os.MkdirTemp("", "out")
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	run, err := pipeline.Start(ctx, pipeline.Config{Stages: stages.All(), Index: stages.Index, Workers: 2}, out)
	if err != nil {
		log.Fatal(err)
	}
	stages.Plan(ctx, run, stages.Sources([]string{"../deploy/example/ribeira"}, stages.Overrides{}), stages.Options{Effort: 0.01})
	summary, err := run.Finish(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, zone := range summary.Zones {
		fmt.Println(zone.Name, "is", zone.State, "in", zone.Plan)
	}
	_ = os.RemoveAll(out)
	// Output: ribeira is planned in plans/ribeira
}
