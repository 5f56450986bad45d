//go:build !race

package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/schemas"
)

var picture = flag.Bool("picture", false, "take docs/images/map.png again")

// planForPages runs the command, and returns its output folder.
func planForPages(t testing.TB, wantCode int, args ...string) string {
	t.Helper()
	out := t.TempDir()
	invoke(t, wantCode, append([]string{"run", "--out", out}, args...)...)
	return out
}

func TestPages(t *testing.T) {
	b := newBrowser(t)
	args := []string{testenv.Root("deploy", "example")}
	if !*picture {
		args = append(args, "--effort=0.05", "--bound=flow")
	}
	example := planForPages(t, exitOK, args...)
	plan := publishedPlan(t, example, "centro")

	for name, width := range map[string]int64{"on a desktop": 1280, "on a phone": 390} {
		t.Run("the example "+name, func(t *testing.T) {
			b := &browser{t, b.ctx}
			b.do(chromedp.EmulateViewport(width, 800))
			b.open(example, "index.html")
			assert.Equal(t, 3, b.count("tbody"))
			assert.EqualValues(t, width, b.number("document.documentElement.scrollWidth"))
			b.follow(`a[href$="centro/map.html"]`)
			assert.EqualValues(t, width, b.number("document.documentElement.scrollWidth"))
			exploreMap(b, plan)
		})
	}
	t.Run("awkward names, and waste left", func(t *testing.T) { exploreAwkwardZones(&browser{t, b.ctx}) })
	if *picture {
		b.do(chromedp.EmulateViewport(1360, 752, chromedp.EmulateScale(1.5)))
		b.open(example, "plans", "centro", "map.html")
		require.NoError(t, os.WriteFile(testenv.Root("docs", "images", "map.png"), inBrowser(b, chromedp.CaptureScreenshot()), 0o644))
	}
}

// pixels counts those of the canvas that have a truck's colour.
func (b *browser) pixels(truck int) float64 {
	return b.number(fmt.Sprintf(`(() => {
		const canvas = document.querySelector("canvas"), rgb = parseInt(trucks[%d].colour.slice(1), 16);
		const bytes = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		let n = 0;
		for (let i = 0; i < bytes.length; i += 4) n += (bytes[i] << 16 | bytes[i + 1] << 8 | bytes[i + 2]) === rgb;
		return n;
	})()`, truck))
}

func (b *browser) clickStreet(id string) {
	at := inBrowser(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(`(() => {
		const middle = middleOf(data.streets.ids.indexOf(%q)), box = byID("map").getBoundingClientRect();
		map.setView(unproject(middle.x, middle.y), 18, { animate: false });
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`, id)))
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func exploreMap(b *browser, plan *schemas.Plan) {
	t := b.t
	require.Equal(t, len(plan.Routes), b.count(".truck"))
	assert.Positive(t, b.pixels(0))
	assert.Positive(t, b.pixels(1))
	assert.Contains(t, b.text(".verdict"), "best possible")
	assert.Contains(t, b.text("#stages"), "First plan")
	assert.InDelta(t, plan.Routes[1].Duration.Float(), b.number("trucks[1].duration"), 1e-6)

	b.click(".truck:nth-child(2) .day")
	assert.Equal(t, "Truck 2", b.text("#doing"))
	assert.Zero(t, b.pixels(0))
	assert.Positive(t, b.pixels(1))

	b.click(".chip")
	steps := plan.Routes[1].Trips[0].Steps
	served := ""
	for i := 0; served == ""; i++ {
		b.click("#next")
		assert.Contains(t, b.text("#detail"), fmt.Sprintf("Step %d of %d", i+1, len(steps)+1))
		assert.Equal(t, steps[i].Street, inBrowser(b, chromedp.Evaluate[string]("data.streets.ids[chosen.step.street]")))
		if strings.HasPrefix(b.text("#doing"), "Collect") {
			require.True(t, steps[i].Serve)
			served = steps[i].Street
		}
	}
	b.do(chromedp.KeyEventNode(inBrowser(b, chromedp.Nodes(chromedp.CSS("#slider")))[0], kb.End))
	assert.Contains(t, b.text("#doing"), "Unload")

	b.clickStreet(served)
	assert.Contains(t, b.text(".card"), "Truck 2 collects")
	b.click(".pass")
	assert.Contains(t, b.text("#doing"), "Collect")

	b.follow(".files a")
	assert.Equal(t, len(plan.Routes), b.count("article"))
	assert.EqualValues(t, 1, b.number(`[...document.querySelectorAll("article")].filter((sheet) => sheet.offsetHeight).length`))
	assert.Contains(t, b.text("article:target h1"), "Truck 2")
}

