package ingest

import (
	"cmp"
	_ "embed" // for the template
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zones"
)

// Starter is what a user has for a first zone file: the paths of some files, and any flags.
type Starter struct {
	Folder                             string // where the zone file will be
	Streets, Containers, Demand, Areas string
	Overrides                          Overrides
}

//go:embed starter.toml.tmpl
var starterText string

var starterTemplate = template.Must(template.New("zone.toml").Funcs(template.FuncMap{"quote": tomlString, "place": tomlPosition}).Parse(starterText))

// starterPage is what the template shows.
type starterPage struct {
	*zonefile.Settings
	Graph, Lines          bool
	Shift                 string
	Example               string // a place on the streets
	StreetFile            starterFile
	Bins, Table, Polygons starterFile
}

// starterFile is a file with its columns, and the one that a key most likely names.
type starterFile struct{ Path, Columns, Likely, Problem string }

// ZoneFile reads the files, and gives a commented zone file for them.
func (s Starter) ZoneFile() (string, error) {
	page := starterPage{Settings: zonefile.New(input.File{Name: "zone.toml"}), Example: "[-9.1599, 38.7045]"}
	if err := page.Override(zonefile.Overrides(s.Overrides)); err != nil {
		return "", err
	}
	if page.Shift = schemas.Quantity(page.Fleet.Shift).String(); page.Seconds {
		page.Shift = tomlString(s.Overrides.Shift)
	}
	habits := input.Habits{Notes: new(input.Notes)}
	s.Streets = cmp.Or(s.Streets, onlyMapIn(s.Folder))
	var err error
	for _, f := range []struct {
		path    string
		to      *starterFile
		inspect func(input.File, input.Habits) error
	}{
		{s.Streets, &page.StreetFile, page.inspectStreets}, {s.Containers, &page.Bins, page.inspectContainers},
		{s.Demand, &page.Table, page.inspectDemand}, {s.Areas, &page.Polygons, page.inspectAreas},
	} {
		if f.path == "" {
			continue
		}
		found := new(Source)
		file := input.File{Name: f.path, Key: filepath.Base(f.path)}
		if err = found.add(file, f.path); err != nil {
			return "", err
		}
		file.Open, f.to.Path = found.open, relative(s.Folder, f.path)
		if err = f.inspect(file, habits); errors.Is(err, input.ErrNeedsKey) {
			f.to.Problem = input.Clean(err.Error())
		} else if err != nil {
			return "", err
		}
	}
	var text strings.Builder
	err = starterTemplate.Execute(&text, page)
	return text.String(), err
}

// onlyMapIn is empty unless just one file of the folder may hold its streets, with maps before layers and tables.
func onlyMapIn(folder string) string {
	entries, _ := os.ReadDir(folder) // a folder that is not there yet holds none
	for _, endings := range [][]string{{".osm", ".osm.gz", ".pbf"}, {"streets.csv"}, layer.Extensions} {
		found := slices.DeleteFunc(slices.Clone(entries), func(e os.DirEntry) bool { return !input.OnDisk(e.Name()).Is(endings...) })
		if len(found) == 1 {
			return filepath.Join(folder, found[0].Name())
		}
		if len(found) > 1 {
			break
		}
	}
	return ""
}

func relative(folder, path string) string {
	from, _ := filepath.Abs(folder)
	to, _ := filepath.Abs(path)
	if near, err := filepath.Rel(from, to); err == nil && (!filepath.IsAbs(path) || filepath.IsLocal(near)) {
		to = near
	}
	return filepath.ToSlash(to)
}

func (p *starterPage) inspectStreets(file input.File, habits input.Habits) error {
	reader := readerOf(file)
	if reader == nil {
		return file.Errorf("it is no kind of file that Recolha reads streets from; %s", streetsCure)
	}
	if p.Lines = file.Is(layer.Extensions...); p.Lines {
		l, err := layer.Read(file, habits)
		if err != nil {
			return err
		}
		p.StreetFile.Columns = input.List(l.Header)
	}
	m, err := reader(file, p.Settings, habits)
	if err == nil && len(m.Streets) > 0 {
		p.Graph, p.Example = m.Graph, examplePlace(m)
	}
	return err
}

func examplePlace(m *streets.Map) string {
	if m.Graph || !m.HasGeometry() {
		return tomlString(m.Junctions[0])
	}
	centre := m.Bound().Center()
	return fmt.Sprintf("[%.5f, %.5f]", centre[0], centre[1])
}

func (p *starterPage) inspectContainers(file input.File, habits input.Habits) error {
	l, err := zones.ReadPoints(file, p.Containers, habits)
	if err == nil {
		p.Bins.Columns, p.Bins.Likely = input.List(l.Header), zones.LikelyAmount(l.Table)
	}
	return err
}

func (p *starterPage) inspectDemand(file input.File, habits input.Habits) error {
	t, err := zones.ReadDemandTable(file, p.Demand, habits)
	if err == nil {
		p.Table.Columns, p.Table.Likely = input.List(t.Header), zones.LikelyAmount(t)
	}
	return err
}

// inspectAreas suggests the first of the fields that tell most polygons apart.
func (p *starterPage) inspectAreas(file input.File, habits input.Habits) error {
	l, err := zones.ReadPolygons(file, layer.Projection{Key: "areas.crs"}, habits)
	if err != nil {
		return err
	}
	most := 0
	for c, heading := range l.Header {
		cells, _ := l.Texts(table.Column(c)) // a garbled field has none
		if n := len(slices.Compact(slices.Sorted(slices.Values(cells)))); n > most && !slices.Contains(cells, "") && !slices.Contains(layer.GeometryColumns, strings.ToLower(heading)) {
			p.Polygons.Likely, most = heading, n
		}
	}
	p.Polygons.Columns = input.List(l.Header)
	return nil
}

func tomlString(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		if r == '"' || r == '\\' || r < ' ' || r == 0x7f {
			fmt.Fprintf(&quoted, `\u%04X`, r)
		} else {
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

func tomlPosition(p schemas.Position) string {
	if p.Junction != "" {
		return tomlString(p.Junction)
	}
	return fmt.Sprintf("[%v, %v]", p.Lon, p.Lat)
}
