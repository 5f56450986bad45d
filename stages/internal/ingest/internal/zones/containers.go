package zones

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/crs"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
)

// container is a row of the container file on its way to a task.
type container struct {
	schemas.Container
	at    orb.Point
	left  bool    // of its street's line
	along float64 // orders the containers of one street
	area  int
}

// mapMargin is how far beyond the streets, in degrees, a point still counts as on the map.
const mapMargin = 0.02

// readContainers puts each container on the nearest street that a truck can serve.
func (b *builder) readContainers() error {
	if b.ContainerFile.Name == "" {
		return nil
	}
	keys := b.Settings.Containers
	if err := b.needGeometry("containers", "give the waste in the column demand"); err != nil {
		return err
	}
	points, err := ReadPoints(b.ContainerFile, keys, b.Habits)
	if err != nil {
		return err
	}
	system, err := points.System(layer.Projection{Key: "containers.crs", Given: keys.CRS, Fallback: b.Settings.CRS})
	if err != nil {
		return err
	}
	if b.containers, err = b.containerRows(points.Table); err != nil {
		return err
	}
	b.locateContainers(points, system)
	b.snapContainers()
	if !b.Settings.Given("containers.lift") {
		b.notes.Assume("a lift takes %v s (containers.lift)", schemas.Quantity(keys.Lift))
	}
	return nil
}

// locateContainers swaps the coordinates of each point that is on the map only that way round.
func (b *builder) locateContainers(points *layer.Layer, system crs.System) {
	bound, swapped := b.Map.Bound().Pad(mapMargin), 0
	onMap := func(p orb.Point) bool { return geo.Valid(p) && bound.Contains(p) }
	for row, shape := range points.Shapes {
		c := &b.containers[row]
		if shape.Kind == "" {
			continue
		}
		raw := shape.Parts[0][0]
		c.at = system.LonLat(raw)
		if other := system.LonLat(geo.Swap(raw)); !onMap(c.at) && onMap(other) {
			c.at, swapped = other, swapped+1
		}
		if c.at = geo.Round(c.at); geo.Valid(c.at) {
			c.Geometry = wkb.MustMarshal(c.at)
		}
	}
	if swapped > 0 {
		b.notes.Warn("%s: latitude and longitude are swapped in %s of %s, and were read the other way round",
			points.File.Name, input.Count(swapped), input.Counted(len(points.Shapes), "row"))
	}
}

func (b *builder) snapContainers() {
	index := b.indexRoads(func(r *road) bool {
		return r.servable != 0 && r.status != schemas.StatusForbidden && (!r.NoKerb || r.forced)
	})
	for i := range b.containers {
		c := &b.containers[i]
		if c.Status != "" {
			continue
		}
		if c.Geometry == nil {
			c.Status = schemas.StatusNoPosition
			continue
		}
		hit, found := index.Nearest(c.at, b.Settings.Containers.Reach, nil)
		if !found {
			c.Status = schemas.StatusTooFar
			continue
		}
		r := &b.roads[hit.Line]
		c.Status, c.Street, c.Snap, c.left, c.along = schemas.StatusCollect, r.ID, metres(hit.Distance), hit.Left, float64(hit.Rank)+hit.Share
		r.containers = append(r.containers, i)
	}
}
