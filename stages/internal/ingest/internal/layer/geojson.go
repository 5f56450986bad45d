package layer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

type feature struct {
	Properties json.RawMessage
	Geometry   struct {
		Type        string
		Coordinates json.RawMessage
	}
}

// geoJSON reads a feature at a time, so that the limits hold before memory is spent.
type geoJSON struct {
	*Layer
	*json.Decoder
	content string
	handed  int // bytes of the content that the decoder has had
	columns map[string]int
}

func (l *Layer) readGeoJSON() error {
	text, err := l.File.Text(input.MaxFile, l.Habits)
	if err != nil {
		return err
	}
	l.Garbled = text.Garbled
	g := &geoJSON{Layer: l, content: text.Content, columns: map[string]int{}}
	if strings.HasPrefix(g.content, "```") { // the fence around text copied from a web page
		g.content = strings.TrimRight(strings.TrimLeft(g.content, "`geojsn"), "` \n")
	}
	outline, err := l.File.OutlineJSON(g.content)
	if err != nil {
		return err
	}
	if whole := strings.TrimSpace(g.content); outline.CutOff && whole[0] == '{' && !strings.HasSuffix(whole, "}") {
		return g.explain(io.ErrUnexpectedEOF)
	}
	return g.explain(g.document())
}

func (g *geoJSON) explain(err error) error {
	switch {
	case err == nil || errors.Is(err, schemas.ErrBadInput):
		return err
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return g.File.Errorf("the file is cut off; export or download it again")
	}
	line := 1 + strings.Count(g.content[:min(int(g.InputOffset()), len(g.content))], "\n")
	if errors.Is(err, input.ErrLongCell) {
		return g.File.ErrorAt(fmt.Sprint("line ", line), "%w; cut the feature into parts, or simplify it", err)
	}
	return g.File.Errorf("it is not GeoJSON, at or after line %d: %.200s; export the layer again", line, err.Error())
}

func (g *geoJSON) rewind() { g.Decoder, g.handed = json.NewDecoder(g), 0 }

// Read feeds the decoder, and stops it from holding an endless value in memory.
func (g *geoJSON) Read(p []byte) (int, error) {
	room := input.MaxCell - (g.handed - int(g.InputOffset()))
	switch {
	case g.handed == len(g.content):
		return 0, io.EOF
	case room <= 0:
		return 0, input.ErrLongCell
	}
	n := copy(p[:min(len(p), room)], g.content[g.handed:])
	g.handed += n
	return n, nil
}

func (g *geoJSON) expect(delimiter json.Delim) error {
	token, err := g.Token()
	if err == nil && token != delimiter {
		return fmt.Errorf("%v stands where %v is needed", token, delimiter)
	}
	return err
}

func (g *geoJSON) document() error {
	g.rewind()
	if err := g.expect('{'); err != nil {
		return err
	}
	var kind string
	for g.More() {
		key, err := g.Token()
		if err != nil {
			return err
		}
		switch key {
		case "type":
			err = g.Decode(&kind)
		case "features":
			err = g.features()
		case "crs":
			var system struct{ Properties struct{ Name string } }
			err = g.Decode(&system)
			g.declared = system.Properties.Name
		default:
			err = g.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	if err := g.expect('}'); err != nil {
		return err
	}
	if _, err := g.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the end of the first object")
	}
	if kind == "Feature" {
		g.rewind()
		return g.feature()
	}
	return nil
}

func (g *geoJSON) features() error {
	if err := g.expect('['); err != nil {
		return err
	}
	for g.More() {
		if err := g.feature(); err != nil {
			return err
		}
	}
	return g.expect(']')
}

func (g *geoJSON) feature() error {
	var f feature
	if err := g.Decode(&f); err != nil {
		return err
	}
	number := len(g.Rows) + 1
	shape, err := f.shape()
	var cells []string
	if err == nil {
		cells, err = g.cells(f)
	}
	if err != nil {
		return g.File.ErrorAt(fmt.Sprint("feature ", number), "%.200s; correct or remove the feature", err.Error())
	}
	g.Rows = append(g.Rows, table.Row{Number: number, Cells: cells})
	return g.addShape(shape)
}

func (g *geoJSON) cells(f feature) ([]string, error) {
	properties := map[string]json.RawMessage{}
	if bytes.HasPrefix(f.Properties, []byte("{")) {
		if err := json.Unmarshal(f.Properties, &properties); err != nil {
			return nil, err
		}
	}
	cells := make([]string, len(g.Header))
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if _, known := g.columns[name]; !known {
			g.columns[name], g.Header, cells = len(g.Header), append(g.Header, input.Clean(name)), append(cells, "")
		}
		cells[g.columns[name]] = cell(properties[name])
	}
	return cells, nil
}

func cell(value json.RawMessage) string {
	var text string
	switch {
	case string(value) == "null":
	case value[0] != '"':
		text = input.Unambiguous(string(value))
	case bytes.IndexByte(value, '\\') < 0:
		text = string(value[1 : len(value)-1])
	default:
		_ = json.Unmarshal(value, &text) // it is a valid string
	}
	return input.Clean(text)
}

func (f feature) shape() (Shape, error) {
	raw := f.Geometry.Coordinates
	name, multiple := strings.CutPrefix(strings.ToLower(f.Geometry.Type), "multi")
	kind, known := kinds[name]
	switch {
	case name == "" || known && len(bytes.Trim(raw, "[] \n\tnul")) == 0:
		return Shape{}, nil
	case !known:
		return Shape{}, fmt.Errorf("its geometry is a %s, not a point, a line or a polygon", f.Geometry.Type)
	}
	lists := map[Kind]int{Point: 0, Line: 1, Polygon: 2}[kind]
	if multiple {
		lists++
	}
	parts, err := parseCoordinates(raw, lists)
	if err != nil {
		return Shape{}, fmt.Errorf("its coordinates are not those of a %s (%w)", f.Geometry.Type, err)
	}
	return Shape{kind, parts}, nil
}
