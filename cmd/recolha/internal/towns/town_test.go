package towns_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/cmd/recolha/internal/towns"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages"
)

func TestEveryStreetOfATownCanBeServed(t *testing.T) {
	for _, size := range []int{towns.Smallest, 9, 20, 50, 120, 400, 2500} {
		for seed := range uint64(min(8, 5000/size)) {
			made, folder := towns.New(seed, size), t.TempDir()
			streets, err := made.Streets()
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(filepath.Join(folder, "streets.csv"), streets, 0o644))
			require.NoError(t, os.WriteFile(filepath.Join(folder, "zone.toml"), made.ZoneFile(), 0o644))
			zones, err := stages.Load(t.Context(), stages.Sources([]string{folder}, stages.Overrides{})[0])
			require.NoError(t, err)

			zone := zones[0]
			assert.Empty(t, zone.Omissions, "size %d, seed %d", size, seed)
			assert.InDelta(t, size, zone.Problem.Junctions, 5+float64(size)/10)
			assert.NotEmpty(t, zone.Streets[0].Geometry)
			assert.Equal(t, size > towns.Smallest, slices.ContainsFunc(zone.Problem.Streets, func(s model.Street) bool { return s.OneWay }))
		}
	}
}

func TestASeedGivesOneTown(t *testing.T) {
	streets := func(seed uint64) []byte {
		text, err := towns.New(seed, 500).Streets()
		require.NoError(t, err)
		return text
	}
	first := streets(1)
	assert.Equal(t, first, streets(1))
	assert.NotEqual(t, first, streets(2))
}