func exploreAwkwardZones(b *browser) {
	const name = `../</script><img src=x onerror="alert('x')">#?%`
	t, folder := b.t, b.t.TempDir()
	cell := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	zone := "streets = 'streets.csv'\ndepot = 'A'\n[[disposal]]\nat = 'A'\n[fleet]\ncapacity = 10\n"
	for path, content := range map[string]string{
		"a/zone.toml": fmt.Sprintf("name = %q\n", name) + zone,
		"a/streets.csv": "id,from,to,oneway,travel,service,demand,name,geometry\n" +
			"1,A,B,no,9,9,1," + cell + `,"LINESTRING (1 1, 1.002 1)"` + "\n2,C,D,no,9,9,1," + cell + `,"LINESTRING (1 1.001, 1.002 1.001)"` + "\n",
		"empty/zone.toml": zone, "empty/streets.csv": "id,from,to,oneway,travel,service,demand,geometry\n1,A,B,no,9,,,\"LINESTRING (1 1, 1.002 1)\"\n",
		"plain/zone.toml": zone, "plain/streets.csv": "id,from,to,oneway,travel,service,demand\n1,A,B,no,9,9,1\n",
		"wrong/zone.toml": zone + "'<img src=x>' = 1\n",
	} {
		require.NoError(t, os.MkdirAll(filepath.Join(folder, filepath.Dir(path)), 0o755))
		require.NoError(t, os.WriteFile(filepath.Join(folder, path), []byte(content), 0o644))
	}
	out := planForPages(t, exitBadInput, folder, "--effort", "0.1")
	b.do(chromedp.EmulateViewport(1280, 800))
	b.open(out, "index.html")
	assert.Contains(t, b.text("tbody:nth-of-type(1)"), "<img src=x>")
	assert.Zero(t, b.count("img"))

	b.follow("tbody:nth-of-type(2) th a")
	assert.Equal(t, name, b.text("h1"))
	assert.Contains(t, b.text(".verdict"), "Waste is left")
	b.click("#left summary")
	b.click("#left .link")
	assert.Equal(t, name, b.text(".card strong"))
	assert.Contains(t, b.text(".card"), "no legal way")
	b.click(".day")
	b.click("#next")
	assert.Contains(t, b.text("#doing"), name)
	assert.Zero(t, b.count("img"))
	b.follow(".files a")
	assert.Equal(t, name, b.text("tr.collect td:nth-child(3)"))

	b.open(out, "plans", "plain", "map.html")
	b.click(".day")
	assert.Zero(t, b.count("#map"))
	assert.Contains(t, b.text(".verdict"), "best possible")

	// The tiles are replaced by a blank picture, so that turning them on asks nothing of their server.
	b.open(out, "plans", "empty", "map.html")
	b.number(`L.TileLayer.prototype.getTileUrl = () => L.Util.emptyImageUrl, 0`)
	assert.Zero(t, b.count(".leaflet-tile"))
	b.click("#tiles")
	assert.Positive(t, b.count(".leaflet-tile"))
}

// BenchmarkLisbonPage reports the size of a city's map, and how long the page takes to open and to draw a truck.
func BenchmarkLisbonPage(b *testing.B) {
	out := planForPages(b, exitOK, testenv.Shared(b, "data", "osm", "lisbon-central.osm.pbf"),
		"--depot=-9.1599484,38.7045114", "--disposal=-9.1157361,38.7267884", "--effort=0.05", "--bound=flow")
	path := filepath.Join(out, "plans", "lisbon-central", "map.html")
	info, err := os.Stat(path)
	require.NoError(b, err)
	page := newBrowser(b)
	page.do(chromedp.EmulateViewport(1440, 900))
	var opening, choosing float64
	for b.Loop() {
		page.open(path)
		opened := page.number("performance.now()")
		page.click(".day")
		opening, choosing = opening+opened, choosing+page.number("performance.now()")-opened
	}
	b.ReportMetric(float64(info.Size())/1e6, "MB")
	b.ReportMetric(opening/float64(b.N), "ms/open")
	b.ReportMetric(choosing/float64(b.N), "ms/choice")
}
