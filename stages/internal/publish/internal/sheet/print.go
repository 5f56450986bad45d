package sheet

import (
	"bytes"
	_ "embed" // for the template
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/recolha/recolha/schemas"
)

//go:embed sheets.html
var pageText string

var page = sync.OnceValue(func() *template.Template { return template.Must(template.New("sheets").Parse(pageText)) })

type printed struct {
	Name, Title                   string
	Duration, Distance, Collected string
	Unloadings                    int
	Sketch, Rows                  template.HTML
}

// HTML is all the sheets, each starting a new page in print.
func (s *Sheets) HTML() ([]byte, error) {
	trucks := make([]printed, len(s.table.Trucks))
	for i, truck := range s.table.Trucks {
		var collected schemas.Quantity
		for _, trip := range truck.Trips {
			collected += trip.Load
		}
		trucks[i] = printed{
			Name: truck.Name, Title: s.Title(i), Duration: s.clock(schemas.Quantity(truck.Cost.Duration()), false),
			Distance: s.language.distance(truck.Length), Collected: strings.TrimSpace(s.language.Rounded(collected) + " " + s.table.Fleet.AmountUnit),
			Unloadings: len(truck.Trips) - 1, Sketch: s.sketch(&truck), Rows: s.rows(s.lines[i]),
		}
	}
	var out bytes.Buffer
	err := page().Execute(&out, map[string]any{"In": s.language, "Zone": s.table.Zone, "Unit": s.table.Fleet.AmountUnit, "Trucks": trucks})
	return out.Bytes(), err
}

// rows escapes its own text: a template takes some twenty times as long over a city's lines.
func (s *Sheets) rows(lines []line) template.HTML {
	l := s.language
	var out strings.Builder
	for i, line := range lines {
		if line.turn == start {
			fmt.Fprintf(&out, "<tr class=trip><th colspan=9>%s\n", s.tripName(lines[i:]))
		}
		load := ""
		if line.action != drive {
			load = l.Rounded(line.load)
		}
		fmt.Fprintf(&out, "<tr class=%s><td>%d<td><i>%s</i>%s<td>%s<td>%s<td>%s<td>%s<td>%s<td>%s<td>%s\n",
			[...]string{drive: "drive", collect: "collect", unload: "stop", finish: "stop"}[line.action], i+1, arrows[line.turn], l.turns[line.turn],
			html.EscapeString(line.street), html.EscapeString(line.until), s.actionName(line.action), line.kerb,
			l.distance(line.length), s.clock(line.elapsed, false), load)
	}
	return template.HTML(out.String())
}

// tripName names the trip that these lines begin with.
func (s *Sheets) tripName(lines []line) string {
	stop := lines[slices.IndexFunc(lines, func(l line) bool { return l.action >= unload })]
	if stop.action == finish && stop.load == 0 {
		return s.language.Home
	}
	return fmt.Sprintf("%s %d", s.language.Trip, stop.trip)
}
