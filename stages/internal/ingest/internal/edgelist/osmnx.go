package edgelist

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// EdgeID is the id of an OSMnx edge.
func EdgeID(u, v, key string) string { return u + "-" + v + "-" + cmp.Or(key, "0") }

// readOSMnx reads an edge list as a map: it has OpenStreetMap's classes and limits, but no turn restrictions.
func readOSMnx(t *table.Table, settings *zonefile.Settings) (*streets.Map, error) {
	c := &columns{Table: t}
	keys, err := t.IDs(t.Find("key"))
	c.err = err
	m, ids := &streets.Map{File: t.File}, c.ids("u", "v")
	ends, oneWay, names, lines := c.junctions(m, ids), c.oneWay(), c.texts("name"), c.lines(settings)
	length, travel := c.quantities([]string{"m"}, "length"), c.quantities(table.TimeUnits, "travel_time")
	demand, service := c.quantities(table.AmountUnits, "demand"), c.quantities(table.TimeUnits, "service_time")
	if c.err != nil {
		return nil, c.err
	}
	class, limit, lanes, tunnel, access := t.Find("highway"), t.Find("maxspeed"), t.Find("lanes"), t.Find("tunnel"), t.Find("access")
	speeds, directed := streets.NewSpeeds(&settings.ZoneFile), t.Find("oneway") == table.Absent
	if t.Find("length") == table.Absent && lines[0] == nil {
		return nil, t.File.Errorf("an OSMnx edge list needs the column length or geometry; export it again with them")
	}
	var closed []bool
	twins := twins{}
	m.Streets = make([]streets.Street, 0, len(t.Rows))
	for row := range t.Rows {
		s := streets.Street{
			Street: model.Street{From: ends[row][0], To: ends[row][1], OneWay: oneWay[row] || directed},
			ID:     EdgeID(ids[0][row], ids[1][row], keys[0][row]), Name: first(names[row]), Class: word(t.Cell(row, class)), Row: t.Rows[row].Number, Line: lines[row],
		}
		if s.Length = length[row].Float(); length[row] == table.Empty {
			s.Length = geo.Length(s.Line)
		}
		if s.Travel = streets.Travel(travel[row].Float()); travel[row] == table.Empty {
			s.Travel = streets.Travel(streets.Drive(s.Length, speeds.On(s.Class, streets.Limit(first(t.Cell(row, limit))))))
		}
		s.Lanes, _ = strconv.Atoi(strings.TrimSuffix(input.Match(first(t.Cell(row, lanes))), "#"))
		s.NoKerb = streets.HasNoKerb(s.Class) || streets.IsPath(s.Class) || !slices.Contains([]string{"", "no", "building_passage"}, word(t.Cell(row, tunnel))) ||
			s.Class == "" && class != table.Absent // a connector that the exporter added
		if demand[row] > 0 {
			s.Waste = &streets.Waste{Demand: demand[row], Service: service[row]}
		}
		if oneWay[row] || !twins.merge(m, s) {
			m.Streets, closed = append(m.Streets, s), append(closed, keepsOut(s.Class, word(t.Cell(row, access)), settings.Roads.Private))
		}
	}
	m.MakeIDsUnique()
	m.Bar(closed, schemas.StatusNoAccess)
	t.Habits.Notes.Assume("%s is an OSMnx edge list: a two-way street that is listed each way counts once", t.File.Name)
	return m, nil
}

func keepsOut(class, access string, private bool) bool {
	return streets.IsPath(class) || access == "no" || access == "private" && !private
}

// first is a cell's value, or the first of a Python list such as ['primary', 'tertiary'], which a joined edge has.
func first(cell string) string {
	list, isList := strings.CutPrefix(cell, "[")
	if !isList || list == "" {
		return cell
	}
	end := ","
	if list[0] == '\'' || list[0] == '"' {
		end, list = list[:1], list[1:]
	}
	value, _, _ := strings.Cut(list, end)
	return strings.TrimSuffix(value, "]")
}

func word(cell string) string {
	return strings.TrimSuffix(strings.ToLower(norm.NFKC.String(first(cell))), ".")
}

// twins holds the two-way streets that have been listed in one direction only, by their junctions.
type twins map[[2]model.Junction][]int

// merge joins a row to its earlier twin. If it has none, it is to be the map's next street.
func (t twins) merge(m *streets.Map, s streets.Street) bool {
	back := [2]model.Junction{s.To, s.From}
	waiting := t[back][:min(len(t[back]), input.MaxDegree)]
	at := slices.IndexFunc(waiting, func(i int) bool { return math.Abs(m.Streets[i].Length-s.Length) <= 0.01+s.Length/1000 })
	if at < 0 {
		t[[2]model.Junction{s.From, s.To}] = append(t[[2]model.Junction{s.From, s.To}], len(m.Streets))
		return false
	}
	twin := &m.Streets[waiting[at]]
	twin.OneWay, twin.Whole = false, s.ID
	if s.Waste != nil && (twin.Waste == nil || s.Waste.Demand > twin.Waste.Demand) {
		twin.Waste = s.Waste
	}
	waiting[at], t[back] = waiting[0], t[back][1:]
	return true
}
