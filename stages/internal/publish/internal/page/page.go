// Package page writes the pages that planners look at: a zone's map, and a run's index. Each is one file that works
// offline.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"strings"
	"sync"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
)

// The folder leaflet holds three files of the npm package leaflet 1.9.4, unchanged.
//
//go:embed assets
var assets embed.FS

func join(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		data, err := assets.ReadFile("assets/" + name)
		if err != nil {
			panic(err) // the assets are part of the binary
		}
		// A browser hashes a script after it has made its line ends alike.
		text.WriteString(strings.ReplaceAll(string(data), "\r\n", "\n") + "\n")
	}
	return text.String()
}

// kit is the fixed part of a page. Its policy lets no script run but this one, and nothing load but the tiles.
type kit struct {
	Policy string
	Style  template.CSS
	Script template.JS
}

func newKit(style, script string) kit {
	digest := sha256.Sum256([]byte(script))
	return kit{
		Policy: "default-src 'none'; style-src 'unsafe-inline'; img-src data: https://tile.openstreetmap.org; " +
			"script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'",
		Style: template.CSS(style), Script: template.JS(script),
	}
}

var (
	panelKit = sync.OnceValue(func() kit {
		return newKit(join("base.css", "panel.css"), join("words.js", "colours.js", "trucks.js", "days.js", "panel.js")+"showPanel();\n")
	})
	mapKit = sync.OnceValue(func() kit {
		leaflet, _, _ := strings.Cut(join("leaflet/leaflet.js"), "//# sourceMappingURL")
		return newKit(join("leaflet/leaflet.css", "base.css", "panel.css", "map.css"), "/*\n"+join("leaflet/LICENSE")+"*/\n"+leaflet+
			join("words.js", "colours.js", "trucks.js", "days.js", "panel.js", "shapes.js", "draw.js", "names.js", "map.js", "player.js")+"showMap();\nshowPanel();\n")
	})
	mapTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("map").Parse(join("map.html"))) })
)

// Stage is what a plan cost as one stage left it.
type Stage struct {
	Name      string           `json:"name"`
	Cost      schemas.Quantity `json:"cost"`
	Published bool             `json:"published,omitempty"`
}

// Map is a zone's page. Without geometry it is the panel alone.
func Map(table *timetable.Timetable, figures schemas.PlanFigures, left []timetable.Left, stages []Stage) ([]byte, error) {
	// Marshal escapes <, > and &, so no text can end the element that holds the data.
	data, err := json.Marshal(newMapData(table, figures, left, stages))
	if err != nil {
		return nil, err
	}
	fixed := panelKit
	if table.Lines != nil {
		fixed = mapKit
	}
	var out bytes.Buffer
	err = mapTemplate().Execute(&out, struct {
		kit
		Zone   string
		HasMap bool
		Data   template.JS
	}{fixed(), table.Zone, table.Lines != nil, template.JS(data)})
	return out.Bytes(), err
}
