package edgelist

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// lines reads each row's line, or nil where it has none.
func (c *columns) lines(settings *zonefile.Settings) []orb.LineString {
	if c.err != nil {
		return nil
	}
	column, lines := c.Find(layer.GeometryColumns...), make([]orb.LineString, len(c.Rows))
	l, err := layer.FromWKT(c.Table, column)
	if err == nil {
		err = l.Require(layer.Line)
	}
	if err == nil {
		err = l.Locate(layer.Projection{Key: "crs", Given: settings.CRS})
	}
	if err != nil {
		return keep(c, lines, err)
	}
	for row, shape := range l.Shapes {
		if lines[row] = slices.Concat(shape.Parts...); len(lines[row]) == 1 {
			return keep(c, lines, c.Errorf(row, column, "the line has only one point; give both its ends"))
		}
	}
	return lines
}

// completeGeometry makes every line run from its street's first junction to its last, and draws missing ones
// straight. If a junction is on no line, it drops them all.
func completeGeometry(m *streets.Map, notes *input.Notes) {
	orient(m)
	at, drawn := make([]*orb.Point, len(m.Junctions)), 0
	for _, s := range m.Streets {
		if len(s.Line) > 0 {
			at[s.From], at[s.To], drawn = &s.Line[0], &s.Line[len(s.Line)-1], drawn+1
		}
	}
	unplaced := slices.Index(at, nil)
	for i := range m.Streets {
		s := &m.Streets[i]
		if unplaced >= 0 {
			s.Line = nil
		} else if len(s.Line) == 0 {
			s.Line = orb.LineString{*at[s.From], *at[s.To]}
		}
		if s.Length == 0 {
			s.Length = geo.Length(s.Line)
		}
	}
	if drawn > 0 && unplaced >= 0 {
		notes.Warn("%s: no street at junction %s has geometry, so the plan will have no map; give every street its line",
			m.File.Name, input.Quote(m.Junctions[unplaced]))
	} else if drawn > 0 && drawn < len(m.Streets) {
		notes.Assume("%s: a straight line for %s without geometry", m.File.Name, input.Counted(len(m.Streets)-drawn, "street"))
	}
}

// orient turns round each line whose ends lie nearer to the neighbouring streets that way.
func orient(m *streets.Map) {
	witnesses := make([][]int, len(m.Junctions))
	for i, s := range m.Streets {
		for _, j := range []model.Junction{s.From, s.To} {
			if len(s.Line) > 0 && len(witnesses[j]) < 4 {
				witnesses[j] = append(witnesses[j], i)
			}
		}
	}
	gap := func(p orb.Point, j model.Junction) (metres float64) {
		for _, other := range witnesses[j] {
			line := m.Streets[other].Line
			metres += min(geo.Distance(p, line[0]), geo.Distance(p, line[len(line)-1]))
		}
		return metres
	}
	for i := range m.Streets {
		if s := &m.Streets[i]; len(s.Line) > 0 {
			first, last := s.Line[0], s.Line[len(s.Line)-1]
			if straight := gap(first, s.From) + gap(last, s.To); straight > 0 && gap(last, s.From)+gap(first, s.To) < straight {
				s.Reverse()
			}
		}
	}
}
