package ingest_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

const smallPlan = `{"format": 1, "zone": "town", "routes": [{"vehicle": "1", "trips": []}]}`

// everyKind has a sound file of each kind that is read, by its name, with the files that it needs.
func everyKind(t *testing.T) map[string]files {
	osm := fixture(t, "tiny.osm")
	streets := func(zone, old, name, content string) files {
		return files{"zone.toml": swapAll(zone, old, name), name: content}
	}
	shapes := streets(linesZone, "lines.geojson", "lines.shp", fixture(t, "lines.shp")).with("lines.dbf", fixture(t, "lines.dbf")).
		with("lines.prj", `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]]]`)
	return map[string]files{
		"zone.toml":    {"zone.toml": graphZone, "streets.csv": triangle},
		"streets.csv":  {"zone.toml": graphZone, "streets.csv": triangle},
		"streets.xlsx": streets(cleanZone, "streets.csv", "streets.xlsx", handWrittenBook().zipped(t)),
		"map.osm":      streets(mapZone, "map.osm", "map.osm", osm),
		"map.osm.gz":   streets(mapZone, "map.osm", "map.osm.gz", gzipped(t, osm)),
		"map.osm.pbf":  streets(mapZone, "map.osm", "map.osm.pbf", fixture(t, "dense.osm.pbf")),
		"a.geojson":    streets(linesZone, "lines.geojson", "a.geojson", lines),
		"lines.shp":    shapes, "lines.dbf": shapes, "lines.prj": shapes,
		"a.dat":     {"a.dat": smallBenchmark},
		"plan.json": {"plan.json": smallPlan},
	}
}

// readKind reads the folder of a file of [everyKind].
func readKind(t *testing.T, folder, name string) (err error) {
	switch name {
	case "plan.json":
		_, err = ingest.ReadPlan(filepath.Join(folder, name))
	case "a.dat":
		_, err = try(t, filepath.Join(folder, name), ingest.Overrides{})
	default:
		_, err = try(t, filepath.Join(folder, "zone.toml"), ingest.Overrides{})
	}
	return err
}

func TestEveryKindOfFileIsRefusedByNameWhenItIsEmptyCutOffTooLargeOrAnotherKind(t *testing.T) {
	kinds := everyKind(t)
	for name, town := range kinds {
		folder, whole := town.write(t), town[name]
		path := filepath.Join(folder, name)
		require.NoError(t, readKind(t, folder, name), name)
		refused := func(what, want string) {
			err := readKind(t, folder, name)
			assert.ErrorIs(t, err, schemas.ErrBadInput, "%s: %s", name, what)
			assert.ErrorContains(t, err, name, what)
			assert.ErrorContains(t, err, want, "%s: %s", name, what)
		}
		broken := files{"cut off": whole[:len(whole)*5/11], "blank": " \n", "zeros": strings.Repeat("\x00", 5000), "web page": "<html><body>404</body></html>"}
		for other, others := range kinds {
			if bothXML := strings.HasPrefix(name, "map.osm") && !strings.HasSuffix(name, "pbf") && strings.TrimSuffix(other, ".gz") == "map.osm"; other != name && !bothXML {
				broken[other] = others[other]
			}
		}
		for what, content := range broken {
			require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
			refused(what, "")
		}
		if require.NoError(t, os.Truncate(path, 0)); name != "lines.prj" { // some writers leave that one empty
			refused("empty", "the file is empty")
		}
		require.NoError(t, os.Truncate(path, 513<<20)) // a hole, which takes no room
		refused("too large", "the limit for its kind")
		require.NoError(t, os.Remove(path))
		require.NoError(t, os.Mkdir(path, 0o755))
		refused("a folder", "folder")
	}
}

// packedPBF is a PBF whose blocks are packed with zlib.
func packedPBF(t testing.TB, blocks ...string) string {
	var file []byte
	kind := "OSMHeader"
	for _, block := range append([]string{""}, blocks...) {
		var packed bytes.Buffer
		w, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
		_, err := w.Write([]byte(block))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		blob := protowire.AppendBytes([]byte{0x1a}, packed.Bytes())
		header := protowire.AppendVarint(append(protowire.AppendString([]byte{0x0a}, kind), 0x18), uint64(len(blob)))
		file, kind = append(append(binary.BigEndian.AppendUint32(file, uint32(len(header))), header...), blob...), "OSMData"
	}
	return string(file)
}

// numbered repeats a line, with its number in place of each %[1]d.
func numbered(line string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, line, i+1)
	}
	return text.String()
}

