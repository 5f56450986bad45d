package osm

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

type tag struct{ key, value string }

// tags are an element's tags. The readers reuse the slice.
type tags []tag

// get is the value of the first of the keys that the element has.
func (t tags) get(keys ...string) string {
	for _, key := range keys {
		for _, tag := range t {
			if tag.key == key {
				return tag.value
			}
		}
	}
	return ""
}

func oneOf(value, choices string) bool {
	for choice := range strings.FieldsSeq(choices) {
		if choice == value {
			return true
		}
	}
	return false
}

// modes is the access hierarchy of a lorry, from the most specific key.
var modes = []string{"hgv", "motor_vehicle", "vehicle", "access"}

// truck reads tags for one vehicle.
type truck struct {
	schemas.FleetKeys
	private bool
	speeds  streets.Speeds
}

func newTruck(zone *schemas.ZoneFile) truck {
	return truck{zone.Fleet, zone.Roads.Private, streets.NewSpeeds(zone)}
}

// manner is what two ways must share to be one street.
type manner struct {
	name, class    string
	oneWay, noKerb bool
	lanes          int
}

// road is a way of a kind that lorries drive on.
type road struct {
	manner
	id         int64
	nodes      []int64 // in the direction of driving, if it is one-way
	backwards  bool    // that is against the way's own
	speed      float64
	roundabout bool
	barred     bool // to this truck
}

func (k truck) road(id int64, t tags) (road, bool) {
	class := t.get("highway")
	// These are roads only where a tag for motor traffic says so: access=yes on them speaks of walkers and tractors.
	if !streets.IsRoad(class) || oneOf(class, "pedestrian track busway") && (t.get("area") == "yes" || !k.admits(t.get(modes[:3]...), false)) {
		return road{}, false
	}
	forwards, backwards := directions(t)
	forwards, backwards = forwards && k.mayDrive(t, ":forward"), backwards && k.mayDrive(t, ":backward")
	r := road{
		id: id, backwards: backwards && !forwards, roundabout: t.get("junction") == "roundabout",
		barred: !forwards && !backwards || t.get("service") == "emergency_access" || t.get("impassable") == "yes" || t.get("smoothness") == "impassable",
		speed:  k.speeds.On(class, streets.Limit(t.get("maxspeed:hgv", "maxspeed", "maxspeed:forward", "maxspeed:backward"))),
		manner: manner{
			name: input.Clean(strings.ToValidUTF8(t.get("name", "ref"), "\ufffd")), class: class, oneWay: forwards != backwards,
			noKerb: streets.HasNoKerb(class) || t.get("motorroad") == "yes" || !oneOf(cmp.Or(t.get("tunnel"), "no"), "no building_passage"),
		},
	}
	r.lanes, _ = strconv.Atoi(t.get("lanes"))
	return r, true
}

// directions reads the one-way tags. Those for lorries can forbid more than oneway does, but never less.
func directions(t tags) (forwards, backwards bool) {
	implied := "no"
	if oneOf(t.get("junction"), "roundabout circular") || oneOf(t.get("highway"), "motorway motorway_link") {
		implied = "yes"
	}
	forwards, backwards = true, true
	for _, value := range []string{cmp.Or(t.get("oneway"), implied), t.get("oneway:hgv", "oneway:motor_vehicle", "oneway:vehicle")} {
		switch strings.ToLower(value) {
		case "yes", "true", "1":
			backwards = false
		case "-1", "reverse":
			forwards = false
		case "reversible": // its direction depends on the hour
			return false, false
		}
	}
	return forwards, backwards
}

// admits reads an access value, which may be a list. A refuse truck has business on every street, so it counts as
// traffic for the destination, and as a delivery.
func (k truck) admits(access string, untagged bool) bool {
	if access == "" || access == "unknown" {
		return untagged
	}
	for value := range strings.SplitSeq(access, ";") {
		value = strings.TrimSpace(value)
		if oneOf(value, "yes designated permissive destination delivery discouraged public local") ||
			k.private && oneOf(value, "private customers permit residents") {
			return true
		}
	}
	return false
}

// mayDrive judges one direction, by the general tags and by those with its suffix.
func (k truck) mayDrive(t tags, suffix string) bool {
	var directed []string
	for _, mode := range modes {
		directed = append(directed, mode+suffix, mode)
	}
	return k.admits(t.get(modes...), true) && k.admits(t.get(directed...), true) && k.fits(t, "") && k.fits(t, suffix)
}

var exemption = regexp.MustCompile(`none *@ *\(? *(destination|delivery)`)

// fits compares the truck with the limits whose keys have the suffix.
func (k truck) fits(t tags, suffix string) bool {
	if !slices.ContainsFunc(t, func(tag tag) bool { return strings.HasPrefix(tag.key, "max") && tag.key != "maxspeed" }) {
		return true
	}
	for _, limit := range []struct {
		key   string
		size  float64
		units map[string]float64
	}{
		{"maxweight", k.Weight, tonnes}, {"maxweightrating", k.Weight, tonnes}, {"maxgcweight", k.Weight, tonnes}, {"maxlength", k.Length, metres},
		{"maxheight", k.Height, metres}, {"maxheight:physical", k.Height, metres}, {"maxwidth", k.Width, metres}, {"maxwidth:physical", k.Width, metres},
	} {
		key := limit.key
		exempt := exemption.MatchString(t.get(key+":hgv"+suffix+":conditional", key+suffix+":conditional")) || t.get(key+":destination", key+":delivery") == "none"
		if most := measure(t.get(key+":hgv"+suffix, key+suffix), limit.units); most > 0 && most < limit.size && !exempt {
			return false
		}
	}
	return true
}

var (
	tonnes      = map[string]float64{"": 1, "t": 1, "kg": 0.001, "st": 0.90718474, "lt": 1.0160469, "lbs": 0.00045359237, "lb": 0.00045359237}
	metres      = map[string]float64{"": 1, "m": 1, "cm": 0.01, "ft": 0.3048, "'": 0.3048}
	measurement = regexp.MustCompile(`^(\d{1,6}(?:[.,]\d{1,6})?) *([a-z]*|')(?: *(\d{1,2}(?:\.\d)?) *(?:"|''|in))?$`)
)

// measure reads a limit such as 3.5, 7500 kg or 12'6". It gives zero for none.
func measure(text string, units map[string]float64) float64 {
	text, _, _ = strings.Cut(strings.ToLower(text), ";")
	parts := measurement.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0
	}
	value, _ := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
	inches, _ := strconv.ParseFloat(parts[3], 64)
	return value*units[parts[2]] + inches*0.0254
}

// openBarriers let a lorry through unless a tag says otherwise. Any other kind stops it unless a tag lets it pass.
const openBarriers = "no gate lift_gate swing_gate sliding_gate hampshire_gate bump_gate entrance cattle_grid toll_booth border_control " +
	"checkpoint height_restrictor sally_port arch kerb spikes"

func (k truck) isStoppedBy(t tags) bool {
	barrier := t.get("barrier")
	if barrier == "" {
		return !k.fits(t, "")
	}
	return !k.admits(t.get(modes...), oneOf(barrier, openBarriers) && (t.get("locked") != "yes" || k.private)) || !k.fits(t, "")
}

// isSignposted reports whether some lorry may be sent along a highway.
func isSignposted(t tags) bool {
	access := t.get(modes...)
	return access != "no" && (access != "" || !streets.IsPath(t.get("highway")))
}
