package ingest_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// crossroads has two crossings, at 22 and at 42, joined by the ways 5 and 6. Way 7 runs through the second.
var crossroads = sketch{}.way(1, "", 11, 12).way(2, "name=West", 12, 22).way(3, "", 22, 23).way(4, "", 22, 21).
	way(5, "", 22, 32).way(6, "", 42, 32).way(7, "", 41, 42, 43).way(8, "", 42, 52)

func TestEachKindOfRestrictionBecomesBans(t *testing.T) {
	for _, c := range []struct{ tags, members, want string }{
		{"restriction=no_left_turn", "from=w2 via=n22 to=w3", "12>22>23"},
		{"restriction=only_straight_on", "from=w2 via=n22 to=w5", "12>22>12 12>22>21 12>22>23"},
		{"restriction=no_u_turn", "from=w7 via=n42 to=w7", "41>42>41 43>42>43"},
		{"restriction=no_right_turn", "from=w8 via=n42 to=w7", "52>42>41 52>42>43"},
		{"restriction=no_entry", "from=w2 from=w4 via=n22 to=w3", "12>22>23 21>22>23"},
		{"restriction=no_exit", "from=w2 via=n22 to=w3 to=w4", "12>22>21 12>22>23"},
		{"restriction=no_straight_on", "from=w5 via=n32 to=w6", "22>32>42"},
		{"restriction=no_straight_on", "from=w2 via=w5 to=w6", "12>22>32>42"},
		{"restriction=no_straight_on", "from=w2 via=w5 via=w6 to=w8", "12>22>32>42>52"},
		{"restriction=no_straight_on", "to=w8 via=w6 via=w5 from=w2", "12>22>32>42>52"},
		{"restriction=only_straight_on", "from=w3 via=w5 via=w6 to=w8",
			"23>22>12 23>22>21 23>22>23 23>22>32>22 23>22>32>42>32 23>22>32>42>41 23>22>32>42>43"},
		{"restriction:hgv=no_left_turn", "from=w2 via=n22 to=w3", "12>22>23"},
		{"restriction=only_left_turn,restriction:hgv=no_left_turn", "from=w2 via=n22 to=w3", "12>22>23"},
		{"restriction=no_left_turn,except=psv;bicycle", "from=w2 via=n22 to=w3", "12>22>23"},
		{"restriction=no_left_turn,except=psv;hgv", "from=w2 via=n22 to=w3", ""},
		{"restriction:bus=no_left_turn", "from=w2 via=n22 to=w3", ""},
		{"restriction:conditional=no_left_turn @ (07:00-09:00)", "from=w2 via=n22 to=w3", ""},
		{"restriction=only_left_turn", "from=w2 via=n22 to=w777", ""},
		{"restriction=no_left_turn", "from=w2 to=w3", ""},
		{"restriction=no_left_turn", "from=w2 via=w777 to=w3", ""},
	} {
		assert.Equal(t, c.want, bans(crossroads.relation("type=restriction,"+c.tags, c.members).load(t, "")), "%s %s", c.tags, c.members)
	}
}

func TestASignThatPointsDownARoadTooWeakForTheTruckLeavesItNoWayOn(t *testing.T) {
	town := crossroads.way(9, "maxweight=3.5", 23, 24).way(10, "name=East", 23, 33).relation("restriction=only_straight_on", "from=w3 via=n23 to=w9")
	assert.Equal(t, "22>23>22 22>23>33", bans(town.load(t, "")))
}

func TestBansFollowStreetsThatAreCutOrClosed(t *testing.T) {
	town := crossroads.way(9, "", 23, 24, 25).way(10, "", 23, 13).
		relation("restriction=no_straight_on", "from=w9 via=n23 to=w3").relation("restriction=no_right_turn", "from=w10 via=n23 to=w9").
		relation("restriction=no_right_turn", "from=w2 via=n22 to=w4")
	zone := town.load(t, "[[disposal]]\nat = 24\n[roads]\nclose = [4]")
	assert.Equal(t, "13>23>24 24>23>22", bans(zone))
}

