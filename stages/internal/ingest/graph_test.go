package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest"
)

const (
	graphZone = "streets = \"streets.csv\"\ndepot = \"A\"\n[[disposal]]\nat = \"B\"\n[fleet]\ncapacity = 10\n"
	graphHead = "id,from,to,oneway,travel,service,demand,collect\n"
	triangle  = graphHead + "1,A,B,no,10,21,3,each-side\n2,B,C,yes,1.5,4,0.0004,\n3,C,A,no,7,,,\n"
)

func TestAGraphWithEveryKey(t *testing.T) {
	zone := files{"streets.csv": triangle + "4,X,Y,no,1,1,2,\n", "zone.toml": `
name = "centre"
streets = "streets.csv"
depot = "A"
[[disposal]]
at = "B"
unload = "15m"
[[disposal]]
at = "C"
[fleet]
capacity = 9.5
vehicles = 4
use_all = true
shift = "7h30m"
returns = "loaded"
vehicle_cost = 60
balance = 0.1
compactness = 0.5
[turns]
u_turn = "dead-ends"`}.load(t)

	assert.Equal(t, "centre", zone.Name)
	assert.Equal(t, &model.Zone{
		Network: model.Network{Junctions: 5, Turns: model.TurnRules{UTurnsOnlyAtDeadEnds: true}, Streets: []model.Street{
			{From: 0, To: 1, Travel: 10_000}, {From: 1, To: 2, OneWay: true, Travel: 1500}, {From: 2, To: 0, Travel: 7000}, {From: 3, To: 4, Travel: 1000},
		}},
		Sites: []model.Site{{At: 1, Unload: 900_000}, {At: 2}},
		Tasks: []model.Task{
			{Directions: model.Forwards, Demand: 1500, Service: 10_500}, {Directions: model.Backwards, Demand: 1500, Service: 10_500},
			{Street: 1, Directions: model.Forwards, Demand: 1, Service: 4000},
		},
		Fleet: model.Fleet{Capacity: 9500, Vehicles: 4, UseAll: true, Shift: 27_000_000, ReturnsLoaded: true, VehicleCost: 60_000, Balance: 0.1, Compactness: 0.5},
	}, zone.Problem)
	assert.Equal(t, []schemas.Omission{{Street: "4", Reason: "unreachable", Demand: 2000, Listed: true}}, zone.Labels.Omissions)
	assert.Contains(t, notes(zone), "waste: 5.001 in = 3.001 to collect + 2 unreachable")
}

func TestFlagsOverrideKeys(t *testing.T) {
	folder := files{"streets.csv": triangle, "zone.toml": strings.Replace(graphZone, "[fleet]", "unload = 5\n[fleet]", 1)}.write(t)
	zone := load(t, folder, ingest.Overrides{Depot: "C", Disposal: []string{"A", "B"}, Capacity: "7.5", Vehicles: "3", Shift: "1m"})
	assert.Equal(t, "town", zone.Name)
	assert.Equal(t, model.Junction(2), zone.Problem.Depot)
	assert.Equal(t, []model.Site{{At: 0, Unload: 5000}, {At: 1, Unload: 5000}}, zone.Problem.Sites)
	assert.Equal(t, model.Fleet{Capacity: 7500, Vehicles: 3, Shift: 60_000}, zone.Problem.Fleet)

	_, err := try(t, folder, ingest.Overrides{Shift: "soon"})
	assert.ErrorContains(t, err, `--shift: "soon" is not a time`)
}

func TestBadRowsNameTheirPlaceAndCure(t *testing.T) {
	for row, want := range map[string]string{
		"1,A,B,no,1,1,1,":             `row 5, column "id": the id "1" is a duplicate of that in row 2; give each`,
		"4,A,,no,1,1,1,":              `row 5, column "to": the cell is empty; give an id`,
		"4,A,B,maybe,1,1,1,":          `row 5, column "oneway": "maybe" is neither yes nor no`,
		"4,A,B,-1,1,1,1,":             `row 5, column "oneway": "-1" is neither`,
		"4,A,B,no,,1,1,":              `row 5, column "travel": the cell is empty`,
		"4,A,B,no,-1,1,1,":            `row 5, column "travel": "-1" is negative`,
		"4,A,B,no,NaN,1,1,":           `row 5, column "travel": cannot use "NaN"`,
		"4,A,B,no,5 min,1,1,":         `row 5, column "travel": cannot use "5 min"`,
		"4,A,B,no,1e30,1,1,":          `sums would overflow`,
		"4,A,B,no,1,,1,":              `row 5, column "service": the street has demand but no service time`,
		"4,A,B,no,1,1,11,":            `row 5: street "4" has a demand of 11 in one pass, but a truck's capacity is 10; split`,
		"4,A,B,yes,1,1,1,each-side":   `row 5, column "collect": each-side needs a pass each way`,
		"4,A,B,no,1,1,1,twice":        `row 5, column "collect": "twice" is not a way to collect`,
		"4,A,B,no,1,5,1,1,once":       `row 5: it has 9 cells, but the header has 8`,
		"4,\"A,B,no,1,1,1,":           `row 5: a quote opens here`,
		"1.88E+09,A,B,no,1,1,1,":      `row 5, column "id": a spreadsheet has cut the id`,
		"4,A,#N/A,no,1,1,1,":          `row 5, column "to": "#N/A" is a spreadsheet's error`,
		"4,\"A,B,no,1,1,1,\n5,\"B\",": `row 5: a quote opens here`,
	} {
		message := files{"zone.toml": graphZone, "streets.csv": triangle + row + "\n"}.refusal(t)
		assert.Contains(t, message, "streets.csv")
		assert.Contains(t, message, want)
	}
}

func TestBadTablesAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"":                                     "empty",
		"\n \n":                                "empty",
		graphHead:                              "no rows of data",
		triangle[:len(triangle)-4]:             "seems cut off",
		"id,from,to,oneway\n1,A,B,no\n":        `no column "travel"`,
		"<html><body>404</body></html>":        "HTML",
		"PK\x03\x04rest":                       "zip archive",
		strings.Repeat("\x01\x00\x02", 100):    "binary",
		graphHead + strings.Repeat(",x", 3000): "2,000 columns",
		graphHead + "1,A,B,yes,1,1,1,\n":       "the site is unreachable",
		graphHead + "1,B,C,no,1,1,1,\n":        `key depot: no open street of streets.csv touches a junction "A"`,
	} {
		assert.Contains(t, files{"zone.toml": graphZone, "streets.csv": content}.refusal(t), want)
	}
	var huge strings.Builder
	for i := range 200 {
		huge.WriteString(strings.Repeat("s", i+1) + ",A,B,no,9e11,1,1,\n")
	}
	assert.Contains(t, files{"zone.toml": graphZone, "streets.csv": graphHead + huge.String()}.refusal(t), "streets.csv: sums would overflow")
}

func TestBadKeysNameTheirPlaceAndCure(t *testing.T) {
	for text, want := range map[string]string{
		graphZone + "capcity = 3":                             `unknown key "fleet.capcity"; did you mean capacity?`,
		graphZone + `name = "x"`:                              "move it above the first section",
		"shift = 3\n" + graphZone:                             "move it under [fleet]",
		graphZone + "vehicles = 1.5":                          "key fleet.vehicles: 1.5 has a fraction",
		graphZone + "vehicles = 0":                            "key fleet.vehicles: 0 is out of range; give at least 1",
		graphZone + "compactness = 2":                         "give at most 1",
		graphZone + "balance = nan":                           "key fleet.balance: cannot use NaN",
		graphZone + `returns = "full"`:                        `key fleet.returns: "full" is not allowed; use one of "empty", "loaded"`,
		graphZone + `shift = "7:30"`:                          `key fleet.shift: "7:30" is not a time`,
		graphZone + "use_all = true":                          "set fleet.vehicles",
		graphZone + "shift = 8h":                              `line 7: "shift = 8h" is not TOML`,
		graphZone + "[containers]\nfile = \"bins.csv\"":       "bins.csv: there is no such file",
		graphZone + "[turns]\nfar_side = 3":                   "have no geometry",
		"format = 2\n" + graphZone:                            "newer Recolha",
		"x = " + strings.Repeat("[", 9999):                    "nested",
		strings.Repeat("a=1\n", 20_001):                       "20,000 keys",
		"depot = 1":                                           "the key streets is missing",
		strings.Replace(graphZone, `"A"`, "[-9.1, 38.7]", 1):  "have no geometry",
		strings.Replace(graphZone, `at = "B"`, "", 1):         "disposal[1].at is missing",
		strings.Replace(graphZone, "capacity = 10", "", 1):    "fleet.capacity is missing",
		strings.Replace(graphZone, "10", "0", 1):              "give more than 0",
		strings.Replace(graphZone, "streets.csv", "a.doc", 1): "no kind of file",
	} {
		message := files{"zone.toml": text, "streets.csv": triangle, "a.doc": "x"}.refusal(t)
		assert.Contains(t, message, "zone.toml")
		assert.Contains(t, message, want)
	}
}

func TestLinesAreTurnedToRunWithTheirStreetsAndMissingOnesAreDrawn(t *testing.T) {
	zone := files{"zone.toml": strings.Replace(graphZone, `"A"`, "[10.0021, 50]", 1), "streets.csv": `id,from,to,oneway,travel,service,demand,geometry
1,A,B,no,1,1,1,"LINESTRING (10 50, 10.001 50)"
2,B,C,no,1,1,1,"linestring z(10.002 50 9,10.001 50 9)"
3,C,A,no,1,1,1,
`}.load(t)
	assert.Equal(t, "C", zone.Labels.Depot.Junction)
	assert.InDelta(t, 143.39, zone.Labels.Streets[2].Length.Float(), 0.01)
}
