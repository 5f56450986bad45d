package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/recolha/recolha/schemas"
)

func TestADeadlineIsADurationOrTheNextSuchTime(t *testing.T) {
	now := time.Date(2030, 1, 31, 22, 0, 0, 0, time.FixedZone("", 3600))
	for text, want := range map[string]time.Duration{
		"90m": 90 * time.Minute, "23:00": time.Hour, "05:30": 450 * time.Minute, "22:00:10": 10 * time.Second, "2030-01-31T23:00:00Z": 2 * time.Hour,
	} {
		assert.Equal(t, want, must(parseDeadline(text, now)).Sub(now), text)
	}
	for _, text := range []string{"", "0s", "-1h", "25:00", "soon", "9999h", "0001-01-01T00:00:00Z"} {
		_, err := parseDeadline(text, now)
		assert.ErrorIs(t, err, schemas.ErrBadInput, text)
	}
}

func FuzzDeadline(f *testing.F) {
	for _, seed := range []string{"90m", "05:30", "22:00:10", "2030-01-31T23:00:00Z", "9999-12-31T23:59:59-23:59", "2562047h47m", "24:00"} {
		f.Add(seed)
	}
	now := time.Date(2030, 1, 31, 22, 0, 0, 0, time.UTC)
	f.Fuzz(func(t *testing.T, text string) {
		if deadline, err := parseDeadline(text, now); err != nil {
			assert.ErrorIs(t, err, schemas.ErrBadInput)
		} else {
			assert.WithinDuration(t, now, deadline, mostTime)
		}
	})
}
