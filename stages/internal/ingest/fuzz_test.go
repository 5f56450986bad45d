package ingest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// Each target changes the files of one parser, and takes what is parsed all the way to a zone.

// survive reads a zone with some of its files changed. The result must be a valid zone or bad input, and never a
// panic, not even one that a reader recovered from.
func survive(t *testing.T, folder, zone string, changed files) {
	for name, content := range changed {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
	}
	source := ingest.Sources([]string{filepath.Join(folder, zone)}, ingest.Overrides{})[0]
	for _, file := range source.Files {
		if inside, _ := filepath.Rel(folder, file.Path); !filepath.IsLocal(inside) {
			return // a changed zone file may name any file of this machine
		}
	}
	loadOrRefuse(t, source)
}

func loadOrRefuse(t *testing.T, source ingest.Source) {
	if _, err := ingest.Load(t.Context(), source); err != nil {
		require.ErrorIs(t, err, schemas.ErrBadInput)
		require.NotContains(t, err.Error(), "runtime error: ")
	}
}

// use is a zone file that reads the changed file, with sound contents for that file.
type use struct {
	zone  string
	seeds []string
}

// fuzz changes one file, which may be put to several uses.
func fuzz(f *testing.F, changed string, uses ...use) {
	town := files{"map.osm": fixture(f, "tiny.osm")}
	zone := func(role int) string { return string(rune('a'+role)) + ".toml" }
	for role, u := range uses {
		town[zone(role)] = u.zone
		for _, seed := range u.seeds {
			f.Add(uint8(role), seed)
		}
	}
	folder := town.write(f)
	f.Fuzz(func(t *testing.T, role uint8, content string) {
		survive(t, folder, zone(int(role)%len(uses)), files{changed: content})
	})
}

func fixture(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return string(data)
}

func FuzzZoneFile(f *testing.F) {
	f.Add(cleanZone)
	f.Add("encoding = 'cp1251'\ndecimal = 'comma'\n" + cleanZone + "vehicles = 2\nvehicle_cost = \"\"\"1 h\"\"\"\n[turns]\nreverse = 3\n[units]\namount = 't'\n")
	f.Add(mapZone + binKeys + "filter = { kg = [5] }\nlift = \"1m\"\n[areas]\nfile = 'a.json'\nkey = \"Ward\"\nonly = [1]\n")
	f.Add(mapZone + "[fleet]\ncapacity = 20\nshift = 07:30:00\n[roads]\nclose = [3]\nspeeds = { residential = 9 }\n[collect]\nforce = [\"1\"]\n")
	f.Add("crs = 'EPSG:4326'\n" + linesZone + "[fields]\nbackwards = [-1]\nspeed_unit = 'mph'\n[demand]\nper_metre = 2\n")
	folder := files{
		"streets.csv": cleanTable, "map.osm": fixture(f, "tiny.osm"), "lines.geojson": lines,
		"bins.csv": "x,y,kg\n" + at(1, 1) + ",5\n", "a.json": box("1", 0, 0, 5, 5),
	}.write(f)
	f.Fuzz(func(t *testing.T, content string) { survive(t, folder, "zone.toml", files{"zone.toml": content}) })
}

// FuzzFlags changes the flags that take the place of a zone's keys, on a graph and on a map.
func FuzzFlags(f *testing.F) {
	f.Add("A", "B", "9 000", "2", "7h30m")
	f.Add(at(1, 1), "["+at(2, 1)+"]", "1,5e3", "", "28800")
	folder := files{"graph.toml": graphZone, "streets.csv": triangle, "map.osm": fixture(f, "tiny.osm")}.write(f)
	zones := []string{filepath.Join(folder, "graph.toml"), filepath.Join(folder, "map.osm")}
	f.Fuzz(func(t *testing.T, depot, site, capacity, vehicles, shift string) {
		flags := ingest.Overrides{Depot: depot, Disposal: []string{site}, Capacity: capacity, Vehicles: vehicles, Shift: shift}
		for _, source := range ingest.Sources(zones, flags) {
			loadOrRefuse(t, source)
		}
	})
}

