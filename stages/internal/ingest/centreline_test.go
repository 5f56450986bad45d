package ingest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/stages/internal/ingest"
)

func centreLine(properties string, points ...string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"LineString","coordinates":[[%s]]}}`, properties, strings.Join(points, "],["))
}

var (
	linesZone = "streets = \"lines.geojson\"\ndepot = [" + at(1, 1) + "]\n[[disposal]]\nat = [" + at(1, 1) + "]\n"
	// The spur ends 20 cm short of the main street's side, the link shares a vertex with it, and the bridge only crosses it.
	lines = collection(
		centreLine(`"ID":"main","Street":"Rua São Bento","Direction":"0","Speed":50`, at(1, 1), at(3, 1), at(5, 1)),
		centreLine(`"ID":"spur","Direction":"-1"`, at(2, 1.002), at(2, 2)),
		centreLine(`"ID":"link","Direction":null`, at(2, 2.001), at(3, 2), at(3, 1), at(3, 0)),
		centreLine(`"ID":"bridge","Direction":"1"`, at(4, 0), at(4, 2)),
		`{"type":"Feature","properties":{"ID":"void"},"geometry":null}`,
	)
)

func outline(zone ingest.Zone) (streets []string) {
	for _, s := range zone.Labels.Streets {
		streets = append(streets, fmt.Sprintf("%s %s %d>%d %v %.0f m %.0f s %s", s.ID, s.Name, s.FromIndex, s.ToIndex, s.OneWay, s.Length.Float(), s.Travel.Float(), s.Status))
	}
	return streets
}

func TestCentreLinesAreJoinedByGeometry(t *testing.T) {
	zone := files{"zone.toml": linesZone, "lines.geojson": lines}.load(t)
	assert.Equal(t, []string{
		"main Rua São Bento 0>1 false 100 m 9 s collect", "main.2 Rua São Bento 1>2 false 100 m 9 s collect", "main.3 Rua São Bento 2>3 false 200 m 18 s collect",
		"spur  4>1 true 99 m 14 s collect", "link  4>2 false 200 m 29 s collect", "link.2  2>5 false 100 m 14 s collect", "bridge  6>7 true 199 m 29 s unreachable",
	}, outline(zone))
	assert.Equal(t, []string{"bridge unreachable false", "void no-position false"}, omissions(zone))
}

func TestTheZoneFileNamesFieldsAndTheirCodes(t *testing.T) {
	coded := files{"zone.toml": linesZone, "lines.geojson": strings.NewReplacer(`"-1"`, `"up"`, `"1"`, `"shut"`).Replace(lines)}
	assert.Contains(t, coded.refusal(t), `feature 2, column "Direction": "up" is no known direction`)
	coded["lines.geojson"] = strings.NewReplacer("Direction", "Flow", "Speed", "Limit").Replace(coded["lines.geojson"])
	assert.Contains(t, notes(coded.load(t)), "every street is two-way")
	zone := coded.with("zone.toml", linesZone+"[fields]\ndirection = \"flow\"\nbackwards = \"up\"\nneither = [\"shut\"]\nspeed = \"limit\"\nspeed_unit = \"mph\"").load(t)
	assert.Equal(t, "main Rua São Bento 0>1 false 100 m 6 s collect", outline(zone)[0])
	assert.Equal(t, "spur  4>1 true 99 m 14 s collect", outline(zone)[3])
	assert.Contains(t, omissions(zone), "bridge no-access false")
}

func TestAProjectedShapefileGivesTheStreetsOfItsGeoJSON(t *testing.T) {
	folder := files{"lines.geojson": lines}.write(t)
	depot := ingest.Overrides{Depot: at(1, 1)}
	want := outline(load(t, filepath.Join(folder, "lines.geojson"), depot))
	tool(t, folder, "ogr2ogr", "-t_srs", "+proj=utm +zone=32 +datum=WGS84 +units=ft", "-dim", "XYZ", "feet.shp", "lines.geojson")
	tool(t, folder, "ogr2ogr", "-t_srs", "EPSG:3857", "web.geojson", "lines.geojson")
	assert.Equal(t, want, outline(load(t, filepath.Join(folder, "feet.shp"), depot)))
	assert.Equal(t, want, outline(load(t, filepath.Join(folder, "web.geojson"), depot)))

	shapefile := func(extension, content string) files {
		parts := files{"zone.toml": strings.Replace(linesZone, "lines.geojson", "feet.shp", 1)}
		for _, part := range []string{"shp", "dbf", "prj"} {
			data, err := os.ReadFile(filepath.Join(folder, "feet."+part))
			require.NoError(t, err)
			if parts["feet."+part] = string(data); part == extension {
				parts["feet."+part] = strings.Replace(content, "HALF", string(data[:len(data)/2]), 1)
			}
		}
		return parts
	}
	assert.Contains(t, shapefile("shp", "HALF").refusal(t), "feet.shp: the file is cut off")
	assert.Contains(t, shapefile("dbf", "HALF").refusal(t), "feet.dbf: it is cut off")
	assert.Contains(t, shapefile("dbf", "").refusal(t), "feet.dbf: the file is empty")
	assert.Contains(t, shapefile("prj", `PROJCS["x",PROJECTION["Krovak"]]`).refusal(t),
		`feet.prj: cannot read the projection: the projection "Krovak" is not one that Recolha knows; convert the file with: ogr2ogr -t_srs EPSG:4326`)
	unnamed := shapefile("prj", "")
	assert.Contains(t, unnamed.refusal(t), "set crs in the zone file")
	assert.Equal(t, want, outline(unnamed.with("zone.toml", "crs = \"+proj=utm +zone=32 +units=ft\"\n"+unnamed["zone.toml"]).load(t)))
}

func TestBrokenGeoJSONIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		lines[:len(lines)/2]:                       "cut off",
		collection():                               "no features",
		"[1, 2]":                                   "not GeoJSON",
		lines + lines:                              "more follows",
		`{"x":` + strings.Repeat("[", 20_000):      "nested more than 32 deep",
		collection(box("1", 0, 0, 1, 1)):           "feature 1: it is a polygon, where a line is needed",
		collection(centreLine("", "1", "2,2")):     "feature 1: its coordinates are not those of a LineString",
		collection(centreLine("", "1,1", "1e5,2")): "nowhere on Earth",
	} {
		assert.Contains(t, files{"zone.toml": linesZone, "lines.geojson": content}.refusal(t), want)
	}
}

func TestAnOSMnxExportCountsATwoWayStreetOnce(t *testing.T) {
	edges := `u,v,key,oneway,name,highway,maxspeed,length,service,demand
1.0,2.0,0.0,False,"['Rua A, B', 'Rua C']",residential,,100,,7
2.0,1.0,0.0,False,Rua A,residential,,100,,7
2.0,1.0,1.0,False,Rua D,service,,150,alley,
2.0,3.0,0.0,True,Rua E,"['primary', 'trunk']","['50', '60']",200,,3
3.0,2.0,0.0,True,Rua E,primary,,200,,
`
	zone := load(t, filepath.Join(files{"edges.csv": edges}.write(t), "edges.csv"), ingest.Overrides{Depot: "1"})
	assert.Equal(t, []string{
		"1-2-0 Rua A, B 0>1 false 100 m 14 s collect", "2-1-1 Rua D 1>0 false 150 m 36 s no-waste",
		"2-3-0 Rua E 1>2 true 200 m 18 s collect", "3-2-0 Rua E 2>1 true 200 m 16 s no-waste",
	}, outline(zone))
	assert.Equal(t, "10", zone.Problem.Demand().String())
}
