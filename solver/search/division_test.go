package search

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoPartOutgrowsItsMatrix(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		w := Workload{Tasks: 1 + r.IntN(1<<r.IntN(20)), Timed: r.IntN(2) == 0, Workers: r.IntN(65)}
		w.Work = DefaultWork(w.Tasks) * float64(int(1)<<r.IntN(20)) / 1000
		parts, rounds := w.Division()
		require.LessOrEqual(t, w.Tasks, parts*largestMatrix, "%+v", w)
		require.GreaterOrEqual(t, w.Tasks, (parts-1)*smallestPart, "%+v", w)
		require.Equal(t, parts == 1, rounds == 1, "only a second round mends the parts' borders: %+v", w)
	}
}

func TestOnlyZonesWithoutShiftsAreCutForIdleWorkers(t *testing.T) {
	w := Workload{Tasks: 2500, Work: DefaultWork(2500), Workers: 2}
	parts, _ := w.Division()
	assert.Equal(t, 2, parts)
	w.Timed = true
	parts, _ = w.Division()
	assert.Equal(t, 1, parts)
}
