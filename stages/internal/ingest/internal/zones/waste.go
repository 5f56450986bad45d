package zones

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

const (
	kilograms = "kg"
	litres    = "litres"

	maxWaste = 1e17 // thousandths: no sum of waste comes near overflow
)

// findWaste takes the best source: a table and containers, then the street file's own demand, then an estimate.
func (b *builder) findWaste() error {
	b.unit = b.Settings.Units.Amount
	own := slices.ContainsFunc(b.roads, func(r road) bool { return r.Waste != nil })
	separate := b.DemandFile.Name != "" || b.ContainerFile.Name != ""
	if own && separate {
		b.notes.Assume("the demand in %s gives way to that of %s", b.Map.File.Name, cmp.Or(b.DemandFile.Name, b.ContainerFile.Name))
	}
	if !own && !separate && !b.Map.Graph {
		return b.estimate()
	}
	for i := range b.roads {
		if r := &b.roads[i]; r.Waste != nil && !separate {
			if err := b.count(b.Map.File, r.Waste.Demand); err != nil {
				return err
			}
			r.waste, r.listed = r.Waste, true
		}
	}
	if err := b.readDemand(); err != nil {
		return err
	}
	if err := b.readContainers(); err != nil {
		return err
	}
	return b.settleListed()
}

// settleListed collects a street if it has listed waste, whatever its class, or if it is forced.
func (b *builder) settleListed() error {
	for i := range b.roads {
		switch r := &b.roads[i]; {
		case r.status == schemas.StatusForbidden:
		case r.waste != nil || len(r.containers) > 0:
			r.status = schemas.StatusCollect
		case r.forced && b.Map.Graph:
			r.waste = &streets.Waste{Service: table.Empty}
		case r.forced:
			if err := b.setEstimate(r, r.Length*b.perMetre()); err != nil {
				return err
			}
		default:
			r.status = schemas.StatusNoWaste
		}
	}
	return nil
}

// count adds to the waste read.
func (b *builder) count(file input.File, amount schemas.Quantity) error {
	if b.wasteIn += amount; b.wasteIn > maxWaste {
		return file.Errorf("its amounts are too large, and their sum would overflow; give them in a larger unit")
	}
	return nil
}

var (
	litreHeading = regexp.MustCompile(`litr|liter|(^|[^a-z])(l|lt|lts)$|\(l\)|\[l\]`)
	kiloHeading  = regexp.MustCompile(`kilo|quilo|(^|[^a-z])kgs?([^a-z]|$)`)
)

// LikelyAmount is the heading that seems to be that of a table's amounts, or empty.
func LikelyAmount(t *table.Table) string {
	if c := t.Find(amountHeadings...); c != table.Absent {
		return t.Header[c]
	}
	for _, heading := range t.Header {
		if lower := strings.ToLower(heading); kiloHeading.MatchString(lower) || litreHeading.MatchString(lower) {
			return heading
		}
	}
	return ""
}

// learnUnit takes the unit from the heading of a column of amounts, unless the zone file gives it.
func (b *builder) learnUnit(t *table.Table, c table.Column) error {
	if c == table.Absent || b.Settings.Given("units.amount") {
		return nil
	}
	var unit string
	switch heading := strings.ToLower(t.Header[c]); {
	case kiloHeading.MatchString(heading):
		unit = kilograms
	case litreHeading.MatchString(heading):
		unit = litres
	default:
		return nil
	}
	if b.unit != "" && b.unit != unit {
		return t.File.Errorf("the column %s is in %s, but the demand table is in %s; give both in one unit", input.Quote(t.Header[c]), unit, b.unit)
	}
	b.unit = unit
	b.notes.Assume("amounts are in %s, as the heading %s suggests (units.amount)", unit, input.Quote(t.Header[c]))
	return nil
}

// kilosIn is the weight of each unit of loose household waste.
var kilosIn = map[string]float64{"": 1, kilograms: 1, "t": 1000, litres: 0.1, "m3": 100}

func (b *builder) fromKilos(kilos float64) float64 { return kilos / kilosIn[b.unit] }

// amount writes an amount with its unit.
func (b *builder) amount(q schemas.Quantity) string {
	return strings.TrimSpace(input.Amount(q) + " " + b.unit)
}