// The limits that take millions of rows to reach are left to BenchmarkRefusals.
func TestFilesPastALimitAreRefused(t *testing.T) {
	kinds, repeat := everyKind(t), strings.Repeat
	padding := string(protowire.AppendString([]byte{0x7a}, repeat("\x00", 17<<20)))
	drawn := swapAll(graphHead, "collect", "geometry") + "1,A,B,no,1,1,1,"
	for _, c := range []struct{ name, content, want string }{
		{"zone.toml", "a = [\"\"\"\n#\"\"\", " + repeat("[", 40), "nested more than 32 deep"},
		{"zone.toml", repeat("a.", 40) + "a = 1", "nested more than 32 deep"},
		{"zone.toml", graphZone + repeat("[[disposal]]\nat = 'B'\n", 1000), "1,000 disposal sites"},
		{"zone.toml", "Format = \"2\"\nnew_key = 1\n" + graphZone, "newer Recolha"},
		{"zone.toml", graphZone + "shift = 1e13", "too large"},
		{"zone.toml", graphZone + "vehicles = 100000\nvehicle_cost = 1e12", "overflow"},
		{"streets.csv", graphHead + repeat("x", 17<<20), "row 2: a cell or a feature is longer than 16 MiB"},
		{"streets.csv", graphHead + repeat(",", 3000) + "1,A,B,no,1,1,1", "2,000 columns"},
		{"streets.csv", graphHead + repeat("1\n", 1_000_100), "1,000,000 rows"},
		{"streets.csv", graphHead + "1,A,B,no,1e13,1,1,\n", "too large"},
		{"streets.csv", drawn + `"LINESTRING` + repeat("(", 40) + "1 2,3 4" + repeat(")", 40) + `"`, "nested too deeply"},
		{"map.osm", "<osm><way>" + repeat("<tag/>", 100_002), "100,000 tags"},
		{"map.osm.pbf", packedPBF(t, padding, padding), "unpacks to more than 32 MiB"},
		{"map.osm.pbf", packedPBF(t, string(protowire.AppendBytes([]byte{0x0a}, protowire.AppendString([]byte{0x0a}, repeat("x", 5000))))), "damaged"},
		{"a.geojson", `{"features":[{"properties":{"a":"` + repeat("x", 17<<20) + `"}}]}`, "longer than 16 MiB"},
		{"a.geojson", `{"features":[{"properties":{` + numbered(`"a%d":1,`, 2000) + `"b":1}}]}`, "2,000 fields"},
		{"lines.prj", repeat("A[", 40) + repeat("]", 40), "nested more than 32 deep"},
		{"a.dat", "NAME : " + repeat("x", 2<<20), "longer than 1 MiB"},
		{"plan.json", repeat("[", 40), "nested more than 32 deep"},
		{"plan.json", `{"format":1,"routes":[` + repeat("0,", 2_000_000) + "0]}", "2,000,000 routes, trips and steps"},
		{"plan.json", `{"format":1,"routes":[` + repeat("0,", 1_000_000) + "0]}", "1,000,000 entries in one list"},
	} {
		err := readKind(t, maps.Clone(kinds[c.name]).with(c.name, c.content).write(t), c.name)
		assert.ErrorIs(t, err, schemas.ErrBadInput, c.want)
		assert.ErrorContains(t, err, c.name)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestZonesPastALimitAreRefused(t *testing.T) {
	osm := fixture(t, "tiny.osm")
	for want, town := range map[string]files{
		"with turn rules the limit is 100": {"zone.toml": graphZone + "[turns]\nreverse = 1", "streets.csv": graphHead + numbered("%d,A,B,no,1,1,1,\n", 101)},
		"more than 500,000 tasks":          {"zone.toml": mapZone + "[fleet]\ncapacity = 0.001\n[demand]\nper_metre = 1000", "map.osm": osm},
		"more than 2,000 areas": {
			"zone.toml": mapZone + "[areas]\nfile = 'a.csv'\nkey = 'k'", "map.osm": osm, "a.csv": "k;wkt\n" + numbered("%d;POLYGON((1 1,2 2,1 2))\n", 2001),
		},
		"their sum would overflow": {"zone.toml": graphZone + "[demand]\nfile = 'w.csv'", "streets.csv": triangle, "w.csv": "id,demand\n" + strings.Repeat("1,1e12\n", 200)},
	} {
		assert.Contains(t, town.refusal(t), want)
	}
}
