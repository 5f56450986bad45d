package stages_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

func TestACallersMistakeIsBadInputAndRunsNoJob(t *testing.T) {
	path := testenv.Root("deploy", "example", "ribeira")
	found, byHand := stages.Sources([]string{path}, stages.Overrides{})[0], stages.Source{Name: "ribeira", Path: path}
	_, err := stages.Load(t.Context(), byHand)
	require.ErrorIs(t, err, schemas.ErrBadInput)

	for want, c := range map[string]struct {
		source  stages.Source
		options stages.Options
	}{
		"did not come from stages.Sources": {source: byHand},
		`Improve cannot be "best"`:         {found, stages.Options{Improve: "best"}},
		`Heuristics cannot be "h4"`:        {found, stages.Options{Heuristics: []string{"h1", "h4"}}},
		`Language cannot be "xx"`:          {found, stages.Options{Language: "xx"}},
		"give finite values":               {found, stages.Options{Effort: math.NaN()}},
	} {
		run, err := pipeline.Start(t.Context(), pipeline.Config{Stages: stages.All(), Workers: 1}, t.TempDir())
		require.NoError(t, err)
		stages.Plan(t.Context(), run, []stages.Source{c.source}, c.options)
		summary, err := run.Finish(t.Context())
		require.NoError(t, err)
		assert.Equal(t, schemas.ZoneBadInput, summary.Zones[0].State, want)
		assert.Contains(t, summary.Zones[0].Error, want)
		assert.Zero(t, summary.Jobs, want)
	}
}
