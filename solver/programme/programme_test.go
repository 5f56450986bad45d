package programme_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/programme"
)

var solution = regexp.MustCompile(`(?m)^s mip \d+ \d+ (\w) (\S+)$`)

// solve gives the optimum that glpsol finds, or false if there is none.
func solve(t *testing.T, z *model.Zone) (float64, bool) {
	var text bytes.Buffer
	require.NoError(t, programme.Write(&text, z))
	in, out := filepath.Join(t.TempDir(), "zone.lp"), filepath.Join(t.TempDir(), "solution")
	require.NoError(t, os.WriteFile(in, text.Bytes(), 0o600))
	log, err := exec.CommandContext(t.Context(), testenv.Tool(t, "glpsol"), "--lp", in, "--pcost", "--tmlim", "60", "--write", out).CombinedOutput()
	require.NoError(t, err, "%s", log)
	written, err := os.ReadFile(out)
	require.NoError(t, err)
	found := solution.FindSubmatch(written)
	require.Contains(t, "on", string(found[1]), "neither optimal nor infeasible: %s", log)
	value, err := strconv.ParseFloat(string(found[2]), 64)
	require.NoError(t, err)
	return value, string(found[1]) == "o"
}

func TestGlpsolAgreesWithTheExactSolver(t *testing.T) {
	for seed := range uint64(40) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 3, Thesis: seed%3 == 0, Without: tiny.TurnRules})
		want, complete := tiny.Optimum(z)
		got, solved := solve(t, z)
		require.Equal(t, complete, solved, "seed %d", seed)
		if complete {
			require.InDelta(t, float64(want)/model.Scale, got, 1e-4, "seed %d", seed)
		}
	}
}

func TestZonesWithoutAProgrammeAreRefused(t *testing.T) {
	z := tiny.Zone(1, tiny.Options{Thesis: true})
	z.Fleet.Vehicles = 1e5
	require.ErrorIs(t, programme.Write(io.Discard, z), programme.ErrTooLarge)
	z.Turns.UTurnsOnlyAtDeadEnds = true
	require.ErrorIs(t, programme.Write(io.Discard, z), programme.ErrTurnRules)
	z.Sites = nil
	require.ErrorContains(t, programme.Write(io.Discard, z), "no disposal site")
}
