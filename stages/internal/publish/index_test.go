package publish_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish"
)

func TestTheIndexListsTroubleFirst(t *testing.T) {
	figures := &schemas.ZoneFigures{Tasks: 1200, PlanFigures: schemas.PlanFigures{
		Units: schemas.PlanUnits{Time: "s"}, Cost: schemas.PlanCost{Total: 3900 * unit}, Bound: &schemas.PlanBound{Gap: new(0.01221)},
	}}
	page, err := publish.Index(schemas.RunSummary{Zones: []schemas.ZoneSummary{
		{Name: "a", State: schemas.ZonePlanned, Plan: "plans/50% #1?", Figures: figures},
		{Name: "b", State: schemas.ZoneIncomplete, Plan: "plans/b", Figures: figures, Warnings: []string{"<img>"}},
		{Name: "c", State: schemas.ZonePending},
		{Name: "d", State: schemas.ZoneFailed, Plan: "javascript:d", Stale: true},
		{Name: "e<img>", State: schemas.ZoneBadInput, Error: "row 3: <img>"},
	}})
	require.NoError(t, err)
	var order []string
	for _, match := range regexp.MustCompile(`<th scope="row">(?:<a [^>]*>)?(\w)`).FindAllStringSubmatch(string(page), -1) {
		order = append(order, match[1])
	}
	assert.Equal(t, []string{"e", "d", "c", "b", "a"}, order)
	for _, want := range []string{`href="./plans/50%25%20%231%3F/map.html"`, "1,200", "1 h 05 min", "1.23%", "row 3: &lt;img&gt;", "an earlier run"} {
		assert.Contains(t, string(page), want)
	}
	assert.NotRegexp(t, `<img|href="javascript`, string(page))
}
