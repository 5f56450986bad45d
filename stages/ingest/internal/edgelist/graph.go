package edgelist

import (
	"strings"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/ingest/internal/input"
	"github.com/recolha/recolha/stages/ingest/internal/streets"
	"github.com/recolha/recolha/stages/ingest/internal/table"
	"github.com/recolha/recolha/stages/ingest/internal/zonefile"
)

var graphColumns = []string{"id", "from", "to", "oneway", "travel", "service", "demand"}

func readGraph(t *table.Table, settings *zonefile.Settings) (*streets.Map, error) {
	for _, name := range graphColumns {
		if _, err := t.Need("a graph needs the columns "+strings.Join(graphColumns, ", "), name); err != nil {
			return nil, err
		}
	}
	c := &columns{Table: t}
	ids, ends, oneWay, names := c.ids("id"), c.ids("from", "to"), c.oneWay(), c.texts("name")
	travel, service := c.quantities(table.TimeUnits, "travel"), c.quantities(table.TimeUnits, "service")
	demand, eachSide, lines := c.quantities(table.AmountUnits, "demand"), c.eachSide(), c.lines(settings)
	if c.err != nil {
		return nil, c.err
	}
	m, rowOf := &streets.Map{File: t.File, Graph: true, Streets: make([]streets.Street, 0, len(t.Rows))}, make(map[string]int, len(t.Rows))
	for row, id := range ids[0] {
		switch earlier, used := rowOf[id]; {
		case used:
			return nil, t.Errorf(row, t.Find("id"), "the id %s is a duplicate of that in %s; give each street its own", input.Quote(id), t.Place(earlier))
		case travel[row] == table.Empty:
			return nil, t.Errorf(row, t.Find("travel"), "the cell is empty; give the time to drive the street")
		case demand[row] > 0 && service[row] == table.Empty:
			return nil, t.Errorf(row, t.Find("service"), "the street has demand but no service time; give the time to drive it while collecting")
		case demand[row] > 0 && eachSide[row] && oneWay[row]:
			return nil, t.Errorf(row, t.Find("collect"), "each-side needs a pass each way, but the street is one-way; write once, or make it two-way")
		}
		rowOf[id] = row
		s := streets.Street{
			Street: model.Street{From: m.Junction(ends[0][row]), To: m.Junction(ends[1][row]), OneWay: oneWay[row], Travel: model.Time(travel[row])},
			ID:     id, Name: names[row], Row: t.Rows[row].Number, Line: lines[row], EachSide: eachSide[row],
		}
		if demand[row] > 0 {
			s.Waste = &streets.Waste{Demand: demand[row], Service: service[row]}
		}
		m.Streets = append(m.Streets, s)
		if err := m.CheckSize(); err != nil {
			return nil, err
		}
	}
	warnOfLookalikes(m, t.Habits.Notes)
	return m, nil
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
