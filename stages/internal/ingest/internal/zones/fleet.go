package zones

import (
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// A usual rear loader with a compactor, and a usual day.
const (
	usualKilos    = 9000
	usualShift    = 8 * 3600 * second
	shortestShift = 60 * second
)

func (b *builder) chooseFleet() error {
	s, fleet := b.Settings, &b.Settings.Fleet
	if b.Map.Graph {
		if fleet.Capacity == 0 {
			return s.File.Errorf("the key fleet.capacity is missing; give what a truck holds, under [fleet] or with --capacity")
		}
		return nil
	}
	if fleet.Capacity == 0 {
		if b.unit == "" {
			b.unit = kilograms
			b.notes.Assume("the listed amounts are kilograms (units.amount)")
		}
		fleet.Capacity = input.Quantity(b.fromKilos(usualKilos))
		b.notes.Assume("a truck holds %s (fleet.capacity)", b.amount(fleet.Capacity))
	}
	if fleet.Shift == 0 {
		fleet.Shift = usualShift
		b.notes.Assume("a shift lasts %d hours (fleet.shift)", usualShift/second/3600)
	}
	if fleet.Shift < shortestShift {
		return s.Errorf("fleet.shift", `a bare number is seconds, and %v s is no shift; write a duration, such as "8h"`, schemas.Quantity(fleet.Shift))
	}
	if fleet.Vehicles == 0 {
		b.notes.Assume("there are as many trucks as needed (fleet.vehicles)")
	}
	return nil
}

func (b *builder) fleetRow() schemas.Fleet {
	f := b.Settings.Fleet
	return schemas.Fleet{
		Capacity: f.Capacity, Vehicles: int32(f.Vehicles), UseAll: f.UseAll, Shift: schemas.Quantity(f.Shift), ReturnsLoaded: f.Returns == "loaded",
		VehicleCost: schemas.Quantity(f.VehicleCost), Balance: f.Balance, Compactness: f.Compactness,
		AmountUnit: b.unit, TimeUnit: b.timeUnit(), LeftHand: b.leftHand(),
	}
}

func (b *builder) timeUnit() string {
	if !b.Map.Graph || b.Settings.Seconds || b.Settings.Units.Time != "" {
		return schemas.Second
	}
	return ""
}
