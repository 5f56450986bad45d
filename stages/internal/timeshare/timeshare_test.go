package timeshare

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

// night plays the claims through on a simulated clock. Each search uses the given part of its share.
func night(t *testing.T, claims []Claim, workers int, length time.Duration, uses func(i int) float64) []Share {
	t.Helper()
	shares := make([]Share, len(claims))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), length)
		defer cancel()
		s := New(claims, func() int { return workers })
		var searches sync.WaitGroup
		for i, claim := range claims {
			share, release := s.Next(ctx)
			shares[i] = share
			searches.Go(func() {
				defer release()
				if share.Time > 0 {
					time.Sleep(time.Duration(uses(i)*float64(share.Time)) + claim.Overhead)
					assert.NoError(t, ctx.Err(), "search %d ends after the deadline", i)
				}
			})
		}
		searches.Wait()
	})
	return shares
}

func whole(int) float64 { return 1 }

func work(s Share) float64 { return float64(s.Workers) * s.Time.Hours() }

func TestTimeIsSharedByNeed(t *testing.T) {
	shares := night(t, []Claim{{Need: 4}, {Need: 2}, {Need: 1}, {Need: 1}}, 4, 2*time.Hour, whole)
	for i, want := range []float64{4, 2, 1, 1} {
		assert.InEpsilon(t, want, work(shares[i]), 0.1)
	}
}

func TestTimeThatOneSearchLeavesGoesToTheNext(t *testing.T) {
	shares := night(t, []Claim{{Need: 1}, {Need: 1}}, 1, time.Hour, func(i int) float64 { return float64(i) })
	assert.Greater(t, work(shares[1]), 0.9)
}

func TestNoSearchExceedsItsOwnLimit(t *testing.T) {
	assert.Equal(t, []Share{{time.Minute, 3}}, night(t, []Claim{{Need: 1, Most: time.Minute}}, 3, time.Hour, whole))
}

func TestWhenTimeIsTooShortTheNeediestAreSearched(t *testing.T) {
	shares := night(t, slices.Repeat([]Claim{{Need: 1, Overhead: time.Second}}, 9), 2, 2500*time.Millisecond, whole)
	assert.Equal(t, 4, slices.Index(shares, Share{}))
}

func TestRandomNightsEndOnTimeAndWasteLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		workers, claims := 1+random.IntN(16), make([]Claim, 100)
		for i := range claims {
			claims[i] = Claim{Need: (1 + random.Float64()) / float64(i+1), Overhead: time.Duration(random.IntN(2000)) * time.Millisecond}
		}
		used := 0.0
		for _, share := range night(t, claims, workers, time.Hour, whole) {
			assert.Positive(t, share.Time)
			used += work(share)
		}
		assert.Greater(t, used, 0.9*float64(workers))
	}
}
