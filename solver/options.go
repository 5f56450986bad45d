package solver

import (
	"fmt"
	"math"
	"time"
)

// Options say how hard [Solve] works. The zero value asks for the default effort and the cut bound.
type Options struct {
	// Seed chooses the search's random numbers. Without Time, one seed gives one plan.
	Seed uint64
	// Effort is the work of the search, and that of the cut bound, as a multiple of the default. Zero means the
	// default, or no limit if Time is set.
	Effort float64
	// Time is the wall time for the search, and at most as much again for the cut bound. Finding the distances and the
	// first plans comes on top, and a time too short to set up in is overrun. Zero is no limit.
	Time time.Duration
	// Bound chooses how the bound is found. Empty means [Cuts].
	Bound Method
}

// Method is a way to find a bound.
type Method string

// The methods, as the command's flag --bound names them.
const (
	// Cuts is never below Flow, and may take about as long as the search.
	Cuts Method = "cuts"
	// Flow takes a few minimum-cost flows, whatever the effort.
	Flow Method = "flow"
)

func (o Options) validate() error {
	switch {
	case o.Effort < 0 || math.IsNaN(o.Effort) || math.IsInf(o.Effort, 0):
		return fmt.Errorf("the effort is %v, but must be above zero, or zero for the default", o.Effort)
	case o.Time < 0:
		return fmt.Errorf("the time is %v, but must be above zero, or zero for no limit", o.Time)
	case o.Bound != "" && o.Bound != Cuts && o.Bound != Flow:
		return fmt.Errorf("there is no bound called %q; choose %q or %q", o.Bound, Cuts, Flow)
	}
	return nil
}

// budget is what the search, or the cut bound, may spend from when it began.
type budget struct {
	work  float64 // in units of about a nanosecond
	began time.Time
	time  time.Duration
}

// endless stands for no limit on work or time. It is over a century, and leaves room to add to it.
const endless = 1 << 62

// begin starts a budget, given the work of the default effort.
func (o Options) begin(defaultWork float64) budget {
	b := budget{work: defaultWork, began: time.Now(), time: endless}
	if o.Time > 0 {
		b.work, b.time = endless, min(o.Time, endless)
	}
	if o.Effort > 0 {
		b.work = min(o.Effort*defaultWork, endless)
	}
	return b
}

// at is when a share of the time has passed.
func (b budget) at(share float64) time.Time {
	return b.began.Add(time.Duration(share * float64(b.time)))
}
