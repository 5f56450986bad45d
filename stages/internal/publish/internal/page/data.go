package page

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// mapData is what the page's scripts read. Streets and steps are columns of numbers, to keep a city's page small.
type mapData struct {
	Plan       schemas.PlanFigures `json:"plan"`
	Incomplete bool                `json:"incomplete"`
	Seconds    bool                `json:"seconds"`
	Unit       string              `json:"unit"`
	Capacity   schemas.Quantity    `json:"capacity"`
	Shift      schemas.Quantity    `json:"shift"`
	LeftHand   bool                `json:"leftHand"`
	Credit     string              `json:"credit"`
	Notes      []string            `json:"notes"`
	Stages     []Stage             `json:"stages"`
	Places     []place             `json:"places"` // the depot, then the sites
	Streets    streets             `json:"streets"`
	Routes     []route             `json:"routes"`
	Containers []container         `json:"containers"`
	Left       []leftGroup         `json:"left"`
}

type place struct {
	Name string     `json:"name"`
	At   *orb.Point `json:"at"`
}

type streets struct {
	IDs   []string  `json:"ids"`
	Names []string  `json:"names"`
	Lines [][]int32 `json:"lines"` // millionths of a degree, each point as the change from the one before

	last [2]int32
}

type route struct {
	Vehicle string  `json:"vehicle"`
	Metres  float64 `json:"metres"`
	Trips   []trip  `json:"trips"`
}

type trip struct {
	Arcs    []model.Arc  `json:"arcs"`
	Times   []float64    `json:"times"`
	Pickups []float64    `json:"pickups"` // -1 for deadhead
	Site    model.SiteID `json:"site"`
	Unload  float64      `json:"unload"`
}

type container struct {
	At     orb.Point      `json:"at"`
	Street model.StreetID `json:"street"`
}

func newMapData(table *timetable.Timetable, figures schemas.PlanFigures, left []timetable.Left, stages []Stage) *mapData {
	fleet := table.Fleet
	d := &mapData{
		Plan: figures, Seconds: fleet.TimeUnit == schemas.Second, Unit: fleet.AmountUnit, Capacity: fleet.Capacity, Shift: fleet.Shift, LeftHand: fleet.LeftHand,
		Notes: []string{}, Stages: append([]Stage{}, stages...), Routes: []route{}, Containers: []container{}, Left: []leftGroup{},
	}
	for _, note := range table.Notes {
		if note.Kind != schemas.NoteTotal {
			d.Notes = append(d.Notes, note.Text)
		}
	}
	for site := model.Home; int(site) < len(table.Sites); site++ {
		d.Places = append(d.Places, place{table.PlaceName(site, "Depot", "Disposal site"), timetable.Point(table.Place(site).Geometry)})
	}
	for i, line := range table.Lines {
		d.Streets.add(table.Streets[i].ID, table.Streets[i].Name, line)
		if len(table.Streets[i].Ways) > 0 {
			d.Credit = "Streets © OpenStreetMap contributors"
		}
	}
	for _, truck := range table.Trucks {
		d.Routes = append(d.Routes, newRoute(truck))
	}
	for _, c := range table.Containers {
		if at := timetable.Point(c.Geometry); at != nil && c.Task >= 0 {
			d.Containers = append(d.Containers, container{rounded(*at), model.StreetID(table.Tasks[c.Task].StreetIndex)})
		}
	}
	d.addLeft(table, left)
	return d
}

func (s *streets) add(id, name string, line orb.LineString) int {
	changes := make([]int32, 0, 2*len(line))
	for _, p := range line {
		for axis, degrees := range p {
			now := int32(math.Round(degrees * 1e6))
			changes, s.last[axis] = append(changes, now-s.last[axis]), now
		}
	}
	s.IDs, s.Names, s.Lines = append(s.IDs, id), append(s.Names, name), append(s.Lines, changes)
	return len(s.IDs) - 1
}

func rounded(p orb.Point) orb.Point {
	return orb.Point{math.Round(p[0]*1e6) / 1e6, math.Round(p[1]*1e6) / 1e6}
}

func newRoute(truck timetable.Truck) route {
	r := route{Vehicle: truck.Name, Metres: truck.Length.Float()}
	for _, t := range truck.Trips {
		n := len(t.Steps)
		out := trip{Arcs: make([]model.Arc, n), Times: make([]float64, n), Pickups: make([]float64, n), Site: t.To, Unload: t.Unload.Float()}
		for i, step := range t.Steps {
			out.Arcs[i], out.Times[i], out.Pickups[i] = step.Arc, (step.End - step.Start).Float(), -1
			if step.Serves() {
				out.Pickups[i] = step.Pickup.Float()
			}
		}
		r.Trips = append(r.Trips, out)
	}
	return r
}

type leftGroup struct {
	Reason string     `json:"reason"`
	Items  []leftItem `json:"items"`
}

// leftItem is drawn if it has a street or a position.
type leftItem struct {
	Name   string     `json:"name"`
	Amount float64    `json:"amount"`
	Street int        `json:"street"`
	At     *orb.Point `json:"at,omitempty"`
}

var reasons = map[string]string{
	schemas.ReasonFleet:        "The fleet is too small",
	schemas.ReasonShift:        "Too long for any shift",
	schemas.StatusUnreachable:  "No legal way there and back",
	schemas.StatusNoAccess:     "Closed to this truck",
	schemas.StatusClosed:       "Closed in the zone file",
	schemas.StatusForbidden:    "Forbidden in the zone file",
	schemas.StatusRoadClass:    "On a kind of road that is not served",
	schemas.StatusOutsideAreas: "Outside every area",
	schemas.StatusOtherArea:    "In another area",
	schemas.StatusTooFar:       "Too far from a street",
	schemas.StatusNoPosition:   "Without coordinates",
	schemas.StatusFiltered:     "Left out by the filter",
	schemas.StatusNoSuchStreet: "On an unknown street",
}

func (d *mapData) addLeft(table *timetable.Timetable, left []timetable.Left) {
	numbers, positions := map[string]int{}, map[string][]byte{}
	for i, id := range d.Streets.IDs {
		numbers[id] = i
	}
	for _, c := range table.Containers {
		positions[c.ID] = c.Geometry
	}
	for _, l := range left {
		d.Incomplete = d.Incomplete || l.Owed()
		item := leftItem{Name: cmp.Or(l.Name, "Street "+l.Street), Amount: l.Demand.Float(), Street: -1}
		if l.Container != "" {
			item.Name = "Container " + l.Container
		}
		switch number, known := numbers[l.Street]; {
		case l.Foreign() || table.Lines == nil:
		case l.Container != "":
			item.At = timetable.Point(positions[l.Container])
		case known:
			item.Street = number
		case l.Line() != nil:
			item.Street = d.Streets.add(l.Street, l.Name, l.Line())
		}
		reason := cmp.Or(reasons[l.Reason], l.Reason)
		group := slices.IndexFunc(d.Left, func(g leftGroup) bool { return g.Reason == reason })
		if group < 0 {
			group, d.Left = len(d.Left), append(d.Left, leftGroup{Reason: reason})
		}
		d.Left[group].Items = append(d.Left[group].Items, item)
	}
}
