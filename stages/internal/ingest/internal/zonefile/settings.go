// Package zonefile reads zone.toml and the flags that override it.
package zonefile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Settings are a zone file's keys over their defaults, and where each came from.
type Settings struct {
	schemas.ZoneFile
	File    input.File
	Seconds bool // some time was written with units, so all times are seconds
	// DepotIsSite is true if the only site stands for the depot, and so moves with it.
	DepotIsSite bool

	given map[string]bool
	flags map[string]string // by key
}

const second = model.Scale

// New gives the defaults that hold for any kind of streets. The file is the one that messages will name.
func New(file input.File) *Settings {
	return &Settings{File: file, given: map[string]bool{}, flags: map[string]string{}, ZoneFile: schemas.ZoneFile{
		Fleet: schemas.FleetKeys{Returns: "empty", Weight: 18, Height: 3.4, Width: 2.5, Length: 9, TopSpeed: 80},
		Roads: schemas.RoadKeys{Speed: 25, Join: 0.5},
		Collect: schemas.CollectKeys{
			Classes:  []string{"residential", "living_street", "pedestrian", "unclassified", "road", "tertiary", "secondary", "primary"},
			EachSide: []string{"primary", "secondary"}, EachSideLanes: 4, Speed: 10, Loading: 600 * second,
		},
		Containers: schemas.ContainerKeys{Lift: 20 * second, Reach: 100},
		Seeds:      schemas.Seeds{Shortfall: 2, Spacing: 2},
	}}
}

// Given reports whether the user set a key, such as "fleet.shift", or a section.
func (s *Settings) Given(key string) bool { return s.given[key] }

// Give marks keys as set, for a file that is not a zone file but settles them.
func (s *Settings) Give(keys ...string) {
	for _, key := range keys {
		s.given[key] = true
	}
}

// Where names the place that set a key.
func (s *Settings) Where(key string) string {
	section, _, _ := strings.Cut(key, "[")
	if flag := cmp.Or(s.flags[key], s.flags[section]); flag != "" {
		return flag
	}
	return s.File.Name + ", key " + key
}

// Errorf is bad input in a key.
func (s *Settings) Errorf(key, format string, args ...any) error {
	return schemas.BadInput("%s: %w", s.Where(key), fmt.Errorf(format, args...))
}

// Habits says how to read the zone's other files.
func (s *Settings) Habits(notes *input.Notes) (input.Habits, error) {
	habits := input.Habits{Notes: notes, Decimal: map[string]byte{"point": '.', "comma": ','}[s.Decimal]}
	if s.Encoding != "" {
		var err error
		if habits.Encoding, err = input.Encoding(s.Encoding); err != nil {
			return habits, s.Errorf("encoding", "%w", err)
		}
	}
	return habits, nil
}

// DisposalKey names a key of the site with this index.
func DisposalKey(site int, key string) string { return fmt.Sprintf("disposal[%d].%s", site+1, key) }

// Check finds keys that are missing, or at odds with each other, once the flags are in.
func (s *Settings) Check() error {
	missing := func(what, cure string) error { return s.File.Errorf("%s is missing; %s", what, cure) }
	switch {
	case !s.Given("depot"):
		return missing("the depot", "give a junction id or longitude and latitude, with --depot or the key depot")
	case len(s.Disposal) == 0:
		return missing("a disposal site", "add [[disposal]] with the key at, or give --disposal; it may be where the depot is")
	case len(s.Disposal) > input.MaxSites:
		return s.File.TooMany("disposal sites", input.MaxSites)
	case s.Fleet.UseAll && s.Fleet.Vehicles == 0:
		return s.Errorf("fleet.use_all", "every truck is to go out, but their number is not given; set fleet.vehicles")
	case s.Given("containers") && s.Containers.File == "":
		return missing("the key containers.file", "name the file of containers, or remove [containers]")
	case s.Given("areas") && (s.Areas.File == "" || s.Areas.Key == ""):
		return missing("the key areas.file or areas.key", "name the file of polygons, and the field that tells them apart")
	case s.Given("areas.only") && len(s.Areas.Only) == 0:
		return s.Errorf("areas.only", "the list is empty; name some areas, or remove the key to plan them all")
	case s.Demand.File == "" && (s.Given("demand.key") || s.Given("demand.amount") || s.Given("demand.service") || s.Given("demand.sheet")):
		return missing("the key demand.file", "name the table whose columns [demand] describes")
	}
	for i := range s.Disposal {
		if key := DisposalKey(i, "at"); !s.Given(key) {
			return missing("the key "+key, "give the site's junction id, or [lon, lat]")
		}
	}
	return nil
}
