// Package zones turns a map and its settings into planning problems: it places the depot and the sites, prices the
// turns, finds each street's waste, shares the streets among the areas, and accounts for all that is left out.
package zones

import (
	"errors"
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Input is what zones are made from. A file without a name is not given.
type Input struct {
	Name                                 string
	Map                                  *streets.Map
	Settings                             *zonefile.Settings
	Habits                               input.Habits
	DemandFile, ContainerFile, AreasFile input.File
}

// Zone is one planning problem. Its labels hold only its own notes; the zones of one input share their network and
// their streets.
type Zone struct {
	Name    string
	Problem *model.Zone
	Labels  *stored.Labels
}

// builder holds what each step of [Build] leaves for the next.
type builder struct {
	Input
	notes *input.Notes

	network *model.Network
	depot   schemas.Place
	sites   []schemas.Place

	roads      []road // the map's streets, then its barred ones
	unit       string
	containers []container
	strays     []schemas.Omission // rows of the demand table that name no street
	wasteIn    schemas.Quantity   // counted as it is read, to be checked against what comes out
	areas      []area

	tasks, splitPasses int
	timedByRule        bool                        // some service time comes from the keys of [collect]
	left               map[string]schemas.Quantity // waste, by the reason why it is left
}

// road is a street with what has been decided about it.
type road struct {
	*streets.Street
	servable model.Directions
	status   string // collect, or the first reason found against it
	forced   bool
	area     int // outside: in none

	waste      *streets.Waste // spread along it
	listed     bool
	containers []int
}

// Build makes the zones. It changes the map and the settings.
func Build(in Input) ([]Zone, error) {
	b := &builder{Input: in, notes: in.Habits.Notes}
	for _, step := range []func() error{
		b.closeStreets, b.chooseTurnRules, b.placeDepotAndSites, b.buildNetwork, b.chooseStreets, b.findWaste, b.chooseFleet, b.shareAreas,
		b.makeTasks, b.account,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return b.zones()
}

func (b *builder) zones() ([]Zone, error) {
	rows := b.streetRows()
	var zones []Zone
	for i := range b.areas {
		a := &b.areas[i]
		if !a.planned {
			continue
		}
		a.Streets, a.Depot, a.Sites, a.Fleet = rows, b.depot, b.sites, b.fleetRow()
		zone := Zone{b.Name, a.Zone(b.network), &a.Labels}
		if b.AreasFile.Name != "" {
			zone.Name += "-" + a.key
		}
		if err := b.validate(zone.Problem); err != nil {
			return nil, err
		}
		zones = append(zones, zone)
	}
	return zones, nil
}

// validate blames the input for sums that would overflow. Any other fault is ours.
func (b *builder) validate(zone *model.Zone) error {
	err := zone.Validate()
	if errors.Is(err, model.ErrOverflow) {
		return b.Map.File.Errorf("sums would overflow: %w", err)
	}
	return err
}

func (b *builder) streetRows() []schemas.Street {
	rows := make([]schemas.Street, len(b.Map.Streets))
	for i := range rows {
		r := &b.roads[i]
		rows[i] = schemas.Street{
			Index: int32(i), ID: r.ID, Name: r.Name, From: b.Map.Junctions[r.From], To: b.Map.Junctions[r.To],
			FromIndex: int32(r.From), ToIndex: int32(r.To), OneWay: r.OneWay, Travel: schemas.Quantity(r.Travel), Length: metres(r.Length),
			Class: r.Class, Status: r.status, Ways: slices.Compact(slices.Clone(r.Ways)), Geometry: lineWKB(r.Line),
		}
		if r.area != outside {
			rows[i].Area = b.areas[r.area].key
		}
	}
	return rows
}
