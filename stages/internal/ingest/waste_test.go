package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// village runs east from 11 to 51. The High Street is busy, the tunnel has no kerb, and way 5 is out of reach.
var village = sketch{}.way(1, "name=Low Lane", 11, 21).way(2, "highway=primary,name=High Street", 21, 31).way(3, "name=Low Lane", 31, 51).
	way(4, "tunnel=yes", 21, 22).way(5, "", 14, 24)

func (f files) with(name, content string) files {
	f[name] = content
	return f
}

const binKeys = "[containers]\nfile = \"bins.csv\"\n"

func TestContainersGoToTheKerbsOfStreetsThatCanBeServed(t *testing.T) {
	bins := "id,lon,lat,litres,count,stream\n" +
		"north," + at(2.5, 1.1) + ",100,2,Paper\nsouth," + at(2.6, 0.9) + ",200,1,paper\nover the tunnel," + at(1.9, 1.6) + ",40,1,Paper\n" +
		"glass," + at(2.5, 1.1) + ",5,1,Glass\nfar," + at(1.5, 4) + ",7,1,Paper\nlost,,,9,1,Paper\nswapped,0.5009000,10.0036000,1,1,Paper\n"
	zone := village.files(binKeys+"lift = 30\nfilter = { Stream = \"Paper\" }").with("bins.csv", bins).load(t)

	assert.Equal(t, []string{"forwards right 200", "backwards left 100"}, tasksOn(zone, "2-21"))
	assert.Equal(t, []string{"either both 40"}, tasksOn(zone, "1-11"))
	assert.Equal(t, []string{"either both 1"}, tasksOn(zone, "3-31"))
	assert.Equal(t, []string{"far too-far true", "lost no-position true"}, omissions(zone))
	north := zone.Labels.Containers[0]
	assert.InDelta(t, 9.95, north.Snap.Float(), 0.01)
	assert.InDelta(t, 36.1+2*30, zone.Labels.Tasks[north.Task].Service.Float(), 0.01, "100 m at 10 km/h, and two lifts")
	assert.Equal(t, schemas.Quantity(90_000_000), zone.Labels.Fleet.Capacity)
	assert.Contains(t, notes(zone), "waste: 362 litres in = 341 to collect + 5 filtered + 9 no-position + 7 too-far")
	assert.Contains(t, notes(zone), "containers: 7 in = 4 to collect + 1 filtered + 1 no-position + 1 too-far")
	assert.Contains(t, notes(zone), "swapped in 1 of 7 rows")
}

func TestContainersComeInAnyFormatAndProjection(t *testing.T) {
	point := `{"type":"Feature","properties":{"kg":12.345},"geometry":{"type":"Point","coordinates":[` + at(1.5, 1.1) + `,3]}}`
	for name, c := range map[string]struct{ keys, content string }{
		"a.geojson": {"", `{"type":"FeatureCollection","features":[` + point + `]}`},
		"b.json":    {"", point},
		"c.csv":     {"", "kg,WKT\n12.345,POINT (" + strings.Replace(at(1.5, 1.1), ",", " ", 1) + ")\n"},
		"d.csv":     {"crs = 3857\nx = \"E\"\ny = \"N\"\neach = 12.345", "N;E\n55770,7;1113345,2\n"},
	} {
		zone := village.files(fmt.Sprintf("[containers]\nfile = %q\n%s", name, c.keys)).with(name, c.content).load(t)
		assert.Equal(t, []string{"either both 12.345"}, tasksOn(zone, "1-11"), name)
	}
}

func TestBadContainerFilesAreRefused(t *testing.T) {
	row := "lon,lat,kg\n" + at(1, 1)
	for want, c := range map[string]struct{ keys, content string }{
		`no column "longitude", only "a", "kg"`:      {"", "a,kg\n1,2\n"},
		`no column "Litres"`:                         {`amount = "Litres"`, row + ",1\n"},
		`row 2, column "kg": the cell is empty`:      {"", row + ",\n"},
		`has "2" in the column "kg"; use one of "1"`: {"filter = { kg = 2 }", row + ",1\n"},
		"set containers.crs":                         {"", "x,y\n-88000,-105000\n"},
		`"1,680" is ambiguous`:                       {"", "lon;lat;kg\n10;1;1,680\n"},
	} {
		assert.Contains(t, village.files(binKeys+c.keys).with("bins.csv", c.content).refusal(t), want)
	}
}

func TestAStreetThatHoldsMoreThanATruckIsSplit(t *testing.T) {
	bins := "lon,lat,kg\n" + at(4.5, 1) + ",50\n" + at(3.5, 1) + ",60\n" + at(3.7, 1) + ",30\n" + at(1.5, 1) + ",250\n"
	zone := village.files(binKeys+"[fleet]\ncapacity = 100").with("bins.csv", bins).load(t)
	assert.Equal(t, []string{"either both 90", "either both 50"}, tasksOn(zone, "3-31"))
	assert.Equal(t, []string{"either both 83.333", "either both 83.333", "either both 83.334"}, tasksOn(zone, "1-11"))
	assert.Equal(t, village.load(t, "").Problem.Network, zone.Problem.Network, "the distances are kept")

	for _, task := range village.load(t, "[fleet]\nshift = \"1h\"\n[demand]\nper_metre = 40").Problem.Tasks {
		assert.LessOrEqual(t, task.Service, model.Time(1800_000))
	}
	assert.Contains(t, village.files("[fleet]\ncapacity = 0.001\n[demand]\nper_metre = 100").refusal(t), "more than 500,000 tasks")
}

