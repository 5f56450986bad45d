// Package geofile writes routes for other programs: GeoJSON for a GIS, and GPX for a satnav.
package geofile

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// GeoJSON has a LineString for each step, in driving direction.
func GeoJSON(t *timetable.Timetable) []byte {
	const usualFeature = 300 // bytes
	out := append(make([]byte, 0, usualFeature*t.CountSteps()), `{"type":"FeatureCollection","features":[`...)
	separator := "\n"
	for _, truck := range t.Trucks {
		for i, trip := range truck.Trips {
			for s := range trip.Steps {
				out = append(out, separator...)
				out = appendProperties(append(out, `{"type":"Feature","properties":`...), truck.Name, i+1, &trip.Steps[s])
				out = append(out, `,"geometry":{"type":"LineString","coordinates":[`...)
				for _, p := range t.Course(trip.Steps[s].Arc) {
					out = appendDegrees(append(out, '['), p.Lon())
					out = append(appendDegrees(append(out, ','), p.Lat()), "],"...)
				}
				out, separator = append(out[:len(out)-1], "]}}"...), ",\n"
			}
		}
	}
	return append(out, "]}\n"...)
}

func appendProperties(out []byte, vehicle string, trip int, step *timetable.Step) []byte {
	text, _ := json.Marshal(schemas.RouteProperties{ // text and numbers always encode
		Vehicle: vehicle, Seq: step.Seq, Serve: step.Serves(), Trip: trip, Street: step.Street.ID, Name: step.Street.Name, Start: step.Start, Load: step.Load,
	})
	return append(out, text...)
}

// appendDegrees keeps seven decimals, as OpenStreetMap does.
func appendDegrees(out []byte, degrees float64) []byte {
	return strconv.AppendFloat(out, math.Round(degrees*1e7)/1e7, 'f', -1, 64)
}
