package zones

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/edgelist"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// The usual headings of a demand table, and of a container file's amounts.
var (
	streetHeadings = []string{"street", "street_id", "id", "osm_way", "osmid", "name", "street_name"}
	amountHeadings = []string{"demand", "amount", "waste", "kg", "weight", "litres", "liters", "volume"}
)

// ReadDemandTable reads the rows of a table of waste by street.
func ReadDemandTable(file input.File, keys schemas.DemandKeys, habits input.Habits) (*table.Table, error) {
	return table.Read(file, keys.Sheet, slices.Concat([]string{keys.Key, keys.Amount, keys.Service, "u", "v"}, streetHeadings, amountHeadings), habits)
}

// readDemand reads the table of waste by street. A row that names several streets is shared among them by length.
func (b *builder) readDemand() error {
	if b.DemandFile.Name == "" {
		return nil
	}
	t, err := ReadDemandTable(b.DemandFile, b.Settings.Demand, b.Habits)
	if err != nil {
		return err
	}
	labels, err := b.demandLabels(t)
	if err != nil {
		return err
	}
	wastes, err := b.demandWastes(t)
	if err != nil {
		return err
	}
	d, seen := newDirectory(b.Map), map[int]string{}
	for row, waste := range wastes {
		found := d.find(labels[row])
		if waste.Demand <= 0 || len(found) > 0 && b.isTwin(t, found[0], labels[row], waste, seen) {
			continue
		}
		if labels[row] == "" {
			return t.Errorf(row, table.Absent, "it has an amount, but names no street; give the street's id or name")
		}
		if err := b.count(t.File, waste.Demand); err != nil {
			return err
		}
		if len(found) == 0 {
			b.strays = append(b.strays, schemas.Omission{Street: labels[row], Reason: schemas.StatusNoSuchStreet, Demand: waste.Demand, Listed: true})
			continue
		}
		b.spread(waste, found)
	}
	return b.reportStrays(t, len(seen) == 0)
}

// isTwin knows the second row of a two-way street that an OSMnx export lists each way, with the same demand.
func (b *builder) isTwin(t *table.Table, street int, label string, waste streets.Waste, seen map[int]string) bool {
	earlier, again := seen[street]
	seen[street] = label
	r := &b.roads[street]
	return again && earlier != label && b.isEdgeList(t) && r.waste != nil && r.waste.Demand == waste.Demand
}

func (b *builder) isEdgeList(t *table.Table) bool {
	return b.Settings.Demand.Key == "" && t.Find("u") != table.Absent && t.Find("v") != table.Absent
}

func (b *builder) reportStrays(t *table.Table, noneFound bool) error {
	var labels []string
	for _, stray := range b.strays {
		labels = append(labels, stray.Street)
	}
	switch {
	case len(labels) == 0:
	case noneFound:
		return t.File.Errorf("no row names a street of %s (they name %s); set demand.key to the column of street ids or names", b.Map.File.Name, input.List(labels))
	default:
		b.notes.Warn("%s: no street has the id or name %s", t.File.Name, input.List(labels))
	}
	return nil
}

func (b *builder) demandLabels(t *table.Table) ([]string, error) {
	if b.isEdgeList(t) {
		ids, err := t.IDs(t.Find("u"), t.Find("v"), t.Find("key"))
		if err != nil {
			return nil, err
		}
		for row := range t.Rows {
			ids[0][row] = edgelist.EdgeID(ids[0][row], ids[1][row], ids[2][row])
		}
		return ids[0], nil
	}
	column, err := needed(t, "demand.key", b.Settings.Demand.Key, streetHeadings)
	if err != nil {
		return nil, err
	}
	ids, err := t.IDs(column)
	if err != nil {
		return nil, err
	}
	return ids[0], nil
}

// needed is the column that a key names, or else a usual one.
func needed(t *table.Table, key, name string, usual []string) (table.Column, error) {
	if name != "" {
		return t.Choose(key, name)
	}
	column, err := t.Need("name the right one with the key "+key, usual...)
	return column, input.NeedsKey(err)
}

func (b *builder) demandWastes(t *table.Table) ([]streets.Waste, error) {
	keys := b.Settings.Demand
	amountColumn, err := needed(t, "demand.amount", keys.Amount, amountHeadings)
	if err != nil {
		return nil, err
	}
	usual := []string{"service_time", "service"}
	if b.isEdgeList(t) {
		usual = usual[:1] // there, service is OpenStreetMap's tag
	}
	serviceColumn, columnErr := t.Choose("demand.service", keys.Service, usual...)
	amounts, amountErr := t.Quantities(amountColumn, table.AmountUnits...)
	services, serviceErr := t.Quantities(serviceColumn, table.TimeUnits...)
	if err := cmp.Or(columnErr, amountErr, serviceErr, b.learnUnit(t, amountColumn)); err != nil {
		return nil, err
	}
	wastes, blanks := make([]streets.Waste, len(t.Rows)), 0
	for row := range wastes {
		if wastes[row] = (streets.Waste{Demand: amounts[row], Service: services[row]}); amounts[row] == table.Empty {
			blanks++
		}
	}
	if blanks == len(wastes) {
		return nil, t.File.Errorf("the column %s is empty; fill it, or name another with the key demand.amount", input.Quote(t.Header[amountColumn]))
	}
	if blanks > 0 {
		b.notes.Assume("%s: where the amount is empty (%s), there is nothing to collect", t.File.Name, input.Counted(blanks, "row"))
	}
	return wastes, nil
}

// spread shares a row's waste by length, among those of its streets that the rules would collect if there are any.
func (b *builder) spread(waste streets.Waste, among []int) {
	if usual := slices.DeleteFunc(slices.Clone(among), func(i int) bool { return b.roads[i].status != schemas.StatusCollect }); len(usual) > 0 {
		among = usual
	}
	weights := make([]float64, len(among))
	for k, i := range among {
		weights[k] = cmp.Or(b.roads[i].Length, float64(b.roads[i].Travel), 1)
	}
	demands, services := divide(waste.Demand, weights), divide(max(0, waste.Service), weights)
	for k, i := range among {
		r := &b.roads[i]
		if r.waste == nil {
			r.waste, r.listed = &streets.Waste{Service: table.Empty}, true
		}
		if r.waste.Demand += demands[k]; waste.Service != table.Empty {
			r.waste.Service = min(max(0, r.waste.Service)+services[k], maxWaste)
		}
	}
}

// divide shares a quantity by weight, so that the shares add up to it exactly.
func divide(total schemas.Quantity, weights []float64) []schemas.Quantity {
	var sum, reached float64
	for _, weight := range weights {
		sum += weight
	}
	shares, given := make([]schemas.Quantity, len(weights)), schemas.Quantity(0)
	for i, weight := range weights {
		reached += weight
		upTo := min(total, schemas.Quantity(float64(total)*(reached/sum)))
		if i == len(weights)-1 {
			upTo = total
		}
		shares[i], given = upTo-given, upTo
	}
	return shares
}
