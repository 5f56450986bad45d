package page

import (
	"bytes"
	"cmp"
	"fmt"
	"html/template"
	"math"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish/internal/sheet"
)

var indexTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("index").Parse(join("index.html"))) })

// standing is how a zone fared, worst first.
type standing int

const (
	failed standing = iota
	stale
	unfinished
	incomplete
	complete
)

type zoneRow struct {
	schemas.ZoneSummary
	standing                standing
	Status, Tone, Folder    string
	Tasks, Cost, Gap, Waste string
}

type tally struct {
	Zones       int
	Label, Tone string
}

// Index is a run's page. It needs no script.
func Index(run schemas.RunSummary) ([]byte, error) {
	rows := make([]zoneRow, len(run.Zones))
	tallies := []tally{
		failed: {0, "without a plan", "bad"}, stale: {0, "stale", "bad"}, unfinished: {0, "unfinished", "warning"},
		incomplete: {0, "with waste left", "warning"}, complete: {0, "complete", "good"},
	}
	for i, zone := range run.Zones {
		rows[i] = newZoneRow(zone)
		tallies[rows[i].standing].Zones++
		rows[i].Tone = tallies[rows[i].standing].Tone
	}
	slices.SortStableFunc(rows, func(a, b zoneRow) int {
		return cmp.Or(cmp.Compare(a.standing, b.standing), cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)))
	})
	var out bytes.Buffer
	err := indexTemplate().Execute(&out, map[string]any{
		"Style": template.CSS(join("base.css", "index.css")), "Run": run, "Rows": rows, "Tallies": tallies,
		"Started": run.Started.UTC().Format("2 January 2006, 15:04 MST"),
		"Took":    time.Duration(run.Seconds * float64(time.Second)).Round(100 * time.Millisecond),
	})
	return out.Bytes(), err
}

func newZoneRow(zone schemas.ZoneSummary) zoneRow {
	row := zoneRow{ZoneSummary: zone}
	switch {
	case zone.Stale:
		row.standing, row.Status = stale, "Stale plan"
	case zone.State == schemas.ZonePlanned:
		row.standing, row.Status = complete, "Complete"
	case zone.State == schemas.ZoneIncomplete:
		row.standing, row.Status = incomplete, "Waste left"
	case zone.State == schemas.ZonePending:
		row.standing, row.Status = unfinished, "Unfinished"
	case zone.State == schemas.ZoneBadInput:
		row.Status = "Bad input"
	default:
		row.Status = "Failed"
	}
	if zone.Plan != "" {
		row.Folder = "./" + (&url.URL{Path: zone.Plan}).EscapedPath()
	}
	if f := zone.Figures; f != nil {
		row.addFigures(f)
	}
	return row
}

func (row *zoneRow) addFigures(f *schemas.ZoneFigures) {
	number := sheet.Languages["en"].Rounded
	row.Tasks, row.Cost = number(schemas.Quantity(f.Tasks)*1000), number(f.Cost.Total)
	if minutes := int(math.Round(f.Cost.Total.Float() / 60)); f.Units.Time == schemas.Second {
		row.Cost = fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
	}
	if f.Waste.Left > 0 {
		row.Waste = strings.TrimSpace(number(f.Waste.Left) + " " + f.Units.Amount)
	}
	switch bound := f.Bound; {
	case bound != nil && bound.Optimal:
		row.Gap = "optimal"
	case bound != nil && bound.Gap != nil:
		millionths := max(1, math.Round(1e6**bound.Gap))
		row.Gap = fmt.Sprintf("%.2f%%", math.Ceil(millionths/100)/100) // up, to claim no more than is proved
	}
}
