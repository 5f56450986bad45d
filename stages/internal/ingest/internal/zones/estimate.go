package zones

import (
	"cmp"
	"math"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// A day's waste of a town's street, and of its buildings.
const (
	kilosPerMetre       = 0.5
	kilosPerSquareMetre = 0.02

	buildingReach = 120  // metres from a building's centre to its street
	unbuiltShare  = 0.25 // of the estimate by length: the least for a street of homes, since maps miss buildings
)

func (b *builder) perMetre() float64 {
	return cmp.Or(b.Settings.Demand.PerMetre, b.fromKilos(kilosPerMetre))
}

// estimate goes by buildings if the map has them along at least half of the streets to collect, and else by length.
func (b *builder) estimate() error {
	b.unit = cmp.Or(b.unit, kilograms)
	keys := b.Settings.Demand
	floors, builtShare := b.floorAreas()
	if keys.Estimate == "buildings" && builtShare == 0 {
		return b.Settings.Errorf("demand.estimate", `%s has no buildings beside its streets; use "length", or a map with buildings`, b.Map.File.Name)
	}
	byBuildings := keys.Estimate == "buildings" || builtShare >= 0.5
	perSquareMetre := cmp.Or(keys.PerSquareMetre, b.fromKilos(kilosPerSquareMetre))
	if byBuildings {
		b.notes.Assume("waste is estimated from %s, at %v %s for a square metre of floor (demand.per_square_metre)",
			input.Counted(len(b.Map.Buildings), "building"), perSquareMetre, b.unit)
	} else {
		b.notes.Assume("waste is estimated from street length, at %v %s a metre (demand.per_metre)", b.perMetre(), b.unit)
	}
	for i := range b.roads {
		r := &b.roads[i]
		if r.status != schemas.StatusCollect {
			continue
		}
		amount := r.Length * b.perMetre()
		if byBuildings {
			if floors[i] == 0 && !r.forced && r.Class != "residential" && r.Class != "living_street" && !b.Settings.Given("collect.classes") {
				r.status = schemas.StatusNoWaste
				continue
			}
			amount = max(floors[i]*perSquareMetre, unbuiltShare*amount)
		}
		if err := b.setEstimate(r, amount); err != nil {
			return err
		}
	}
	return nil
}

// setEstimate rounds to whole kilograms, since an estimate has no decimals worth showing.
func (b *builder) setEstimate(r *road, amount float64) error {
	kilos := max(1, math.Round(amount/b.fromKilos(1)))
	r.waste = &streets.Waste{Demand: input.Quantity(min(b.fromKilos(kilos), input.MaxNumber)), Service: table.Empty}
	return b.count(b.Map.File, r.waste.Demand)
}

// floorAreas gives each building to the nearest street to collect, and says what share of their length has any.
func (b *builder) floorAreas() (floors []float64, builtShare float64) {
	keys := b.Settings.Demand
	if len(b.Map.Buildings) == 0 || keys.Estimate == "length" || keys.Estimate == "" && keys.PerMetre > 0 && keys.PerSquareMetre == 0 {
		return nil, 0
	}
	collected := func(r *road) bool { return r.status == schemas.StatusCollect }
	floors = make([]float64, len(b.roads))
	index := b.indexRoads(collected)
	for _, building := range b.Map.Buildings {
		if hit, found := index.Nearest(building.At, buildingReach, nil); found {
			floors[hit.Line] += building.Floor
		}
	}
	var built, all float64
	for i := range b.roads {
		if r := &b.roads[i]; collected(r) {
			if all += r.Length; floors[i] > 0 {
				built += r.Length
			}
		}
	}
	return floors, built / max(all, 1)
}
