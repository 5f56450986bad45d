package improve

import (
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/search"
)

// Options say how hard to search a zone.
type Options struct {
	Tasks int  // the zone's size
	Timed bool // a shift or a balance limits its routes
	Seed  uint64
	// Effort is the work, as a multiple of the default. Zero means the default, or no limit if Time is set.
	Effort float64
	// Time is the wall time for the whole search, shared by so many Workers. Without it the jobs, and so the plan,
	// do not depend on the number of workers.
	Time    time.Duration
	Workers int
}

// Work is counted in units of about a nanosecond.
const (
	// Every job reads the whole zone. So their number must not grow with it, and each needs this much work for each
	// of the zone's tasks.
	mostJobsByEffort = 8
	jobWorkPerTask   = 5e4

	// Plans of different seeds are worth breeding only with this much work on each task in each job.
	seedWorkPerTask = 8e6
	// No job for a seed of its own is worth starting with less work than this.
	seedWork = 2e8

	// endsPerTask is what the jobs before and after the rounds of parts take, to choose and store a plan.
	endsPerTask = 60 * time.Microsecond
)

// schedule gives the parameters that all jobs of a zone's search share.
func schedule(o Options) Params {
	if o.Effort == 0 && o.Time == 0 {
		o.Effort = 1
	}
	o.Tasks, o.Workers = max(1, o.Tasks), max(1, o.Workers)
	p, work, turns := Params{Method: Search, Seed: o.Seed}, o.Effort*search.DefaultWork(o.Tasks), 1
	if o.Effort == 0 {
		p.shareTime(o)
	} else {
		p.shareWork(o, work)
		p.Work = int64(min(1<<62, max(1, work/float64(p.Rounds*p.Jobs))))
		turns = (p.Jobs + o.Workers - 1) / o.Workers
	}
	p.Parts = roundUp(p.Parts, p.Jobs)
	if o.Time > 0 {
		if p.Parts > 1 {
			o.Time -= min(o.Time/2, endsPerTask*time.Duration(o.Tasks))
		}
		p.Time = max(1, o.Time/time.Duration(p.Rounds*turns))
	}
	return p
}

// shareTime gives every worker a job in each round.
func (p *Params) shareTime(o Options) {
	work := float64(o.Time) * float64(o.Workers)
	p.Parts, p.Rounds = search.Workload{Tasks: o.Tasks, Timed: o.Timed, Work: work, Workers: o.Workers}.Division()
	if p.Jobs = min(o.Workers, p.Parts); p.Parts == 1 {
		p.Jobs = int(min(float64(o.Workers), max(1, work/seedWork)))
		if p.Jobs > 1 && float64(o.Time) >= seedWorkPerTask*float64(o.Tasks) {
			p.Rounds = 2
		}
	}
}

// shareWork makes as many jobs as the work is worth, whatever the workers.
func (p *Params) shareWork(o Options, work float64) {
	perTask := work / float64(o.Tasks)
	p.Parts, p.Rounds = search.Workload{Tasks: o.Tasks, Timed: o.Timed, Work: work}.Division()
	if p.Parts > 1 {
		p.Jobs = int(max(1, min(mostJobsByEffort, float64(p.Parts), perTask/float64(p.Rounds)/jobWorkPerTask)))
		return
	}
	if p.Jobs = int(max(1, min(mostJobsByEffort/2, work/seedWork, perTask/seedWorkPerTask))); p.Jobs > 1 {
		p.Rounds = 2
	}
}

// roundUp gives each job equally many parts, unless they all search the whole zone.
func roundUp(parts, jobs int) int {
	if parts == 1 {
		return 1
	}
	return (parts + jobs - 1) / jobs * jobs
}

// Request asks for the jobs of a zone's search, given their inputs (see [Stage]), and returns the last of them.
func Request(g *pipeline.Graph, o Options, inputs ...pipeline.Inputs) *pipeline.Node[Facts] {
	p := schedule(o)
	var results []pipeline.Inputs
	if p.Parts > 1 {
		first := Params{Method: Search, Prepare: true, Rounds: p.Rounds, Parts: p.Parts}
		start := Stage.Request(g.Variant(first.variant()), first, inputs...).Tables(schemas.Trips)
		inputs, results = slices.Concat(inputs, []pipeline.Inputs{start.As(Start)}), []pipeline.Inputs{start.As(reached)}
	}
	for p.Round = range p.Rounds {
		before := slices.Concat(inputs, results)
		results = nil
		for p.Job = range p.Jobs {
			job := Stage.Request(g.Variant(p.variant()), p, before...)
			switch {
			case p.isOnlyJob():
				return job
			case p.Parts == 1 || p.Job == 0:
				results = append(results, job.Tables(schemas.Trips).As(reached))
			}
			if p.Parts > 1 {
				results = append(results, job.Tables(schemas.Pieces).As(improved))
			}
		}
	}
	p.Round, p.Job = p.Rounds, 0
	return Stage.Request(g.Variant(p.variant()), p, slices.Concat(inputs, results)...)
}