func FuzzCSV(f *testing.F) {
	fuzz(f, "streets.csv",
		use{graphZone + "[turns]\nu_turn = \"dead-ends\"\nreverse = 1", []string{
			triangle, utf16(triangle),
			"sep=;\nid;from;to;oneway;travel;service;demand;geometry\n1;A;B;0;\"1,5\";2;3 kg;LINESTRING(1 2,3 4)\nTotal;;;;1;2;3;\n",
			"u,v,key,oneway,name,length,demand,maxspeed,lanes\nA,B,0,False,\"['a', 'b']\",5,1,30 mph,2\nB,A,0,False,\xe9,5,1,,\r\n",
		}},
		use{mapZone + "[containers]\nfile = 'streets.csv'\n[demand]\nfile = 'streets.csv'", []string{
			"id,lon,lat,kg,count,service\n1," + at(1, 1) + ",9500,2,7\n", "name;kg;wkt\nA;1;POINT Z(10.001 0.501 3)\n",
		}},
		use{mapZone + "[areas]\nfile = 'streets.csv'\nkey = 'k'", []string{"k|wkt\n1|MULTIPOLYGON(((9 0,11 0,11 1,9 1)),((1 1,2 2,1 2)))\n2|POLYGON EMPTY\n"}})
}

// FuzzWorkbook changes the parts, and packs them afresh: the checksums of a changed archive would hide the parser.
func FuzzWorkbook(f *testing.F) {
	book := handWrittenBook()
	f.Add(book["xl/workbook.xml"], book["xl/_rels/workbook.xml.rels"], book["xl/texts.xml"], book["xl/Streets.xml"])
	folder := files{"zone.toml": swapAll(cleanZone, ".csv", ".xlsx")}.write(f)
	f.Fuzz(func(t *testing.T, index, relations, texts, sheet string) {
		book["xl/workbook.xml"], book["xl/_rels/workbook.xml.rels"], book["xl/texts.xml"], book["xl/Streets.xml"] = index, relations, texts, sheet
		survive(t, folder, "zone.toml", files{"streets.xlsx": book.zipped(t)})
	})
}

func FuzzBenchmark(f *testing.F) {
	f.Add(smallBenchmark + "DUMPING_SITES : 7,-2")
	f.Add("DEPOT: 1\nCAPACITY: 5\nREQUIRED EDGES: 1\n1 2 3 4\nEND")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) { survive(t, folder, "a.dat", files{"a.dat": content}) })
}

func FuzzMapXML(f *testing.F) {
	town := crossroads.way(20, "building=yes,height=9", 13, 14, 24, 13).relation("restriction=only_straight_on", "from=w1 via=w2 to=w3").xml()
	var used strings.Builder // the sketch has many more nodes, which would take most changes
	for line := range strings.Lines(town) {
		if id, isNode := strings.CutPrefix(line, "<node id="); !isNode || strings.Contains(town, "ref="+strings.Fields(id)[0]) {
			used.WriteString(line)
		}
	}
	fuzz(f, "map.osm", use{mapZone, []string{fixture(f, "tiny.osm"), used.String(), gzipped(f, fixture(f, "tiny.osm"))}})
}

func FuzzMapPBF(f *testing.F) {
	fuzz(f, "map.pbf", use{swapAll(mapZone, "map.osm", "map.pbf"), []string{
		fixture(f, "dense.osm.pbf"), fixture(f, "plain.osm.pbf"), packedPBF(f, "\x0a\x02\x0a\x00"),
	}})
}

func FuzzGeoJSON(f *testing.F) {
	fuzz(f, "lines.geojson",
		use{linesZone, []string{lines}},
		use{mapZone + "[areas]\nfile = 'lines.geojson'\nkey = 'Ward'", []string{collection(box("1", 0, 0, 1.5, 5), box(`"b"`, 1.5, 0, 9, 9, ring(3, 3, 4, 4)))}},
		use{mapZone + "[containers]\nfile = 'lines.geojson'", []string{
			`{"type":"Feature","crs":{"properties":{"name":"EPSG:4326"}},"properties":{"kg":1.234,"id":"\u00e9"},"geometry":{"type":"MultiPoint","coordinates":[[` + at(1, 1) + `,null]]}}`,
		}})
}

func FuzzShapefile(f *testing.F) {
	f.Add(fixture(f, "lines.shp"), fixture(f, "lines.dbf"), "1252")
	folder := files{"zone.toml": swapAll(linesZone, ".geojson", ".shp")}.write(f)
	f.Fuzz(func(t *testing.T, shapes, attributes, codePage string) {
		survive(t, folder, "zone.toml", files{"lines.shp": shapes, "lines.dbf": attributes, "lines.cpg": codePage})
	})
}
