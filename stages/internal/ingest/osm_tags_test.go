package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recolha/recolha/schemas"
)

const (
	bothWays = "21>22 22>21"
	withWay  = "21>22"
	against  = "22>21"
	shut     = ""
)

func TestTagsSayWhichWayALorryMayDrive(t *testing.T) {
	for want, cases := range map[string][]string{
		bothWays: {
			"", "oneway=no", "oneway=alternating", "oneway=false", "junction=roundabout,oneway=no", "highway=motorway,oneway=no", "oneway:bicycle=yes",
			"access=yes", "access=destination", "access=delivery", "access=permissive", "hgv=designated", "access=private;delivery",
			"access=no,vehicle=yes", "vehicle=no,motor_vehicle=destination", "motor_vehicle=no,hgv=delivery", "motorcar=no", "bicycle=no",
			"highway=service", "highway=living_street", "highway=pedestrian,motor_vehicle=delivery", "highway=track,hgv=yes",
			"maxweight=18", "maxweight=20 st", "maxweight=none", "maxweight=3.5,maxweight:hgv=26", "maxheight=default", `maxheight=11'6"`, "maxwidth=2.5 m",
			"maxweight=7.5,maxweight:conditional=none @ destination", "maxlength=12", "hgv:conditional=no @ (22:00-06:00)",
		},
		withWay: {
			"oneway=yes", "oneway=true", "oneway=1", "junction=roundabout", "junction=circular", "highway=motorway", "highway=motorway_link",
			"oneway:hgv=yes", "oneway=yes,oneway:hgv=no", "hgv:backward=no", "maxweight:backward=7.5", "oneway=yes,oneway:bicycle=no",
		},
		against: {"oneway=-1", "oneway=reverse", "junction=roundabout,oneway=-1", "motor_vehicle:forward=no"},
		shut: {
			"oneway=reversible", "access=no", "access=private", "vehicle=no", "motor_vehicle=no", "hgv=no", "access=yes,hgv=no", "access=customers",
			"motor_vehicle=agricultural", "access=no,psv=yes", "motor_vehicle=no,motorcar=yes", "hgv=no,hgv:forward=yes", "oneway=yes,hgv:forward=no",
			"highway=footway", "highway=footway,access=yes", "highway=steps", "highway=cycleway", "highway=construction", "highway=pedestrian",
			"highway=pedestrian,access=yes", "highway=pedestrian,area=yes,hgv=yes", "highway=track", "highway=busway", "highway=service,service=emergency_access",
			"maxweight=7.5", "maxweight=17500 kg", "maxweight=19 st", "maxweightrating:hgv=12", "maxheight=3.3", "maxheight:physical=3 m", `maxheight=11'1"`,
			"maxheight=10 ft", "maxwidth=2.2", "maxlength=8",
		},
	} {
		for _, tags := range cases {
			moves, _ := along(ladder.way(9, tags, 21, 22).load(t, ""), 9)
			assert.Equal(t, want, moves, tags)
		}
	}
}

func TestTheZoneFileDescribesTheTruck(t *testing.T) {
	for tags, keys := range map[string]string{
		"maxweight=7.5": "[fleet]\nweight = 7.5", "maxheight=3": "[fleet]\nheight = 2.9", "maxwidth=2.2": "[fleet]\nwidth = 2",
		"maxlength=8": "[fleet]\nlength = 7", "access=private": "[roads]\nprivate = true",
	} {
		moves, _ := along(ladder.way(9, tags, 21, 22).load(t, keys), 9)
		assert.Equal(t, bothWays, moves, tags)
	}
	assert.Equal(t, []string{"9-21 no-access false"}, omissions(ladder.way(9, "maxweight=7.5", 21, 22).load(t, "")))
}

