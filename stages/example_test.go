package stages_test

import (
	"context"
	"fmt"
	"log"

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
