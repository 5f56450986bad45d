package geofile

import (
	"bytes"
	"encoding/xml"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// GPX is a truck's day as one track with a segment for each trip, and a waypoint for the depot and each site.
func GPX(t *timetable.Timetable, truck *timetable.Truck, title string, placeName func(model.SiteID) string) []byte {
	out := []byte(xml.Header + `<gpx version="1.1" creator="Recolha" xmlns="http://www.topografix.com/GPX/1/1">` + "\n")
	for site := model.Home; int(site) < len(t.Sites); site++ {
		if at := timetable.Point(t.Place(site).Geometry); at != nil {
			out = append(appendName(append(appendPoint(out, "wpt", *at), '>'), placeName(site)), "</wpt>\n"...)
		}
	}
	out = append(appendName(append(out, "<trk>"...), title), '\n')
	for _, trip := range truck.Trips {
		if len(trip.Steps) > 0 {
			out = appendSegment(out, t, trip.Steps)
		}
	}
	return append(out, "</trk>\n</gpx>\n"...)
}

func appendSegment(out []byte, t *timetable.Timetable, steps []timetable.Step) []byte {
	out = append(out, "<trkseg>\n"...)
	var last orb.Point
	for s := range steps {
		for i, p := range t.Course(steps[s].Arc) {
			if s+i == 0 || p != last {
				out, last = append(appendPoint(out, "trkpt", p), "/>\n"...), p
			}
		}
	}
	return append(out, "</trkseg>\n"...)
}

func appendPoint(out []byte, tag string, p orb.Point) []byte {
	out = append(append(out, '<'), tag...)
	out = appendDegrees(append(out, ` lat="`...), p.Lat())
	return append(appendDegrees(append(out, `" lon="`...), p.Lon()), '"')
}

func appendName(out []byte, name string) []byte {
	text := bytes.NewBuffer(append(out, "<name>"...))
	_ = xml.EscapeText(text, []byte(name)) // a buffer takes all
	return append(text.Bytes(), "</name>"...)
}
