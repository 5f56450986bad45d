package streets

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Mile is in kilometres.
const Mile = 1.609344

// classSpeeds are what a lorry averages on each class of road, in km/h.
var classSpeeds = map[string]float64{
	"motorway": 80, "trunk": 65, "primary": 45, "secondary": 40, "tertiary": 35, "unclassified": 30, "road": 25,
	"residential": 25, "living_street": 10, "service": 15, "track": 10, "pedestrian": 6, "busway": 25,
	"motorway_link": 45, "trunk_link": 40, "primary_link": 30, "secondary_link": 30, "tertiary_link": 25,
}

// Classes lists OpenStreetMap's classes of road that a lorry might use.
func Classes() []string { return slices.Sorted(maps.Keys(classSpeeds)) }

// IsRoad reports whether the class is one of [Classes].
func IsRoad(class string) bool { return classSpeeds[class] > 0 }

// HasNoKerb reports whether roads of the class are never collected.
func HasNoKerb(class string) bool { return class == "motorway" || strings.HasSuffix(class, "_link") }

// Speeds gives the truck's speed on any road.
type Speeds struct {
	chosen     map[string]float64
	other, top float64
}

// NewSpeeds reads the zone's keys.
func NewSpeeds(zone *schemas.ZoneFile) Speeds {
	s := Speeds{chosen: map[string]float64{}, other: zone.Roads.Speed, top: zone.Fleet.TopSpeed}
	for _, class := range slices.Sorted(maps.Keys(zone.Roads.Speeds)) {
		s.chosen[input.Match(class)] = zone.Roads.Speeds[class]
	}
	return s
}

// On is the speed in km/h on a road of a class, with a speed limit or zero. The zone file's speed for the class
// holds up to the limit. Otherwise a truck averages four fifths of the limit, but no more than half as much again as
// is usual for the class: a country lane's limit says little.
func (s Speeds) On(class string, limit float64) float64 {
	speed := cmp.Or(classSpeeds[class], s.other)
	if limit > 0 && IsRoad(class) {
		speed = min(0.8*limit, 1.5*speed)
	} else if limit > 0 {
		speed = 0.8 * limit
	}
	if len(s.chosen) > 0 {
		if chosen, ok := s.chosen[input.Match(class)]; ok {
			speed = min(chosen, cmp.Or(limit, chosen))
		}
	}
	return max(1, min(speed, s.top))
}

// Limit reads a speed limit such as "50", "30 mph" or "PT:urban" as km/h. It gives zero if there is none.
func Limit(text string) float64 {
	text, _, _ = strings.Cut(strings.ToLower(text), ";")
	number := strings.TrimRight(text, " kmph/")
	if speed, err := input.Number(strings.TrimSpace(number), '.'); err == nil && speed > 0 {
		if strings.HasSuffix(text, "mph") {
			return speed * Mile
		}
		return speed
	}
	_, zone, _ := strings.Cut(text, ":")
	return map[string]float64{"urban": 50, "rural": 80, "living_street": 10, "walk": 6, "zone30": 30, "zone:30": 30, "zone20": 20}[cmp.Or(zone, text)]
}

// IsPath reports whether the class is one of OpenStreetMap's that no lorry drives on.
func IsPath(class string) bool {
	return slices.Contains([]string{"footway", "path", "steps", "cycleway", "bridleway", "corridor", "platform", "construction", "proposed"}, class)
}
