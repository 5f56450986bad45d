// Package streets holds what every reader of streets yields, whatever its format: a [Map].
package streets

import (
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Map is a street network in the input's own terms.
type Map struct {
	File input.File
	// Graph is true if the file gives its own times and waste, in its own units, so that nothing may be assumed.
	Graph bool
	// Cuttable is true if a street may be cut at any vertex, because the file does not list its junctions.
	Cuttable bool

	Junctions []string // their ids
	Streets   []Street
	Bans      [][]model.Arc
	Barred    []Street // closed to the truck, and so no part of the network
	Buildings []Building
	LeftHand  bool // its roundabouts run clockwise

	numbers map[string]model.Junction
}

// Street is a street with all that its file says of it.
type Street struct {
	model.Street
	ID, Name, Class string
	Whole           string // the id of the street or feature that it was cut from
	Row             int    // where a graph has it

	Line   orb.LineString
	Length float64
	Nodes  []int64 // OpenStreetMap's node for each vertex
	Ways   []int64 // OpenStreetMap's way for each hop between vertices

	Lanes    int
	NoKerb   bool   // a motorway, a slip road or a tunnel
	EachSide bool   // the file asks for it to be collected kerb by kerb
	Waste    *Waste // what the file lists
	Reason   string // why it is barred
}

// Waste is listed for a street.
type Waste struct {
	Demand  schemas.Quantity
	Service schemas.Quantity // negative if it is not given
}

// Building is a place where waste arises.
type Building struct {
	At    orb.Point
	Floor float64 // square metres
}

// Junction gives the number of the junction with this id, and adds it if it is new.
func (m *Map) Junction(id string) model.Junction {
	number, known := m.numbers[id]
	if !known {
		if m.numbers == nil {
			m.numbers = map[string]model.Junction{}
		}
		number = model.Junction(len(m.Junctions))
		m.numbers[id], m.Junctions = number, append(m.Junctions, id)
	}
	return number
}

// Find looks for a junction by its id, in any spelling that fits no other.
func (m *Map) Find(id string) (model.Junction, bool) {
	if number, known := m.numbers[id]; known {
		return number, true
	}
	want := input.Match(id)
	alike := func(other string) bool { return input.Match(other) == want }
	at := slices.IndexFunc(m.Junctions, alike)
	return model.Junction(at), at >= 0 && !slices.ContainsFunc(m.Junctions[at+1:], alike)
}

// All gives the streets, and then the barred ones.
func (m *Map) All() iter.Seq2[int, *Street] {
	return func(yield func(int, *Street) bool) {
		for i := range m.Streets {
			if !yield(i, &m.Streets[i]) {
				return
			}
		}
		for i := range m.Barred {
			if !yield(len(m.Streets)+i, &m.Barred[i]) {
				return
			}
		}
	}
}

// HasGeometry reports whether the streets have lines. Either all have, or none.
func (m *Map) HasGeometry() bool { return len(m.Streets) > 0 && len(m.Streets[0].Line) > 0 }

// Bound encloses the streets' lines.
func (m *Map) Bound() orb.Bound {
	bound := m.Streets[0].Line.Bound()
	for i := range m.Streets {
		bound = bound.Union(m.Streets[i].Line.Bound())
	}
	return bound
}

// Network is the map for the solver, with its bans but no other turn rule.
func (m *Map) Network() *model.Network {
	network := &model.Network{Junctions: len(m.Junctions), Streets: make([]model.Street, len(m.Streets)), Turns: model.TurnRules{Bans: m.Bans}}
	for i := range m.Streets {
		network.Streets[i] = m.Streets[i].Street
	}
	return network
}

// CheckSize refuses a map above the limits.
func (m *Map) CheckSize() error {
	switch {
	case len(m.Streets)+len(m.Barred) > input.MaxStreets:
		return m.File.TooMany("streets", input.MaxStreets)
	case len(m.Junctions) > input.MaxJunctions:
		return m.File.TooMany("junctions", input.MaxJunctions)
	}
	return nil
}

// Seconds rounds a time on a map to a tenth of a second, which is finer than any estimate of it.
func Seconds(seconds float64) model.Time {
	return model.Time(math.Round(seconds*10)) * (model.Scale / 10)
}

// Drive is the time in seconds to cover so many metres at a speed in km/h.
func Drive(metres, speed float64) float64 { return 3.6 * metres / speed }

// Travel is a street's travel time, which is never zero.
func Travel(seconds float64) model.Time { return Seconds(max(seconds, 0.1)) }
