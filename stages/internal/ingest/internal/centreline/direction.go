package centreline

import (
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// direction is where traffic may go, relative to the order of a line's points.
type direction int

const (
	both direction = iota
	forwards
	backwards
	neither
)

var directionFields = []string{"oneway", "direction", "traffic_direction", "trafdir", "dir_travel", "sentido"}

// codes gives the meaning of each value, by [input.Match].
type codes map[string]direction

func (c codes) add(d direction, values ...string) {
	for _, value := range values {
		c[input.Match(value)] = d
	}
}

// codesFor reads the usual codes in the light of those that the column holds, and puts the zone file's above them.
func codesFor(cells []string, keys schemas.FieldKeys) codes {
	has := func(code string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.EqualFold(cell, code) })
	}
	c := codes{"": both}
	c.add(both, strings.Fields("0 no n false b both two-way tw")...)
	c.add(forwards, strings.Fields("1 yes y true ft forward forwards with")...)
	c.add(backwards, strings.Fields("-1 tf reverse backward backwards against")...)
	if has("B") { // otherwise F and T may be false and true
		c.add(forwards, "F")
		c.add(backwards, "T")
	}
	if has("FT") || has("TF") {
		c.add(neither, "N")
	}
	for d, values := range [][]string{both: keys.Both, forwards: keys.Forwards, backwards: keys.Backwards, neither: keys.Neither} {
		c.add(direction(d), values...)
	}
	return c
}

func (f *fields) directions(keys schemas.FieldKeys) ([]direction, error) {
	column := f.choose("direction", keys.Direction, directionFields)
	cells, err := f.Texts(column)
	if err != nil {
		return nil, err
	}
	if column == table.Absent {
		f.Habits.Notes.Warn("%s: no field is known to give the direction of traffic, so every street is two-way; name one with fields.direction", f.File.Name)
	}
	c, directions := codesFor(cells, keys), make([]direction, len(cells))
	for row, cell := range cells {
		var known bool
		if directions[row], known = c[input.Match(cell)]; !known {
			return nil, input.NeedsKey(f.Errorf(row, column, "%s is no known direction; list the field's values (%s) in the keys forwards, backwards, both and neither "+
				"of [fields], or name another field with fields.direction", input.Quote(cell), input.List(slices.Compact(slices.Sorted(slices.Values(cells))))))
		}
	}
	return directions, nil
}
