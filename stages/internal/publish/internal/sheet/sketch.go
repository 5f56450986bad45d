package sheet

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// The sketch's frame, in its own units.
const sketchWidth, sketchHeight, sketchMargin = 1000, 500, 44

// sketch draws the truck's day, north up: bold where it collects.
func (s *Sheets) sketch(truck *timetable.Truck) template.HTML {
	if s.table.Lines == nil {
		return ""
	}
	var streets []model.StreetID
	var bound orb.Bound
	serves := map[model.StreetID]bool{}
	for _, trip := range truck.Trips {
		for _, step := range trip.Steps {
			street := step.Arc.Street()
			if len(streets) == 0 {
				bound = s.table.Lines[street].Bound()
			}
			if _, seen := serves[street]; !seen {
				streets, bound = append(streets, street), bound.Union(s.table.Lines[street].Bound())
			}
			serves[street] = serves[street] || step.Serves()
		}
	}
	if len(streets) == 0 {
		return ""
	}
	place, paths := frame(bound), map[bool][]byte{}
	for _, street := range streets {
		paths[serves[street]] = appendPath(paths[serves[street]], s.table.Lines[street], place)
	}
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %d %d" aria-hidden="true"><path class="drive" d="%s"/><path class="collect" d="%s"/>%s</svg>`,
		sketchWidth, sketchHeight, paths[false], paths[true], s.sketchPlaces(truck, place)))
}

func (s *Sheets) sketchPlaces(truck *timetable.Truck, place func(orb.Point) (x, y int)) (marks []byte) {
	marked := map[string]bool{}
	for i := len(truck.Trips) - 1; i >= 0; i-- { // the depot first, in case it is a site too
		site := truck.Trips[i].To
		at, junction := timetable.Point(s.table.Place(site).Geometry), s.table.Place(site).Junction
		if at == nil || marked[junction] {
			continue
		}
		marked[junction] = true
		x, y := place(*at)
		anchor := [...]string{"start", "middle", "end"}[min(max(3*x/sketchWidth, 0), 2)]
		marks = fmt.Appendf(marks, `<circle cx="%d" cy="%d" r="9"/><text x="%[1]d" y="%[3]d" text-anchor="%s">%s</text>`,
			x, y, y-15, anchor, html.EscapeString(s.PlaceName(site)))
	}
	return marks
}

// frame returns the projection that centres the bound in the sketch.
func frame(bound orb.Bound) func(orb.Point) (x, y int) {
	centre := bound.Center()
	narrowing := math.Cos(centre.Lat() * math.Pi / 180)
	scale := 1 / max(narrowing*(bound.Right()-bound.Left())/(sketchWidth-2*sketchMargin), (bound.Top()-bound.Bottom())/(sketchHeight-2*sketchMargin), 1e-9)
	return func(p orb.Point) (x, y int) {
		return sketchWidth/2 + int(math.Round((p.Lon()-centre.Lon())*narrowing*scale)), sketchHeight/2 - int(math.Round((p.Lat()-centre.Lat())*scale))
	}
}

func appendPath(path []byte, line orb.LineString, place func(orb.Point) (x, y int)) []byte {
	separator := byte('M')
	for _, p := range line {
		x, y := place(p)
		path = strconv.AppendInt(append(path, separator), int64(x), 10)
		path = strconv.AppendInt(append(path, ' '), int64(y), 10)
		separator = ' '
	}
	return path
}
