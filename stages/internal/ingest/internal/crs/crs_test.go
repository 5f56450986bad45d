package crs

import (
	"fmt"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
)

// places gives a town in each projected system that has a code here.
var places = map[int]orb.Point{
	3857: {-9.14, 38.71}, 3395: {151.2, -33.9}, 2100: {23.7, 38}, 2154: {7.75, 48.6}, 2157: {-6.3, 53.3}, 2180: {14.5, 53.4}, 2193: {174.8, -36.9},
	2229: {-118.2, 34.1}, 2249: {-71.1, 42.4}, 2263: {-74, 40.7}, 3006: {22.1, 65.6}, 3067: {22.3, 60.5}, 3414: {103.7, 1.37}, 3435: {-87.6, 41.9},
	3763: {-6.76, 41.8}, 3812: {5.6, 50.6}, 26986: {-73.2, 42.4}, 27493: {-9.14, 38.71}, 27700: {1.3, 52.6}, 31256: {16.4, 48.2}, 31287: {11.4, 47.3},
	31370: {3.2, 51.2}, 31467: {9.2, 48.8}, 31468: {11.6, 48.1},
	32629: {-9.14, 38.71}, 32734: {18.4, -33.9}, 25832: {11.6, 48.1}, 26918: {-74, 40.7}, 28356: {151.2, -33.9}, 7855: {145, -37.8}, 31983: {-46.6, -23.6},
}

func output(t *testing.T, stdin, name string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Tool(t, name), arguments...)
	command.Stdin = strings.NewReader(stdin)
	out, err := command.Output()
	require.NoError(t, err)
	return string(out)
}

// project asks cs2cs, which gives the northing first where the EPSG dataset does.
func project(t *testing.T, p orb.Point, system string) (projected orb.Point) {
	_, err := fmt.Sscan(output(t, fmt.Sprintln(p[1], p[0]), "cs2cs", append([]string{"-f", "%.4f", "EPSG:4326", "+to"}, strings.Fields(system)...)...), &projected[0], &projected[1])
	require.NoError(t, err)
	if slices.Contains([]string{"2180", "2193", "3006", "3414", "31256", "31287", "31467", "31468"}, strings.TrimPrefix(system, "EPSG:")) {
		return geo.Swap(projected)
	}
	return projected
}

func assertInverts(t *testing.T, text string, projected, want orb.Point, metres float64) {
	t.Helper()
	system, err := Parse(text)
	if assert.NoError(t, err, text) {
		assert.Less(t, geo.Distance(want, system.LonLat(projected)), metres, text)
	}
}

// tolerance is wider on an older datum, for which PROJ may choose a regional shift or a grid.
func tolerance(code int) float64 {
	if strings.Contains(named[code], "datum") {
		return 4
	}
	return 0.002
}

func TestEveryCodeAgreesWithPROJ(t *testing.T) {
	for code, text := range named {
		assert.True(t, places[code] != orb.Point{} || strings.Contains(text, "longlat") || text == named[3857], "EPSG:%d is not tested", code)
	}
	for _, code := range slices.Sorted(maps.Keys(places)) {
		name := fmt.Sprint("EPSG:", code)
		assertInverts(t, name, project(t, places[code], name), places[code], tolerance(code))
	}
}

func TestEveryDialectOfWellKnownTextAgreesWithPROJ(t *testing.T) {
	for _, code := range []int{3857, 2249, 27700, 31370} {
		name := fmt.Sprint("EPSG:", code)
		projected := project(t, places[code], name)
		for _, dialect := range []string{"WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"} {
			assertInverts(t, output(t, "", "projinfo", "-q", "-o", dialect, name), projected, places[code], tolerance(code))
		}
	}
}

func TestPROJStringsAgreeWithPROJ(t *testing.T) {
	for text, place := range map[string]orb.Point{
		"+proj=lcc +lat_1=-36 +lat_2=-38 +lat_0=-37 +lon_0=145 +x_0=2500000 +y_0=2500000 +ellps=GRS80 +units=ft":                   {144, -38.2},
		"+proj=lcc +lat_1=18 +lat_0=18 +lon_0=-77 +k_0=0.9999 +x_0=750000 +y_0=650000 +datum=WGS84":                                {-76.8, 18},
		"+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489 +no_defs": {-0.1, 51.5},
		"+proj=merc +lat_ts=41 +lon_0=100 +datum=WGS84":                                                                            {103, 40},
	} {
		assertInverts(t, text, project(t, place, text+" +type=crs"), place, 0.01)
	}
}

func TestWhatIsNotKnownIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"EPSG:28992": `code "28992"`, "+proj=sterea": `projection "sterea"`, "+proj=tmerc +pm=paris": `option "+pm"`, "+proj=tmerc +ellps=intl": "+towgs84",
		"+proj=lcc": "describe no projection", "+proj=utm": "+zone", `PROJCS["a",`: "cut off", `LOCAL_CS["site"]`: "no datum",
		`GEOGCS["a",DATUM["D_North_American_1927",SPHEROID["c",6378206.4,294.98]]]`: `datum "D_North_American_1927"`,
	} {
		_, err := Parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzProjection(f *testing.F) {
	for _, seed := range []string{
		"EPSG:3763", named[31370], "+proj=utm +zone=3 +south +towgs84=1,2,3 +a=6378137 +rf=298",
		`PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6378137,298],TOWGS84[1,2,3]],PRIMEM["e",0]],PROJECTION["Mercator"],PARAMETER["False_Easting",1],UNIT["m",1]]`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if system, err := Parse(text); err == nil && system != nil {
			lon := system(orb.Point{1, 2})[0]
			assert.True(t, math.IsNaN(lon) || math.Abs(lon) <= 180)
		}
	})
}
