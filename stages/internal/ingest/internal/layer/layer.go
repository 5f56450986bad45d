// Package layer reads shapes with their attributes: from GeoJSON, from a Shapefile, or from a table's column of
// well-known text.
package layer

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/crs"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// Kind is a kind of shape, as messages name it. It is empty for a feature without geometry.
type Kind string

// The kinds of shape.
const (
	Point   Kind = "point"
	Line    Kind = "line"
	Polygon Kind = "polygon"
)

// Shape is one or more points, lines or rings.
type Shape struct {
	Kind  Kind
	Parts [][]orb.Point
}

// Layer is a table with a shape for each row.
type Layer struct {
	*table.Table
	Shapes []Shape

	declared   string     // the coordinate system that the file gives
	declaredIn input.File // the file itself, or its .prj
	vertices   int
}

// Extensions are those of the files that [Read] takes.
var Extensions = []string{".geojson", ".json", ".shp"}

// Sidecars are the extensions of the files that [Read] looks for beside a Shapefile.
var Sidecars = []string{".dbf", ".prj", ".cpg"}

// Read reads GeoJSON or a Shapefile, with the coordinates as the file has them.
func Read(file input.File, habits input.Habits) (*Layer, error) {
	l := &Layer{Table: &table.Table{File: file, RowWord: "feature", Habits: habits, Typed: true}, declaredIn: file}
	read := l.readGeoJSON
	if file.Is(".shp") {
		read = l.readShapefile
	}
	if err := read(); err != nil {
		return nil, err
	}
	if len(l.Rows) == 0 {
		return nil, file.Errorf("it holds no features; export the layer again")
	}
	return l, nil
}

// addShape appends a feature's shape, within the limits.
func (l *Layer) addShape(shape Shape) error {
	shape.Parts = slices.DeleteFunc(shape.Parts, func(part []orb.Point) bool { return len(part) == 0 })
	if len(shape.Parts) == 0 {
		shape = Shape{}
	}
	l.Shapes = append(l.Shapes, shape)
	return cmp.Or(l.checkSize(), l.countVertices(shape))
}

// checkSize holds the shapes and fields so far to the limits.
func (l *Layer) checkSize() error {
	switch {
	case len(l.Shapes) > input.MaxRows:
		return l.File.TooMany("features", input.MaxRows)
	case len(l.Header) > input.MaxColumns:
		return l.File.TooMany("fields", input.MaxColumns)
	case len(l.Shapes)*len(l.Header) > input.MaxCells:
		return l.File.TooManyCells()
	}
	return nil
}

func (l *Layer) countVertices(shape Shape) error {
	for _, part := range shape.Parts {
		l.vertices += len(part)
	}
	if l.vertices > input.MaxVertices {
		return l.File.TooMany("vertices", input.MaxVertices)
	}
	return nil
}

// Require refuses shapes of another kind.
func (l *Layer) Require(kind Kind) error {
	if row := slices.IndexFunc(l.Shapes, func(s Shape) bool { return s.Kind != kind && s.Kind != "" }); row >= 0 {
		return l.Errorf(row, table.Absent, "it is a %s, where a %s is needed; export only the %ss, or name another file", l.Shapes[row].Kind, kind, kind)
	}
	return nil
}

// Projection is what the zone file says of a layer's coordinates.
type Projection struct {
	Key      string // the key that gives it
	Given    string // its value, which overrides the file's own word
	Fallback string // the streets' system, for a file that names none and cannot be in degrees
}

// every reports whether all points pass the test.
func (l *Layer) every(test func(orb.Point) bool) bool {
	for _, shape := range l.Shapes {
		for _, part := range shape.Parts {
			if slices.ContainsFunc(part, func(p orb.Point) bool { return !test(p) }) {
				return false
			}
		}
	}
	return true
}

// System finds the layer's coordinate system.
func (l *Layer) System(p Projection) (crs.System, error) {
	text, file := cmp.Or(p.Given, l.declared), l.declaredIn
	if text == "" {
		if !l.every(func(p orb.Point) bool { return !geo.Valid(p) && !geo.Valid(geo.Swap(p)) }) || l.every(geo.Valid) {
			return nil, nil
		}
		if text = p.Fallback; text == "" {
			return nil, input.NeedsKey(l.File.Errorf(`its coordinates are not longitude and latitude, and it does not name their projection; `+
				`set %s in the zone file, such as "EPSG:3763", or put the .prj beside a Shapefile`, p.Key))
		}
	}
	system, err := crs.Parse(text)
	if err == nil {
		return system, nil
	}
	option := ""
	if text != l.declared {
		file, err, option = l.File, fmt.Errorf("the key %s: %w", p.Key, err), "-s_srs EPSG:<code> "
	}
	return nil, file.Errorf("cannot read the projection: %w; convert the file with: ogr2ogr %s-t_srs EPSG:4326 converted.geojson %s",
		err, option, path.Base(l.File.Name))
}

// Locate turns all coordinates into longitude and latitude.
func (l *Layer) Locate(p Projection) error {
	system, err := l.System(p)
	if err != nil {
		return err
	}
	if system == nil && !l.every(geo.Valid) && l.every(func(p orb.Point) bool { return geo.Valid(geo.Swap(p)) }) {
		l.Swap()
	}
	for row, shape := range l.Shapes {
		for _, part := range shape.Parts {
			for i, point := range part {
				if part[i] = geo.Round(system.LonLat(point)); !geo.Valid(part[i]) {
					return l.Errorf(row, table.Absent, "the point %.9g, %.9g is nowhere on Earth; correct it, or name the projection with the key %s",
						point[0], point[1], p.Key)
				}
			}
		}
	}
	return nil
}

// Swap exchanges longitude and latitude, and says so.
func (l *Layer) Swap() {
	l.Habits.Notes.Warn("%s: latitude and longitude are swapped, and were read the other way round", l.File.Name)
	for _, shape := range l.Shapes {
		for _, part := range shape.Parts {
			for i := range part {
				part[i] = geo.Swap(part[i])
			}
		}
	}
}
