package schemas_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/recolha/recolha/schemas"
)

const planText = `{"format": 1,
  "zone": "a \"b\", [c]: <d> \\",
  "units": {"time": "s"},
  "cost": {"total": 249.005, "service": 226, "deadhead": 23.005, "turns": 0, "unload": 0, "vehicles": 0},
  "bound": {"value": 247, "method": "flow", "gap": 0.008118, "gap_without_service": null, "optimal": false},
  "waste": {"total": 9007199254740.993, "collected": 9007199254740.993, "left": 0},
  "spread": 0,
  "overlap": 0,
  "routes": [
    {"vehicle": "1", "duration": 249.005, "trips": [
      {"load": 4.5, "unload_at": "5", "steps": [
        {"street": "10", "from": "0", "to": "5", "serve": true, "part": 2},
        {"street": "11", "from": "5", "to": "5", "serve": false, "direction": "backwards"}]},
      {"load": 0, "unload_at": null, "steps": []}]}],
  "unserved": []}
`

func TestAPlanKeepsItsBytesHoweverAnEditorEncodesIt(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(planText)
	require.NoError(t, err)
	for _, saved := range []string{planText, "\ufeff" + planText, wide} {
		plan, err := schemas.ReadPlan([]byte(saved))
		require.NoError(t, err)
		text, err := plan.JSON()
		require.NoError(t, err)
		assert.Equal(t, planText, string(text)) //nolint:testifylint // the layout is under test
	}
}

func TestWhatIsNoPlanIsRefusedWithTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "line 1 is not valid JSON",
		"{\n\"format\": 1,\n}":                  "line 3 is not valid JSON",
		`{"type": "FeatureCollection"}`:         `lacks the key "format"`,
		`{"cost": {"total": "?"}, "format": 2}`: "newer Recolha",
		`{"format": 2, "routes": 7}`:            "newer Recolha",
		`{"format": 1, "routes": [{"vehicle": 1}]}`:    `"routes.vehicle" is a JSON number, but must be text in quotes`,
		`{"format": 1, "routes": [{"duration": "x"}]}`: `"x" is not a number`,
	} {
		_, err := schemas.ReadPlan([]byte(text))
		require.ErrorIs(t, err, schemas.ErrBadInput, text)
		assert.ErrorContains(t, err, want)
	}
}