func TestBarriersCutARoadIntoDeadEnds(t *testing.T) {
	for stops, cases := range map[bool][]string{
		true: {
			"barrier=bollard", "barrier=block", "barrier=yes", "barrier=cycle_barrier", "barrier=gate,access=private", "barrier=gate,locked=yes",
			"barrier=lift_gate,hgv=no", "barrier=height_restrictor,maxheight=2.1", "maxwidth=2",
		},
		false: {"barrier=gate", "barrier=lift_gate", "barrier=toll_booth", "barrier=cattle_grid", "barrier=bollard,motor_vehicle=delivery", "highway=crossing"},
	} {
		for _, tags := range cases {
			town := sketch{nodeTags: map[int]string{21: tags}}.way(1, "", 11, 21, 31)
			moves, status := along(town.load(t, ""), 1)
			if stops {
				assert.Equal(t, "11>21 21.2>31 21>11 31>21.2: collect unreachable", moves+": "+status, tags)
			} else {
				assert.Equal(t, "11>31 31>11: collect", moves+": "+status, tags)
			}
		}
	}
}

func TestSpeedsComeFromTheLimitAndTheClass(t *testing.T) {
	for tags, speed := range map[string]float64{
		"": 25, "highway=living_street": 10, "highway=primary": 45, "maxspeed=20": 16, "maxspeed=20 mph": 25.75, "maxspeed=100": 37.5,
		"highway=primary,maxspeed=PT:urban": 40, "highway=primary,maxspeed=70,maxspeed:hgv=50": 40, "highway=motorway,maxspeed=130": 80,
		"maxspeed=signals": 25, "highway=service": 7, "highway=service,maxspeed=5": 5,
	} {
		zone := ladder.way(9, tags, 21, 22).load(t, "[roads]\nspeeds = { service = 7 }")
		street := zone.Labels.Streets[len(zone.Labels.Streets)-1]
		assert.InDelta(t, 3.6*99.52/speed, street.Travel.Float(), 0.06, tags)
		assert.Zero(t, street.Travel%100, "times are in tenths of a second")
	}
}

func TestWhatIsCollectedByDefault(t *testing.T) {
	const once, kerbByKerb = "either both 50", "forwards right 25,backwards left 25"
	for tags, want := range map[string]string{
		"": once, "highway=living_street": once, "highway=tertiary": once, "tunnel=building_passage": once, "oneway=yes": "forwards both 50",
		"highway=primary": kerbByKerb, "lanes=4": kerbByKerb, "highway=primary,oneway=yes": "forwards both 50",
		"lanes=4,oneway=yes": "forwards right 25,forwards left 25",
		"highway=motorway":   "", "highway=trunk": "", "highway=primary_link": "", "tunnel=yes": "", "highway=service": "",
	} {
		zone := ladder.way(9, tags, 21, 22).load(t, "")
		assert.Equal(t, want, strings.Join(tasksOn(zone, "9-21"), ","), tags)
		if _, status := along(zone, 9); want == "" {
			assert.Equal(t, schemas.StatusRoadClass, status, tags)
		}
	}
}

func TestTheZoneFileChangesWhatIsCollected(t *testing.T) {
	town := ladder.way(9, "highway=service,name=Travessa São João", 21, 22)
	for keys, want := range map[string]string{
		`classes = ["service"]`: "collect", `force = ["travessa sao joao"]`: "collect", `force = [9]`: "collect", `force = "way/9"`: "collect",
		"force = [\"9-21\"]\nforbid = [\"9\"]": "forbidden",
	} {
		_, status := along(town.load(t, "[collect]\n"+keys), 9)
		assert.Equal(t, want, status, keys)
	}
	assert.Equal(t, []string{"forwards left 25", "backwards right 25"},
		tasksOn(town.load(t, "[turns]\ntraffic = \"left\"\n[collect]\neach_side = [\"residential\"]"), "1-11"))

	closed := town.load(t, "[roads]\nclose = [\"Travessa São João\", \"3\"]")
	assert.Equal(t, []string{"4-22 unreachable false", "3-32 closed false"}, omissions(closed))
	assert.Contains(t, town.files("[roads]\nclose = [\"Travessa Sao Jao\"]").refusal(t), `did you mean "Travessa São João"?`)
	assert.Contains(t, town.files("[collect]\nclasses = [\"residental\"]").refusal(t), `"residental" is no class of road`)
}
