// Package sheet writes the route sheets that drivers follow, to print and as CSV.
package sheet

import (
	"fmt"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// Sheets are the instructions for all trucks of a zone, in one language.
type Sheets struct {
	table    *timetable.Timetable
	language *Language
	meeting  map[string][]*schemas.Street // by junction
	lines    [][]line                     // by truck
}

type action int

const (
	drive action = iota
	collect
	unload
	finish
)

// line is one instruction: to follow a street for one or more steps, or to stop at a place.
type line struct {
	trip          int
	action        action
	turn          turn
	street, until string
	kerb          string
	ids           []string
	length        schemas.Quantity
	elapsed, load schemas.Quantity // at its end; an unloading shows what is tipped
}

// New words each truck's day.
func New(table *timetable.Timetable, language *Language) *Sheets {
	s := &Sheets{table: table, language: language, meeting: map[string][]*schemas.Street{}}
	for i := range table.Streets {
		street := &table.Streets[i]
		s.meeting[street.From] = append(s.meeting[street.From], street)
		s.meeting[street.To] = append(s.meeting[street.To], street)
	}
	for _, truck := range table.Trucks {
		var lines []line
		for t, trip := range truck.Trips {
			lines = s.appendTrip(lines, t+1, trip)
		}
		s.lines = append(s.lines, lines)
	}
	return s
}

// Title names a truck and its zone.
func (s *Sheets) Title(truck int) string {
	return fmt.Sprintf("%s %s · %s", s.language.Truck, s.table.Trucks[truck].Name, s.table.Zone)
}

// PlaceName is what the sheets call the depot or a site.
func (s *Sheets) PlaceName(site model.SiteID) string {
	return s.table.PlaceName(site, s.language.Depot, s.language.Site)
}

// appendTrip joins consecutive pieces of one street, unless the driver must turn or do something else there.
func (s *Sheets) appendTrip(lines []line, number int, trip timetable.Trip) []line {
	for i := range trip.Steps {
		step := &trip.Steps[i]
		next := line{trip: number, turn: start, street: s.streetName(step.Street)}
		if step.Serves() {
			next.action, next.kerb = collect, s.kerb(step)
		}
		if i > 0 {
			next.turn = s.turn(&trip.Steps[i-1], step)
		}
		if i == 0 || !s.continues(&lines[len(lines)-1], &next, step) {
			lines = append(lines, next)
		}
		last := &lines[len(lines)-1]
		last.ids, last.length = append(last.ids, step.Street.ID), last.length+step.Street.Length
		last.until, last.elapsed, last.load = s.landmark(trip.Steps[i:]), step.End, step.Load
	}
	stop := line{trip: number, action: unload, street: s.PlaceName(trip.To), elapsed: trip.End, load: trip.Load}
	if trip.To == model.Home {
		stop.action = finish
	}
	if len(trip.Steps) > 0 {
		lines[len(lines)-1].until = stop.street
	}
	return append(lines, stop)
}

func (s *Sheets) turn(from, onto *timetable.Step) turn {
	if onto.Arc == from.Arc.Reverse() && onto.Street.From != onto.Street.To {
		return uTurn
	}
	return turnBetween(s.table.Course(from.Arc), s.table.Course(onto.Arc))
}

func (s *Sheets) continues(last, next *line, step *timetable.Step) bool {
	if last.street != next.street || last.action != next.action || last.kerb != next.kerb || next.turn == uTurn {
		return false
	}
	at, _ := s.table.Ends(step.Arc)
	namesakes := 0
	for _, street := range s.meeting[at] {
		if street.Name == step.Street.Name {
			namesakes++
		}
	}
	forks := namesakes > 2 || step.Street.Name == "" && len(s.meeting[at]) > 2
	return next.turn <= straight || !forks && (next.turn <= bearRight || len(s.meeting[at]) == 2)
}

func (s *Sheets) streetName(street *schemas.Street) string {
	switch {
	case street.Name != "":
		return street.Name
	case street.Class != "": // the ids of a map's streets mean nothing to a driver
		return s.language.Unnamed
	}
	return s.language.Street + " " + street.ID
}

// landmark says where the first of these steps ends: at another street, by choice the one driven next.
func (s *Sheets) landmark(steps []timetable.Step) string {
	own := steps[0].Street.Name
	_, at := s.table.Ends(steps[0].Arc)
	if len(steps) > 1 && steps[1].Street.Name != own && steps[1].Street.Name != "" {
		return steps[1].Street.Name
	}
	for _, street := range s.meeting[at] {
		if street.Name != own && street.Name != "" {
			return street.Name
		}
	}
	if s.table.Lines == nil {
		return s.language.Junction + " " + at
	}
	return ""
}

// kerb is the side to collect as the driver sees it.
func (s *Sheets) kerb(step *timetable.Step) string {
	kerb := s.table.Tasks[step.Task].Kerb
	if step.Arc.IsBackwards() {
		switch kerb {
		case schemas.LeftKerb:
			kerb = schemas.RightKerb
		case schemas.RightKerb:
			kerb = schemas.LeftKerb
		}
	}
	return s.language.kerbs[kerb]
}

func (s *Sheets) actionName(a action) string {
	l := s.language
	return [...]string{drive: l.Drive, collect: l.Collect, unload: l.Unload, finish: l.Finish}[a]
}

// clock writes a time as hours and minutes, and seconds if asked, where the zone's unit is known.
func (s *Sheets) clock(time schemas.Quantity, withSeconds bool) string {
	seconds := int64(time.Float() + 0.5)
	switch {
	case s.table.Fleet.TimeUnit != schemas.Second:
		return s.language.exact(time)
	case withSeconds:
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	minutes := (seconds + 30) / 60
	return fmt.Sprintf("%d:%02d", minutes/60, minutes%60)
}
