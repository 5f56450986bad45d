// Package centreline reads a GIS layer of street centre lines, and joins them where their geometry meets.
package centreline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// The usual names of a layer's fields.
var (
	idFields    = []string{"id", "segment_id", "objectid", "fid", "osm_id"}
	nameFields  = []string{"name", "street", "fullname", "full_name", "street_name", "stname", "label", "nome", "nombre", "nom"}
	classFields = []string{"highway", "fclass"}
	speedFields = []string{"maxspeed", "speed_limit", "speed"}
)

// feature is what a row says of all its lines.
type feature struct {
	id, name, class string
	direction       direction
	speed           float64
}

// Read reads GeoJSON or a Shapefile.
func Read(file input.File, settings *zonefile.Settings, habits input.Habits) (*streets.Map, error) {
	l, err := layer.Read(file, habits)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(l.Require(layer.Line), l.Locate(layer.Projection{Key: "crs", Given: settings.CRS})); err != nil {
		return nil, err
	}
	features, err := readFeatures(l.Table, settings)
	if err != nil {
		return nil, err
	}
	var lines []line
	for row, shape := range l.Shapes {
		for _, part := range shape.Parts {
			if points := slices.Compact(part); len(points) > 1 {
				lines = append(lines, line{row, points})
			}
		}
	}
	if len(lines) > input.MaxStreets {
		return nil, file.TooMany("streets", input.MaxStreets)
	}
	return streetMap(file, features, join(lines, settings.Roads.Join))
}

func streetMap(file input.File, features []feature, lines []line) (*streets.Map, error) {
	if len(lines) > input.MaxStreets {
		return nil, file.TooMany("streets", input.MaxStreets)
	}
	m, pieces := &streets.Map{File: file, Cuttable: true, Streets: make([]streets.Street, 0, len(lines))}, make([]int, len(features))
	var closed []bool
	for _, l := range lines {
		f := features[l.row]
		s := f.street(l.points)
		if pieces[l.row]++; pieces[l.row] > 1 {
			s.ID += "." + strconv.Itoa(pieces[l.row])
		}
		s.From, s.To = m.Junction(streets.PointID(s.Line[0])), m.Junction(streets.PointID(s.Line[len(s.Line)-1]))
		m.Streets, closed = append(m.Streets, s), append(closed, f.direction == neither || streets.IsPath(f.class))
		if err := m.CheckSize(); err != nil {
			return nil, err
		}
	}
	m.Bar(closed, schemas.StatusNoAccess)
	for row, f := range features {
		if pieces[row] == 0 { // it has no line, or one shorter than the gaps that are joined
			s := f.street(nil)
			s.Reason = schemas.StatusNoPosition
			m.Barred = append(m.Barred, s)
		}
	}
	m.CutLoops()
	m.MakeIDsUnique()
	return m, nil
}

func (f feature) street(points orb.LineString) streets.Street {
	s := streets.Street{
		ID: f.id, Whole: f.id, Name: f.name, Class: f.class, Line: points.Clone(), Length: geo.Length(points),
		NoKerb: streets.HasNoKerb(f.class) || streets.IsPath(f.class),
	}
	if f.direction == backwards {
		s.Reverse()
	}
	s.OneWay, s.Travel = f.direction == forwards || f.direction == backwards, streets.Travel(streets.Drive(s.Length, f.speed))
	return s
}

// fields finds a layer's columns, and says which it chose by their names.
type fields struct {
	*table.Table
	guessed []string
	err     error
}

func (f *fields) choose(key, name string, usual []string) table.Column {
	column, err := f.Choose("fields."+key, name, usual...)
	if f.err = cmp.Or(f.err, err); name == "" && column != table.Absent {
		f.guessed = append(f.guessed, key+" = "+input.Quote(f.Header[column]))
	}
	return column
}

func readFeatures(t *table.Table, settings *zonefile.Settings) ([]feature, error) {
	keys, f := settings.Fields, &fields{Table: t}
	ids, idErr := t.IDs(f.choose("id", keys.ID, idFields))
	names, nameErr := t.Texts(f.choose("name", keys.Name, nameFields))
	classes, classErr := t.Texts(f.choose("class", keys.Class, classFields))
	limits, speedErr := f.limits(keys)
	directions, directionErr := f.directions(keys)
	if err := cmp.Or(f.err, idErr, nameErr, classErr, speedErr, directionErr); err != nil {
		return nil, err
	}
	if len(f.guessed) > 0 {
		t.Habits.Notes.Assume("%s has the fields %s ([fields])", t.File.Name, strings.Join(f.guessed, ", "))
	}
	speeds, features := streets.NewSpeeds(&settings.ZoneFile), make([]feature, len(t.Rows))
	for row := range features {
		id := cmp.Or(ids[0][row], strconv.Itoa(t.Rows[row].Number))
		features[row] = feature{id, names[row], classes[row], directions[row], speeds.On(classes[row], limits[row])}
	}
	if !settings.Given("roads.speed") && slices.ContainsFunc(features, func(f feature) bool { return !streets.IsRoad(f.class) }) && slices.Contains(limits, 0) {
		t.Habits.Notes.Assume("a truck drives at %v km/h where the file gives no speed (roads.speed)", settings.Roads.Speed)
	}
	return features, nil
}

// limits gives each row's speed limit in km/h, or zero.
func (f *fields) limits(keys schemas.FieldKeys) ([]float64, error) {
	column := f.choose("speed", keys.Speed, speedFields)
	if column != table.Absent && keys.SpeedUnit == "" {
		f.guessed = append(f.guessed, `speed_unit = "km/h"`)
	}
	limits := make([]float64, len(f.Rows))
	for row := range limits {
		cell := f.Cell(row, column)
		if limits[row] = streets.Limit(cell); limits[row] == 0 && keys.Speed != "" && cell != "" && !input.IsNumber(cell) {
			return nil, f.Errorf(row, column, "%s is not a speed; give a number, or leave it empty", input.Quote(cell))
		}
		if keys.SpeedUnit == "mph" && input.IsNumber(cell) {
			limits[row] *= streets.Mile
		}
	}
	return limits, nil
}