func TestTurnsArePricedByTheirSide(t *testing.T) {
	prices := func(town sketch, keys string) map[string]float64 {
		zone, found := town.load(t, keys), map[string]float64{}
		assert.True(t, zone.Problem.Turns.UTurnsOnlyAtDeadEnds)
		for _, p := range zone.Problem.Turns.Penalties {
			found[run(zone, p.From, p.Onto)] = schemas.Quantity(p.Time).Float()
		}
		return found
	}
	pick := func(found map[string]float64) []float64 {
		return []float64{found["12>22>21"], found["12>22>23"], found["12>22>42"], found["22>23>22"], found["11>12>22"]}
	}
	assert.Equal(t, []float64{5, 15, 0, 45, 0}, pick(prices(crossroads, "")))
	assert.Equal(t, []float64{30, 2, 0, 0, 0}, pick(prices(crossroads, "[turns]\ntraffic = \"left\"\nnear_side = 2\nfar_side = \"30s\"\nreverse = 0")))
	clockwise := crossroads.way(9, "junction=roundabout", 52, 53, 63, 62, 61, 51, 52)
	assert.Equal(t, []float64{15, 5, 0, 45, 0}, pick(prices(clockwise, "")))
}

func TestWaysAreJoinedIntoStreetsBetweenJunctions(t *testing.T) {
	town := sketch{}.way(1, "name=A", 11, 21).way(2, "name=A", 31, 21).way(3, "name=B", 31, 41).way(4, "name=B,oneway=yes", 41, 42).
		way(5, "name=B,oneway=-1", 32, 42).way(6, "name=B,oneway=yes", 32, 31).way(7, "name=Loop", 11, 12, 13, 23, 11).way(8, "", 41, 51, 7000, 61, 71)
	var got []string
	for _, s := range town.load(t, "").Labels.Streets {
		got = append(got, fmt.Sprint(s.ID, " ", s.Name, " ", s.From, ">", s.To, " ", s.Ways, " ", s.Status))
	}
	assert.Equal(t, []string{
		"1-11 A 11>31 [1 2] collect", "3-31 B 31>41 [3] collect", "4-41 B 41>31 [4 5 6] collect", "7-11 Loop 11>13 [7] collect",
		"8-41  41>51 [8] collect", "8-61  61>71 [8] unreachable", "7-13 Loop 13>11 [7] collect",
	}, got)
}

func TestPlacesSnapToNodesThatATruckCanReachAndLeave(t *testing.T) {
	town := crossroads.way(9, "oneway=yes", 52, 53).way(10, "", 43, 44, 45).way(11, "", 77, 78).relation("restriction=no_straight_on", "from=w2 via=w5 via=w6 to=w8")
	path := filepath.Join(town.files("").write(t), "map.osm")
	for place, want := range map[string]string{
		at(4.1, 4): "44", "44": "44", at(5.2, 3): "43", at(3.1, 1.9): "41", at(2, 2.1): "23", at(7, 7): "45", "0.5036000,10.0036000": "44",
	} {
		zone := load(t, path, ingest.Overrides{Depot: "11", Disposal: []string{place}})
		assert.Equal(t, want, zone.Labels.Sites[0].Junction, place)
		assert.Equal(t, want == "45", strings.Contains(notes(zone), "warning: --disposal: snapped"), place)
		assert.Equal(t, strings.HasPrefix(place, "0.5"), strings.Contains(notes(zone), "warning: --disposal: latitude and longitude are swapped"), place)
	}
	_, err := try(t, path, ingest.Overrides{Depot: "-9.1,38.7"})
	require.ErrorContains(t, err, "--depot: -9.1,38.7 is more than 25 km from any street of map.osm")
	_, err = try(t, path, ingest.Overrides{})
	require.ErrorContains(t, err, "the depot is missing")
}

func TestABareMapSaysAllThatItAssumes(t *testing.T) {
	zone := load(t, filepath.Join(crossroads.files("").write(t), "map.osm"), ingest.Overrides{Depot: "11"})
	assert.Equal(t, "map", zone.Name)
	assert.Equal(t, schemas.Fleet{Capacity: 9_000_000, Shift: 28_800_000, AmountUnit: "kg", TimeUnit: schemas.Second}, zone.Labels.Fleet)
	for _, key := range []string{"fleet.capacity", "fleet.shift", "fleet.weight", "disposal.unload", "demand.per_metre", "turns.traffic", "collect.speed", "--disposal"} {
		assert.Contains(t, notes(zone), key)
	}
	assert.Contains(t, crossroads.files("[fleet]\nshift = 8").refusal(t), `write a duration, such as "8h"`)
}

func TestATruckMayTurnAtTheSiteWhereItCanNowhereElse(t *testing.T) {
	zone := sketch{}.way(1, "", 11, 21).way(2, "oneway=yes", 21, 31).load(t, "[[disposal]]\nat = 21")
	assert.Equal(t, []string{"either both 50"}, tasksOn(zone, "1-11"))
}
