package ingest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/recolha/recolha/stages/ingest"
)

// Load gives the solver a user's zones, with no pipeline and nothing stored.
func ExampleLoad() {
	for _, source := range ingest.Sources([]string{"../../deploy/example/centro"}, ingest.Overrides{Vehicles: "3"}) {
		zones, err := ingest.Load(context.Background(), source)
		if err != nil {
			log.Fatal(err)
		}
		for _, zone := range zones {
			fmt.Println(zone.Name, "has", len(zone.Problem.Streets), "streets and", zone.Problem.Fleet.Vehicles, "trucks")
		}
	}
	// Output: centro has 132 streets and 3 trucks
}
