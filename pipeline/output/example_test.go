package output_test

import (
	"fmt"
	"log"

	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// The examples read the folder that this command leaves:
//
//	recolha run deploy/example/ribeira
func Example() {
	run, err := output.OpenRun("out", "") // the latest
	if err != nil {
		log.Fatal(err)
	}
	for _, zone := range run.Zones {
		if zone.HasPlan() {
			f := zone.Figures
			fmt.Printf("%s is %s: %d tasks, %v %s\n", zone.Name, zone.State, f.Tasks, f.Waste.Collected, f.Units.Amount)
		}
	}
	// Output: ribeira is planned: 86 tasks, 13516 kg
}

// The waste that each zone collected on one street, in every run.
func ExampleRows() {
	folder, err := output.Open("out")
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range folder.Runs {
		run, err := folder.Run(id)
		if err != nil {
			log.Fatal(err)
		}
		for _, zone := range run.Zones {
			steps, err := output.Rows(zone, schemas.Steps)
			if err != nil {
				log.Fatal(err)
			}
			var waste schemas.Quantity
			for _, step := range steps {
				if step.Name == "Avenida do Cais" {
					waste += step.Demand
				}
			}
			fmt.Println(zone.Name, waste)
		}
	}
	// Output: ribeira 1180
}

func ExampleZone_ReadPlan() {
	run, err := output.OpenRun("out", "")
	if err != nil {
		log.Fatal(err)
	}
	zone, err := run.Zone("ribeira")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := zone.ReadPlan()
	if err != nil {
		log.Fatal(err)
	}
	for _, route := range plan.Routes {
		fmt.Println("truck", route.Vehicle, "starts at", route.Trips[0].Steps[0].From)
	}
	// Output:
	// truck 1 starts at garagem
	// truck 2 starts at garagem
}
