package bench

import "github.com/recolha/recolha/cmd/recolha/internal/group"

// The solvers of a [Result].
const (
	ours = "recolha"
	peer = "hgs-carp"
)

// Result is one run. Seconds and Megabytes are those of its whole process.
type Result struct {
	Set, Name, Solver  string
	Limit, Seed        float64 // the limit is in seconds
	Cost, Bound        float64 // the peer has no bound
	Seconds, Megabytes float64
}

func (r *Result) instance() string { return r.Set + "/" + r.Name }

// overSeeds gives one result for each instance, solver and limit: the mean of its runs, with their greatest memory.
// Its Seed counts them.
func overSeeds(results []Result) []Result {
	var means []Result
	for _, runs := range group.By(results, func(r Result) Result { return Result{Set: r.Set, Name: r.Name, Solver: r.Solver, Limit: r.Limit} }) {
		m := runs[0]
		for _, r := range runs[1:] {
			m.Cost, m.Bound, m.Seconds, m.Megabytes = m.Cost+r.Cost, m.Bound+r.Bound, m.Seconds+r.Seconds, max(m.Megabytes, r.Megabytes)
		}
		m.Seed = float64(len(runs))
		m.Cost, m.Bound, m.Seconds = m.Cost/m.Seed, m.Bound/m.Seed, m.Seconds/m.Seed
		means = append(means, m)
	}
	return means
}
