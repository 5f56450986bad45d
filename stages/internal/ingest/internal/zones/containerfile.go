package zones

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

const (
	usualBinKilos = 24 // a full 240-litre bin
	maxLifts      = 10_000
)

// The usual headings of a container file.
var (
	xHeadings     = []string{"longitude", "lon", "lng", "long", "x", "easting", "point_x", "coord_x", "x_coord"}
	yHeadings     = []string{"latitude", "lat", "y", "northing", "point_y", "coord_y", "y_coord"}
	idHeadings    = []string{"id", "container", "container_id", "objectid", "fid", "globalid"}
	countHeadings = []string{"count", "quantity", "qty", "lifts"}
)

// ReadPoints reads a container file's rows with their points, as the file has them.
func ReadPoints(file input.File, keys schemas.ContainerKeys, habits input.Habits) (*layer.Layer, error) {
	if file.Is(layer.Extensions...) {
		l, err := layer.Read(file, habits)
		if err != nil {
			return nil, err
		}
		return l, l.Require(layer.Point)
	}
	expected := slices.Concat([]string{keys.X, keys.Y, keys.Amount, keys.ID, keys.Count}, xHeadings, yHeadings, idHeadings, amountHeadings, layer.GeometryColumns)
	t, err := table.Read(file, keys.Sheet, expected, habits)
	if err != nil {
		return nil, err
	}
	if wkt := t.Find(layer.GeometryColumns...); wkt != table.Absent && keys.X == "" && t.Find(xHeadings...) == table.Absent {
		l, err := layer.FromWKT(t, wkt)
		if err != nil {
			return nil, err
		}
		return l, l.Require(layer.Point)
	}
	xColumn, xErr := needed(t, "containers.x", keys.X, xHeadings)
	yColumn, yErr := needed(t, "containers.y", keys.Y, yHeadings)
	if err := cmp.Or(xErr, yErr); err != nil {
		return nil, err
	}
	x, xErr := t.Numbers(xColumn)
	y, yErr := t.Numbers(yColumn)
	if err := cmp.Or(xErr, yErr); err != nil {
		return nil, err
	}
	return layer.FromPoints(t, x, y), nil
}

// containerRows reads all but the positions.
func (b *builder) containerRows(t *table.Table) ([]container, error) {
	ids, idErr := b.containerIDs(t)
	wanted, filterErr := b.filter(t)
	lifts, liftErr := b.lifts(t)
	if err := cmp.Or(idErr, filterErr, liftErr); err != nil {
		return nil, err
	}
	amounts, err := b.containerAmounts(t, lifts, wanted)
	if err != nil {
		return nil, err
	}
	containers := make([]container, len(t.Rows))
	for row := range containers {
		containers[row] = container{Container: schemas.Container{ID: ids[row], Amount: amounts[row], Lifts: lifts[row], Task: -1}, area: outside}
		if !wanted[row] {
			containers[row].Status = schemas.StatusFiltered
		}
		if err := b.count(t.File, amounts[row]); err != nil {
			return nil, err
		}
	}
	return containers, nil
}

// containerIDs falls back on the rows' ranks.
func (b *builder) containerIDs(t *table.Table) ([]string, error) {
	column, err := t.Choose("containers.id", b.Settings.Containers.ID, idHeadings...)
	if err != nil {
		return nil, err
	}
	ids, err := t.IDs(column)
	if err != nil {
		return nil, err
	}
	for row, id := range ids[0] {
		ids[0][row] = cmp.Or(id, strconv.Itoa(row+1))
	}
	return ids[0], nil
}

// filter wants the rows that have one of the given values in every filtered column.
func (b *builder) filter(t *table.Table) ([]bool, error) {
	filter, wanted := b.Settings.Containers.Filter, slices.Repeat([]bool{true}, len(t.Rows))
	for _, heading := range slices.Sorted(maps.Keys(filter)) {
		column, columnErr := t.Need("correct containers.filter in the zone file", heading)
		cells, err := t.Texts(column)
		if err := cmp.Or(columnErr, err); err != nil {
			return nil, err
		}
		met := map[string]bool{}
		for _, value := range filter[heading] {
			met[input.Match(value)] = false
		}
		for row, cell := range cells {
			if _, chosen := met[input.Match(cell)]; chosen {
				met[input.Match(cell)] = true
			} else {
				wanted[row] = false
			}
		}
		if at := slices.IndexFunc(filter[heading], func(value string) bool { return !met[input.Match(value)] }); at >= 0 {
			return nil, b.Settings.Errorf("containers.filter", "no row of %s has %s in the column %s; use one of %s",
				t.File.Name, input.Quote(filter[heading][at]), input.Quote(heading), input.List(slices.Compact(slices.Sorted(slices.Values(cells)))))
		}
	}
	return wanted, nil
}

func (b *builder) lifts(t *table.Table) ([]int32, error) {
	column, columnErr := t.Choose("containers.count", b.Settings.Containers.Count, countHeadings...)
	counts, err := t.Numbers(column)
	if err := cmp.Or(columnErr, err); err != nil {
		return nil, err
	}
	lifts := make([]int32, len(counts))
	for row, count := range counts {
		if math.IsNaN(count) {
			count = 1
		}
		if count < 0 || count > maxLifts || count != math.Trunc(count) {
			return nil, t.Errorf(row, column, "%s is not a number of bins; give a whole number up to %d, or name another column with containers.count",
				input.Quote(t.Cell(row, column)), maxLifts)
		}
		lifts[row] = int32(count)
	}
	return lifts, nil
}

func (b *builder) containerAmounts(t *table.Table, lifts []int32, wanted []bool) ([]schemas.Quantity, error) {
	keys := b.Settings.Containers
	column, columnErr := t.Choose("containers.amount", keys.Amount, amountHeadings...)
	amounts, err := t.Quantities(column, table.AmountUnits...)
	if err := cmp.Or(columnErr, err, b.learnUnit(t, column)); err != nil {
		return nil, err
	}
	if column == table.Absent && keys.Each == 0 {
		b.unit = cmp.Or(b.unit, kilograms)
		keys.Each = input.Quantity(b.fromKilos(usualBinKilos))
		b.notes.Assume("%s names no amount, so each container holds %s (containers.amount or containers.each)", t.File.Name, b.amount(keys.Each))
	} else if column != table.Absent && keys.Amount == "" {
		b.notes.Assume("the column %s of %s gives each row's waste (containers.amount)", input.Quote(t.Header[column]), t.File.Name)
	}
	for row, amount := range amounts {
		if amount != table.Empty {
			continue
		}
		if keys.Each == 0 && wanted[row] {
			return nil, t.Errorf(row, column, "the cell is empty; give an amount, or one for all such rows with the key containers.each")
		}
		amounts[row] = input.Quantity(min(keys.Each.Float()*float64(lifts[row]), input.MaxNumber))
	}
	return amounts, nil
}
