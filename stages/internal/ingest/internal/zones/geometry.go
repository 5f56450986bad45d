package zones

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
)

func lineWKB(line orb.LineString) []byte {
	if len(line) == 0 {
		return nil
	}
	return wkb.MustMarshal(line)
}

// metres rounds a length to a centimetre.
func metres(length float64) schemas.Quantity { return 10 * schemas.Quantity(math.Round(100*length)) }

// indexRoads indexes the lines of the chosen roads, by their place among all roads.
func (b *builder) indexRoads(chosen func(*road) bool) *geo.Index {
	var segments []geo.Segment
	for i := range b.roads {
		if chosen(&b.roads[i]) {
			segments = geo.Segments(segments, i, b.roads[i].Line)
		}
	}
	return geo.NewIndex(segments)
}

// needGeometry refuses a key that a graph without lines cannot honour.
func (b *builder) needGeometry(key, cure string) error {
	if b.Map.HasGeometry() {
		return nil
	}
	return b.Settings.Errorf(key, "the streets of %s have no geometry; add the column geometry, or %s", b.Map.File.Name, cure)
}
