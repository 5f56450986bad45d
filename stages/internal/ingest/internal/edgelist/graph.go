package edgelist

import (
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

var graphColumns = []string{"id", "from", "to", "oneway", "travel", "service", "demand"}

func readGraph(t *table.Table, settings *zonefile.Settings) (*streets.Map, error) {
	for _, name := range graphColumns {
		if _, err := t.Need("a graph needs the columns "+strings.Join(graphColumns, ", "), name); err != nil {
			return nil, err
		}
	}
	c := &columns{Table: t}
	m := &streets.Map{File: t.File, Graph: true}
	g := graphRows{ids: c.ids("id"), ends: c.junctions(m, c.ids("from", "to")), oneWay: c.oneWay(), names: c.texts("name")}
	g.travel, g.service = c.quantities(table.TimeUnits, "travel"), c.quantities(table.TimeUnits, "service")
	g.demand, g.eachSide = c.quantities(table.AmountUnits, "demand"), c.eachSide()
	if c.err == nil {
		c.err = g.check(t)
	}
	lines := c.lines(settings)
	if c.err != nil {
		return nil, c.err
	}
	m.Streets = make([]streets.Street, len(t.Rows))
	for row, id := range g.ids[0] {
		m.Streets[row] = streets.Street{
			Street: model.Street{From: g.ends[row][0], To: g.ends[row][1], OneWay: g.oneWay[row], Travel: model.Time(g.travel[row])},
			ID:     id, Name: g.names[row], Row: t.Rows[row].Number, Line: lines[row], EachSide: g.eachSide[row],
		}
		if g.demand[row] > 0 {
			m.Streets[row].Waste = &streets.Waste{Demand: g.demand[row], Service: g.service[row]}
		}
	}
	warnOfLookalikes(m, t.Habits.Notes)
	return m, nil
}

// graphRows are a graph's columns, read.
type graphRows struct {
	ids                     [][]string
	ends                    [][2]model.Junction
	names                   []string
	oneWay, eachSide        []bool
	travel, service, demand []schemas.Quantity
}

// check finds the first row whose cells are at odds.
func (g graphRows) check(t *table.Table) error {
	rowOf := make(map[string]int, len(t.Rows))
	for row, id := range g.ids[0] {
		switch earlier, used := rowOf[id]; {
		case used:
			return t.Errorf(row, t.Find("id"), "the id %s is a duplicate of that in %s; give each street its own", input.Quote(id), t.Place(earlier))
		case g.travel[row] == table.Empty:
			return t.Errorf(row, t.Find("travel"), "the cell is empty; give the time to drive the street")
		case g.demand[row] > 0 && g.service[row] == table.Empty:
			return t.Errorf(row, t.Find("service"), "the street has demand but no service time; give the time to drive it while collecting")
		case g.demand[row] > 0 && g.eachSide[row] && g.oneWay[row]:
			return t.Errorf(row, t.Find("collect"), "each-side needs a pass each way, but the street is one-way; write once, or make it two-way")
		}
		rowOf[id] = row
	}
	return nil
}

// warnOfLookalikes points out the first two junctions whose ids may be one id, typed in two ways.
func warnOfLookalikes(m *streets.Map, notes *input.Notes) {
	seen := map[string]string{}
	for _, id := range m.Junctions {
		key := input.Match(id)
		if other, alike := seen[key]; alike {
			notes.Warn("%s: %s and %s are read as two junctions; if they are one, spell them alike", m.File.Name, input.Quote(other), input.Quote(id))
			return
		}
		seen[key] = id
	}
}

func (c *columns) eachSide() []bool {
	column, values := c.Find("collect"), make([]bool, len(c.Rows))
	for row := range values {
		cell := c.Cell(row, column)
		if values[row] = input.Fold(cell) == "eachside"; !values[row] && cell != "" && input.Fold(cell) != "once" {
			return keep(c, values, c.Errorf(row, column, "%s is not a way to collect; write once or each-side", input.Quote(cell)))
		}
	}
	return values
}
