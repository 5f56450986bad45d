// Package timeshare shares the workers' time before a deadline among zones, in proportion to their need.
//
// Each share is worked out when its zone's turn comes, from the time and the workers that there are then. So what one
// search leaves unused, or a worker that joins, goes to those that follow.
package timeshare

import (
	"context"
	"math"
	"sync"
	"time"
)

// shortest is the least search that is worth its overhead.
const shortest = 20 * time.Millisecond

// Claim is a zone's call on the time.
type Claim struct {
	Need     float64       // above zero
	Overhead time.Duration // what a search costs beside searching
	Most     time.Duration // zero: no limit
}

// Share is what a zone gets: so many workers, for so long. The zero value is nothing.
type Share struct {
	Time    time.Duration
	Workers int
}

// Sharer hands out shares, in the order of the claims. The neediest should come first.
type Sharer struct {
	claims  []Claim // still waiting
	need    float64 // of those
	workers func() int
	freed   chan struct{}

	mutex   sync.Mutex
	running map[*Share]time.Time // when each should end
}

// New makes a sharer. It calls workers, which must give at least one, before each share.
func New(claims []Claim, workers func() int) *Sharer {
	s := &Sharer{claims: claims, workers: workers, freed: make(chan struct{}, 1), running: map[*Share]time.Time{}}
	for _, claim := range claims {
		s.need += claim.Need
	}
	return s
}

// Next waits for an idle worker, and gives the next claim its share of the time until the context's deadline. The
// share's workers are taken until release is called.
func (s *Sharer) Next(ctx context.Context) (share Share, release func()) {
	claim := s.claims[0]
	defer func() { s.claims, s.need = s.claims[1:], s.need-claim.Need }()
	deadline, _ := ctx.Deadline()
	for ctx.Err() == nil {
		workers := s.workers()
		end := deadline.Add(-time.Until(deadline) / 20) // a twentieth is kept for a search that overruns
		if idle, pool := s.spare(workers, end); idle > 0 {
			share = divide(claim, time.Duration(float64(pool)*min(1, claim.Need/s.need)), idle, time.Until(end))
			break
		}
		select {
		case <-s.freed:
		case <-time.After(time.Second):
		case <-ctx.Done():
		}
	}
	return share, s.hold(share, time.Now().Add(share.Time+claim.Overhead))
}

// spare counts the idle workers, and all workers' time before the deadline that is not yet promised.
func (s *Sharer) spare(workers int, deadline time.Time) (idle int, pool time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	idle, pool = workers, time.Duration(workers)*time.Until(deadline)
	for share, end := range s.running {
		idle -= share.Workers
		pool -= time.Duration(share.Workers) * max(0, time.Until(end))
	}
	return idle, pool
}

// divide spreads a zone's worker time over as few workers as can use it up, since one search gains more from time
// than from company. Where time is too short for all, the first get the shortest search and the last get none.
func divide(claim Claim, due time.Duration, idle int, left time.Duration) Share {
	span := left - claim.Overhead
	if span < shortest {
		return Share{}
	}
	if claim.Most > 0 {
		span = min(span, claim.Most)
	}
	workers := min(max(1, int(math.Round(float64(due)/float64(span+claim.Overhead)))), idle)
	each := min(max(due/time.Duration(workers)-claim.Overhead, shortest), span)
	return Share{max(each.Truncate(time.Millisecond), time.Millisecond), workers}
}

func (s *Sharer) hold(share Share, until time.Time) (release func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.running[&share] = until
	return func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.running, &share)
		select {
		case s.freed <- struct{}{}:
		default:
		}
	}
}
