package publish_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/geojson"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

func (p published) names() (names []string) {
	for _, output := range p.out.Manifest.Outputs {
		names = append(names, output.Name)
	}
	return names
}

func TestGeometryFollowsTheTruck(t *testing.T) {
	f := village(t)
	p := f.publish(f.twoTrucks())
	routes, err := geojson.UnmarshalFeatureCollection(p.file("routes.geojson"))
	require.NoError(t, err)
	rows := stagetest.Rows(f.bench, p.out, schemas.Steps)
	require.Len(t, routes.Features, len(rows))
	at := orb.Point{-9, 38}
	for i, feature := range routes.Features {
		line := feature.Geometry.(orb.LineString)
		assert.Equal(t, at, line[0])
		assert.Equal(t, wkb.MustMarshal(line), rows[i].Geometry)
		assert.Equal(t, []any{rows[i].Vehicle, float64(rows[i].Seq), rows[i].Serve},
			[]any{feature.Properties["vehicle"], feature.Properties["seq"], feature.Properties["serve"]})
		at = line[len(line)-1]
	}
}

func TestAZoneWithoutGeometryGetsNoMapFiles(t *testing.T) {
	f := village(t)
	f.labels = stagetest.PlainLabels(f.zone)
	p := f.publish(f.twoTrucks())
	assert.ElementsMatch(t, []string{"plan.json", "map.html", "sheets.html", "trucks/truck-1.csv", "trucks/truck-2.csv", "steps"}, p.names())
	assert.NotContains(t, string(p.file("map.html")), "leaflet")
	assert.Contains(t, string(p.file("trucks/truck-1.csv")), "2,1,,Street 5,Junction 4,Collect,Both,,120.5,200,5")
}

func TestASheetJoinsThePiecesOfAStreetAndNamesEachTurn(t *testing.T) {
	f := village(t)
	f.labels.Tasks[1].Kerb = schemas.RightKerb
	assert.Equal(t, "\ufeff"+`No.,Trip,Turn,Street,As far as,Action,Kerb,Distance (m),Elapsed,Load (kg),Street ids
1,1,Start,South,Lane,Collect,Both,100,0:01:00,100,1
2,1,Straight on,Lane,,Collect,Both,200,0:03:01,300,5 6
3,1,U-turn,Lane,East,Drive,,200,0:03:21,300,6 5
4,1,Right,East,Disposal site,Collect,Right,100,0:04:21,400,2
5,1,,Disposal site,,Unload,,,0:14:21,400,
6,2,Start,North,West,Drive,,100,0:14:31,0,3
7,2,Left,West,Depot,Drive,,100,0:14:41,0,4
8,2,,Depot,,Finish,,,0:14:41,0,
`, strings.ReplaceAll(string(f.publish(f.twoTrucks()).file("trucks/truck-1.csv")), "\r", ""))
}

func TestTheKerbIsTheOneThatTheDriverSees(t *testing.T) {
	f := village(t)
	f.labels.Tasks[5].Directions, f.labels.Tasks[5].Kerb = schemas.Backwards, schemas.LeftKerb
	assert.Contains(t, string(f.publish(f.twoTrucks()).file("trucks/truck-1.csv")), "U-turn,Lane,,Collect,Right,")
}

func TestSheetsInPortuguese(t *testing.T) {
	f := village(t)
	f.labels.Tasks[0].Demand = 99500
	f.params.Language = "pt"
	p := f.publish(f.twoTrucks())
	assert.Contains(t, string(p.file("trucks/truck-1.csv")), "1;1;Partida;South;Lane;Recolher;Ambos;100;0:01:00;99,5;1\r\n")
	assert.Contains(t, string(p.file("sheets.html")), "Regresso à garagem")

	f.params.Language = "fr"
	_, _, err := f.try(f.candidate("h1", f.twoTrucks()))
	assert.ErrorIs(t, err, schemas.ErrBadInput)
}

var awkwardNames = []string{`</script><img src=x onerror=alert(1)>`, `=1+1`, ` @SUM(A1);-2,+3`, "O'Neill \"&\" ]]>\x01", `../../x`, `<!--<script>`}

func awkwardVillage(t *testing.T) published {
	f := village(t)
	for i, name := range awkwardNames {
		f.labels.Streets[i].Name = name
	}
	f.params.Zone, f.labels.Sites[0].Name, f.labels.Fleet.AmountUnit = "../"+awkwardNames[0], awkwardNames[3], "<img>"
	return f.publish(f.twoTrucks())
}

func TestNamesStayText(t *testing.T) {
	p := awkwardVillage(t)
	for _, name := range p.names() {
		assert.Regexp(t, `^(trucks/truck-\d\.)?[a-z]+(\.[a-z]+)?$`, name)
	}
	for _, page := range []string{"map.html", "sheets.html"} {
		assert.NotRegexp(t, `<img|<!--<`, string(p.file(page)), page)
	}
	for _, separator := range ",;" {
		reader := csv.NewReader(bytes.NewReader(p.file("trucks/truck-1.csv")))
		reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = separator, true, -1
		rows, err := reader.ReadAll()
		require.NoError(t, err)
		for _, row := range rows {
			for _, cell := range row {
				assert.NotRegexp(t, `^\s*[-=+@]`, cell)
			}
		}
	}
	var gpx struct {
		Name string `xml:"trk>name"`
	}
	require.NoError(t, xml.Unmarshal(p.file("trucks/truck-1.gpx"), &gpx))
	assert.Equal(t, "Truck 1 · "+p.params.Zone, gpx.Name)
	assert.Equal(t, p.params.Zone, p.plan.Zone)
}

func TestGDALReadsTheGeoJSONAndTheGPX(t *testing.T) {
	ogr2ogr := testenv.Tool(t, "ogr2ogr")
	p := awkwardVillage(t)
	read := func(name string, layer ...string) []*geojson.Feature {
		path := filepath.Join(t.TempDir(), filepath.Base(name))
		require.NoError(t, os.WriteFile(path, p.file(name), 0o600))
		var complaints bytes.Buffer
		cmd := exec.CommandContext(t.Context(), ogr2ogr, append([]string{"-f", "GeoJSON", "/vsistdout/", path}, layer...)...)
		cmd.Stderr = &complaints
		text, err := cmd.Output()
		require.NoError(t, err)
		require.Empty(t, complaints.String())
		var all geojson.FeatureCollection
		require.NoError(t, json.Unmarshal(text, &all))
		return all.Features
	}
	steps := read("routes.geojson")
	require.Len(t, steps, 16)
	assert.Equal(t, awkwardNames[0], steps[0].Properties["name"])

	tracks := read("trucks/truck-1.gpx", "tracks")
	require.Len(t, tracks, 1)
	assert.Equal(t, orb.MultiLineString{
		{{-9, 38}, {-8.999, 38}, {-8.998, 38}, {-8.9971234, 38}, {-8.998, 38}, {-8.999, 38}, {-8.999, 38.001}},
		{{-8.999, 38.001}, {-9, 38.001}, {-9, 38}},
	}, tracks[0].Geometry)
	assert.Len(t, read("trucks/truck-1.gpx", "waypoints"), 2)
}

func TestNothingToCollectIsAnEmptyOptimalPlan(t *testing.T) {
	f := village(t)
	f.labels.Tasks = nil
	p := f.publish(model.Plan{})
	assert.Contains(t, string(p.file(schemas.PlanFile)), `"routes": [],`)
	assert.True(t, p.plan.Bound.Optimal)
	assert.JSONEq(t, `{"type": "FeatureCollection", "features": []}`, string(p.file("routes.geojson")))
}
