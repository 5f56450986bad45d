// Package edgelist reads tables with a row for each street: Recolha's own graph, and the edge lists of OSMnx.
package edgelist

import (
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

var headings = slices.Concat(graphColumns, []string{"collect", "name", "u", "v", "key", "osmid", "highway", "length"}, layer.GeometryColumns)

// Read reads either kind of table, and tells them apart by OSMnx's columns u and v.
func Read(file input.File, settings *zonefile.Settings, habits input.Habits) (*streets.Map, error) {
	t, err := table.Read(file, "", headings, habits)
	if err != nil {
		return nil, err
	}
	read := readGraph
	if t.Find("from") == table.Absent && t.Find("u") != table.Absent && t.Find("v") != table.Absent {
		read = readOSMnx
	}
	m, err := read(t, settings)
	if err != nil {
		return nil, err
	}
	completeGeometry(m, habits.Notes)
	return m, m.CheckSize()
}

// columns reads many columns, and keeps the first fault.
type columns struct {
	*table.Table
	err error
}

func keep[T any](c *columns, value T, err error) T {
	if c.err == nil {
		c.err = err
	}
	return value
}

func (c *columns) texts(name string) []string {
	texts, err := c.Texts(c.Find(name))
	return keep(c, texts, err)
}

func (c *columns) quantities(units []string, names ...string) []schemas.Quantity {
	values, err := c.Quantities(c.Find(names...), units...)
	return keep(c, values, err)
}

// ids reads columns of one kind of id, in which no cell may be empty.
func (c *columns) ids(names ...string) [][]string {
	var which []table.Column
	for _, name := range names {
		which = append(which, c.Find(name))
	}
	ids, err := c.IDs(which...)
	for i := range ids {
		if row := slices.Index(ids[i], ""); row >= 0 && err == nil {
			err = c.Errorf(row, which[i], "the cell is empty; give an id")
		}
	}
	return keep(c, ids, err)
}

// junctions numbers each row's two ends. A map past the limits is refused here, before its streets take their memory.
func (c *columns) junctions(m *streets.Map, ids [][]string) [][2]model.Junction {
	if c.err != nil {
		return nil
	}
	ends := make([][2]model.Junction, len(c.Rows))
	for row := 0; row < len(ends) && c.err == nil; row++ {
		ends[row] = [2]model.Junction{m.Junction(ids[0][row]), m.Junction(ids[1][row])}
		c.err = m.CheckSize()
	}
	return ends
}

// oneWay reads a column of truth values. An empty cell is a two-way street.
func (c *columns) oneWay() []bool {
	column, values := c.Find("oneway"), make([]bool, len(c.Rows))
	blanks := 0
	for row := range values {
		cell := c.Cell(row, column)
		var ok bool
		if values[row], ok = input.YesNo(cell); cell == "" {
			blanks++
		} else if !ok {
			return keep(c, values, c.Errorf(row, column, "%s is neither yes nor no; write one of those, and swap the junctions of a street that runs the other way", input.Quote(cell)))
		}
	}
	if blanks > 0 && column != table.Absent {
		c.Habits.Notes.Assume("%s: where oneway is empty (%s), the street is two-way", c.File.Name, input.Counted(blanks, "row"))
	}
	return values
}
