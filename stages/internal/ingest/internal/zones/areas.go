package zones

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/stored"
)

// area is the polygons that share a key, or the whole map if there is no polygon file.
type area struct {
	key     string
	planned bool
	stored.Labels
}

// outside stands for no area.
const outside = -1

// sliver is how far outside every polygon, in metres, a point still belongs to the nearest. Borders follow streets,
// and two polygons seldom follow one exactly alike.
const sliver = 5

// shareAreas gives each street and container to at most one area.
func (b *builder) shareAreas() error {
	if b.AreasFile.Name == "" {
		b.areas = []area{{planned: true}}
		for i := range b.containers {
			b.containers[i].area = 0
		}
		return nil
	}
	if err := b.needGeometry("areas", "remove [areas]"); err != nil {
		return err
	}
	polygons, err := b.readAreas()
	if err != nil {
		return err
	}
	for i := range b.containers {
		if c := &b.containers[i]; c.Geometry != nil {
			c.area = polygons.areaAt(c.at)
		}
	}
	hasStreets := make([]bool, len(b.areas))
	for i := range b.roads {
		r := &b.roads[i]
		if r.area = b.areaOf(r, polygons); r.area != outside && r.Reason == "" {
			hasStreets[r.area] = true
		}
		for _, c := range r.containers {
			b.containers[c].area = r.area
		}
	}
	return b.chooseAreas(hasStreets)
}

// areaOf is the area where most of a street's containers stand, or else where most of its length lies.
func (b *builder) areaOf(r *road, polygons *polygons) int {
	var votes []int
	for _, c := range r.containers {
		if in := b.containers[c].area; in != outside {
			votes = append(votes, in)
		}
	}
	if len(votes) == 0 && len(r.Line) > 0 {
		length := geo.Length(r.Line)
		for _, share := range []float64{0.5, 0.3, 0.7, 0.1, 0.9} { // a tie goes to the middle
			votes = append(votes, polygons.areaAt(geo.Along(r.Line, share*length)))
		}
	}
	winner, tally := outside, map[int]int{}
	for _, vote := range votes {
		tally[vote]++
	}
	for i, vote := range votes {
		if i == 0 || tally[vote] > tally[winner] {
			winner = vote
		}
	}
	return winner
}

func (b *builder) chooseAreas(hasStreets []bool) error {
	var keys, empty []string
	for _, a := range b.areas {
		keys = append(keys, a.key)
	}
	only := b.Settings.Areas.Only
	wanted := slices.Repeat([]bool{len(only) == 0}, len(keys))
	for _, key := range only {
		at := slices.Index(keys, key)
		if at < 0 {
			at = slices.IndexFunc(keys, func(other string) bool { return input.Match(other) == input.Match(key) })
		}
		if at < 0 {
			return b.Settings.Errorf("areas.only", "%s has no area %s; use some of %s", b.AreasFile.Name, input.Quote(key), input.List(keys))
		}
		wanted[at] = true
	}
	for i := range b.areas {
		if b.areas[i].planned = wanted[i] && hasStreets[i]; wanted[i] && !hasStreets[i] {
			empty = append(empty, keys[i])
		}
	}
	if !slices.ContainsFunc(b.areas, func(a area) bool { return a.planned }) {
		return b.AreasFile.Errorf("no street of %s lies in the areas %s; check that both files cover one town, and their projections", b.Map.File.Name, input.List(empty))
	}
	for some := range slices.Chunk(empty, 25) {
		b.notes.Warn("%s: these areas have no street on the map, and get no plan: %s", b.AreasFile.Name, input.List(some))
	}
	return nil
}

// ReadPolygons reads a file of areas, in longitude and latitude.
func ReadPolygons(file input.File, projection layer.Projection, habits input.Habits) (l *layer.Layer, err error) {
	if file.Is(table.Extensions...) {
		l, err = polygonTable(file, habits)
	} else {
		l, err = layer.Read(file, habits)
	}
	if err != nil {
		return nil, err
	}
	return l, cmp.Or(l.Require(layer.Polygon), l.Locate(projection))
}

func polygonTable(file input.File, habits input.Habits) (*layer.Layer, error) {
	t, err := table.Read(file, "", layer.GeometryColumns, habits)
	if err != nil {
		return nil, err
	}
	column, err := t.Need("give each area's polygon as well-known text, or use GeoJSON or a Shapefile", layer.GeometryColumns...)
	if err != nil {
		return nil, err
	}
	return layer.FromWKT(t, column)
}

// polygons finds the area at a point.
type polygons struct {
	edges *geo.Index // by feature
	areas []int      // by feature
}

func (b *builder) readAreas() (*polygons, error) {
	keys := b.Settings.Areas
	l, err := ReadPolygons(b.AreasFile, layer.Projection{Key: "areas.crs", Given: keys.CRS, Fallback: b.Settings.CRS}, b.Habits)
	if err != nil {
		return nil, err
	}
	column, columnErr := l.Choose("areas.key", keys.Key)
	ids, err := l.IDs(column)
	if err := cmp.Or(columnErr, err); err != nil {
		return nil, err
	}
	if row := slices.Index(ids[0], ""); row >= 0 {
		return nil, l.Errorf(row, column, "the area has no key; give it one, or choose another field with areas.key")
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(ids[0])))
	if len(distinct) > input.MaxAreas {
		return nil, l.File.TooMany("areas", input.MaxAreas)
	}
	for _, key := range distinct {
		b.areas = append(b.areas, area{key: key})
	}
	b.unswap(l)
	p := new(polygons)
	var edges []geo.Segment
	for row, shape := range l.Shapes {
		at, _ := slices.BinarySearch(distinct, ids[0][row])
		p.areas = append(p.areas, at)
		for _, ring := range shape.Parts {
			edges = geo.Segments(edges, row, append(slices.Clip(ring), ring[0]))
		}
	}
	p.edges = geo.NewIndex(edges)
	return p, nil
}

// unswap exchanges the coordinates of polygons that meet the map only that way round.
func (b *builder) unswap(l *layer.Layer) {
	bound, meets, meetsSwapped := b.Map.Bound(), false, false
	for _, shape := range l.Shapes {
		for _, ring := range shape.Parts {
			box := orb.MultiPoint(ring).Bound()
			meets = meets || bound.Intersects(box)
			meetsSwapped = meetsSwapped || bound.Intersects(orb.Bound{Min: geo.Swap(box.Min), Max: geo.Swap(box.Max)})
		}
	}
	if !meets && meetsSwapped {
		l.Swap()
	}
}

// areaAt takes the first feature that holds the point, which is one whose edges a ray crosses an odd number of times.
func (p *polygons) areaAt(at orb.Point) int {
	var crossed []int32
	p.edges.Crossings(at, func(edge geo.Segment) { crossed = append(crossed, edge.Line) })
	slices.Sort(crossed)
	for i := 0; i < len(crossed); i += 2 {
		if i+1 == len(crossed) || crossed[i+1] != crossed[i] {
			return p.areas[crossed[i]]
		}
	}
	if hit, near := p.edges.Nearest(at, sliver, nil); near {
		return p.areas[hit.Line]
	}
	return outside
}
