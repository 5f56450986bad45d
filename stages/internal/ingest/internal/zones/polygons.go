package zones

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// sliver is how far outside every polygon, in metres, a point still belongs to the nearest. Borders follow streets,
// and two polygons seldom follow one exactly alike.
const sliver = 5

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
