package main

import (
	"time"

	"github.com/spf13/pflag"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

// planning holds the flags that choose how zones are planned.
type planning struct {
	chosen stages.Options
}

// These limits keep sums of work and of time far from overflow.
const (
	mostEffort = 1e6
	mostTime   = 30 * 24 * time.Hour
)

func (p *planning) addFlags(flags *pflag.FlagSet) {
	o := &p.chosen
	flags.Float64Var(&o.Effort, "effort", 1, "search `N` times as hard as by default; one seed gives one plan, on any number of workers")
	flags.DurationVar(&o.Time, "time", 0, "search each zone for this `time` instead, such as 10s")
	flags.StringVar(&o.Schedule, "deadline", "", "plan every zone, then search until this `time`: a clock time such as 05:30, or a duration")
	flags.BoolVar(&o.Previous, "previous", false, "start from the last published plan, and keep streets with their trucks unless a change pays")
	flags.Uint64Var(&o.Seed, "seed", 1, "the seed `N` of the search")
	addChoices(flags, &o.Heuristics, "heuristics", "the thesis's `heuristics` that build the first plans", "h1", "h2", "h3")
	addImproveFlag(flags, &o.Improve)
	addBoundFlag(flags, &o.Bound, stages.BoundCuts)
	addChoice(flags, &o.Language, "language", "en", "the language of the drivers' sheets", "en", "pt")
}

func addImproveFlag(flags *pflag.FlagSet, chosen *string) {
	addChoice(flags, chosen, "improve", stages.ImproveSearch, "how to improve the first plans", stages.ImproveNone, stages.ImproveSAM, stages.ImproveSearch)
}

func addBoundFlag(flags *pflag.FlagSet, chosen *string, byDefault string) {
	addChoice(flags, chosen, "bound", byDefault, "the lower bound", stages.BoundFlow, stages.BoundCuts)
}

// options checks the flags.
func (p *planning) options(flags *pflag.FlagSet, now time.Time) (o stages.Options, err error) {
	o, given := p.chosen, flags.Changed
	switch {
	case given("effort") && given("time"):
		return o, schemas.BadInput("--effort and --time both say how long to search; give one of them")
	case !(o.Effort > 0) || o.Effort > mostEffort: // written to catch NaN too
		return o, schemas.BadInput("--effort is %v; give a number above 0 and up to %.0f, or --improve none", o.Effort, mostEffort)
	case given("time") && (o.Time <= 0 || o.Time > mostTime):
		return o, schemas.BadInput("--time is %v; give a time above 0 and up to 30 days, such as 10s", o.Time)
	case o.Previous && o.Improve != stages.ImproveSearch:
		return o, schemas.BadInput("--previous needs the search; leave out --improve %s", o.Improve)
	}
	if !given("effort") {
		o.Effort = 0 // so that it sets no limit beside a time or a deadline
	}
	if given("deadline") {
		o.Deadline, err = parseDeadline(o.Schedule, now)
	}
	return o, err
}

// parseDeadline reads a duration, a date and time, or a time of day, which means the next one on the local clock.
func parseDeadline(text string, now time.Time) (time.Time, error) {
	if span, err := time.ParseDuration(text); err == nil && span > 0 && span <= mostTime {
		return now.Add(span), nil
	}
	if moment, err := time.Parse(time.RFC3339, text); err == nil && moment.Sub(now).Abs() <= mostTime {
		return moment, nil
	}
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if clock, err := time.Parse(layout, text); err == nil {
			on := func(day int) time.Time {
				return time.Date(now.Year(), now.Month(), day, clock.Hour(), clock.Minute(), clock.Second(), 0, now.Location())
			}
			if today := on(now.Day()); today.After(now) {
				return today, nil
			}
			return on(now.Day() + 1), nil
		}
	}
	return time.Time{}, schemas.BadInput("--deadline cannot be %q; give a clock time such as 05:30, a duration such as 2h, "+
		"or a date and time such as 2030-01-31T05:30:00Z, within 30 days", text)
}
