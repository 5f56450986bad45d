// Package osm reads OpenStreetMap as a lorry sees it, following the project's wiki on access, one-way streets,
// barriers, limits and turn restrictions. Where the tags leave doubt it takes the stricter reading.
package osm

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// Extensions are those of the files that [Read] takes.
var Extensions = []string{".osm", ".osm.gz", ".pbf", ".osm.bz2", ".xml"}

const downloadCure = "download the map again"

// Read reads a map in XML, packed or not, or in PBF.
func Read(file input.File, settings *zonefile.Settings, habits input.Habits) (*streets.Map, error) {
	e := newExtract(file, &settings.ZoneFile)
	if err := e.read(); err != nil {
		return nil, err
	}
	m, err := e.streetMap(habits.Notes)
	if err != nil {
		return nil, err
	}
	if f := settings.Fleet; !settings.Given("fleet.weight") || !settings.Given("fleet.height") || !settings.Given("fleet.width") {
		habits.Notes.Assume("a truck weighs %v t, and is %v m high, %v m wide and %v m long (fleet.weight, height, width, length)", f.Weight, f.Height, f.Width, f.Length)
	}
	return m, nil
}

func (e *extract) read() (err error) {
	defer e.file.Guard(&err)
	file, size, err := e.file.Stream(input.MaxMap)
	if err != nil {
		return err
	}
	defer file.Close()
	if e.file.Is(".pbf") {
		return e.readPBF(file, size)
	}
	return e.readXML(file, size)
}

func (e *extract) streetMap(notes *input.Notes) (*streets.Map, error) {
	slices.SortFunc(e.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
	slices.SortStableFunc(e.outlines, func(a, b outline) int { return cmp.Compare(a.id, b.id) })
	slices.SortStableFunc(e.roads, func(a, b road) int { return cmp.Compare(a.id, b.id) })
	e.roads = slices.CompactFunc(e.roads, func(a, b road) bool { return a.id == b.id }) // merged extracts overlap

	m := &streets.Map{File: e.file, Cuttable: true, Buildings: e.floorAreas()}
	clipped, err := e.joinRoads(m)
	if err != nil {
		return nil, err
	}
	if len(m.Streets)+len(m.Barred) == 0 {
		return nil, e.file.Errorf("it holds no streets (%s, %s), so it may be cut off; download it again, with its roads and their nodes",
			input.Counted(len(e.nodes), "node"), input.Counted(len(e.roads), "road"))
	}
	m.CutLoops()
	m.MakeIDsUnique()
	applied := e.banTurns(m)
	notes.Total("%s: %s, %s of them clipped by the map's edge; %s of %s bind the truck on its streets", e.file.Name,
		input.Counted(len(e.roads), "road"), input.Count(clipped), input.Count(applied), input.Counted(len(e.restrictions), "turn restriction"))
	return m, m.CheckSize()
}