func TestADemandTableNamesStreetsByIDWayOrName(t *testing.T) {
	table := "Street;Demand (kg);Service\nlow lane;300;\n2-21;10,5;500\n4;8;\n5;2;\nNowhere Road;1;\n3;0;\n"
	zone := village.files("[demand]\nfile = \"waste.csv\"").with("waste.csv", table).load(t)
	demands := map[string]float64{}
	for _, task := range zone.Labels.Tasks {
		demands[task.Street] += task.Demand.Float()
	}
	assert.InDeltaMapValues(t, map[string]float64{"1-11": 100, "3-31": 200, "2-21": 10.5, "4-21": 8}, demands, 0.002)
	assert.Equal(t, schemas.Quantity(250_000), zone.Labels.Tasks[1].Service)
	assert.Equal(t, []string{"5-14 unreachable true", "Nowhere Road no-such-street true"}, omissions(zone))
	assert.Contains(t, notes(zone), "waste: 321.5 kg in = 318.5 to collect + 1 no-such-street + 2 unreachable")
}

func TestANewWeighingOfAGraphKeepsItsServiceTimes(t *testing.T) {
	zone := files{"zone.toml": graphZone + "[demand]\nfile = \"w.csv\"", "streets.csv": triangle, "w.csv": "id,demand\n2,6\n3,2\n"}.load(t)
	assert.Equal(t, []model.Task{
		{Street: 1, Directions: model.Forwards, Demand: 6000, Service: 4000}, {Street: 2, Directions: model.EitherWay, Demand: 2000, Service: 7000},
	}, zone.Problem.Tasks)
}

func TestBuildingsGiveTheEstimateWhereTheMapHasThem(t *testing.T) {
	town := sketch{}.way(1, "", 11, 31).way(2, "highway=tertiary", 31, 41).way(3, "", 41, 42).
		way(20, "building=apartments,building:levels=3", 11, 21, 22, 12, 11).way(21, "building=garage", 21, 31, 32, 22, 21)
	zone := town.load(t, "")
	assert.Equal(t, []string{"either both 598"}, tasksOn(zone, "1-11"), "three floors of 9,970 square metres")
	assert.Empty(t, tasksOn(zone, "2-31"))
	assert.Equal(t, []string{"either both 12"}, tasksOn(zone, "3-41"))
	assert.Equal(t, []string{"either both 0.1"}, tasksOn(town.load(t, "[units]\namount = \"t\"\n[demand]\nestimate = \"length\""), "1-11"))
	assert.Contains(t, village.files("[demand]\nestimate = \"buildings\"").refusal(t), "has no buildings")
}

func box(key string, x1, y1, x2, y2 float64, holes ...string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{"Ward":%s},"geometry":{"type":"Polygon","coordinates":[%s]}}`,
		key, strings.Join(append([]string{ring(x1, y1, x2, y2)}, holes...), ","))
}

func ring(x1, y1, x2, y2 float64) string {
	return fmt.Sprintf("[[%s],[%s],[%s],[%s],[%[1]s]]", at(x1, y1), at(x2, y1), at(x2, y2), at(x1, y2))
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + `]}`
}

func TestEachStreetBelongsToOneAreaAndAllShareTheNetwork(t *testing.T) {
	// The tunnel runs along the border of wards 1 and 2; ward 2 has two polygons, and a hole round way 3.
	wards := collection(box("1.0", 0, 0, 2, 3), box("2", 2, 0, 6, 3, ring(3.1, 0.5, 5.5, 1.5)), box(`"2"`, 0, 3, 3, 5), box(`"Moor"`, 7, 7, 9, 9))
	town := village.files("[areas]\nfile = \"wards.geojson\"\nkey = \"ward\"\n").with("wards.geojson", wards)
	zones, err := try(t, town.write(t), ingest.Overrides{})
	require.NoError(t, err)
	require.Len(t, zones, 2)
	var areas []string
	for _, street := range zones[0].Labels.Streets {
		areas = append(areas, street.Area+" "+street.Status)
	}
	assert.Equal(t, []string{"1 collect", "2 collect", " outside-areas", "2 road-class", "2 unreachable"}, areas)
	assert.Equal(t, []string{"town-1", "town-2"}, []string{zones[0].Name, zones[1].Name})
	assert.Equal(t, []int{1, 2}, []int{len(zones[0].Problem.Tasks), len(zones[1].Problem.Tasks)})
	assert.Equal(t, zones[0].Problem.Network, zones[1].Problem.Network)
	assert.Equal(t, []string{"5-14 unreachable false"}, omissions(zones[1]))
	assert.Contains(t, notes(zones[0]), `have no street on the map, and get no plan: "Moor"`)

	keys := town["zone.toml"]
	zone := town.with("zone.toml", keys+"only = [2]\n"+binKeys).with("bins.csv", "lon,lat,kg\n"+at(1.5, 1)+",1\n"+at(2.5, 1)+",2\n"+at(4, 1)+",4\n").load(t)
	assert.Contains(t, notes(zone), "waste: 7 kg in = 2 to collect + 1 other-area + 4 outside-areas")
	assert.Equal(t, []string{"3 outside-areas false"}, omissions(zone))
	assert.Contains(t, town.with("zone.toml", keys+`only = ["3"]`).refusal(t), `has no area "3"; use some of "1", "2", "Moor"`)
	assert.Contains(t, town.with("zone.toml", keys+`only = ["moor"]`).refusal(t), "no street of map.osm lies in the areas")
}
