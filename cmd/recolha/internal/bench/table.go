package bench

import (
	"fmt"
	"io"
	"slices"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
	"github.com/recolha/recolha/cmd/recolha/internal/text"
)

// WriteTables prints each instance's means over its seeds, then each set's means over its instances.
func WriteTables(w io.Writer, results []Result, best BestKnown) {
	means := slices.Concat(group.By(overSeeds(results), func(r Result) string { return r.instance() })...)
	rows := [][]string{{"instance", "solver", "limit", "runs", "cost", "above best", "bound", "above best", "time", "memory"}}
	for _, m := range means {
		bound := text.Blank
		if m.Bound > 0 {
			bound = fmt.Sprintf("%.1f", m.Bound)
		}
		f := figures([]Result{m}, best)
		rows = append(rows, text.Cells(m.instance(), m.Solver, seconds(m.Limit), m.Seed, fmt.Sprintf("%.1f", m.Cost), f[0], bound, f[1], f[2], f[3]))
	}
	text.Columns(w, "llrrrrrrrr", rows)

	rows = [][]string{{"set", "solver", "limit", "instances", "cost above best", "bound above best", "time", "memory"}}
	for _, set := range group.By(means, func(r Result) Result { return Result{Set: r.Set, Solver: r.Solver, Limit: r.Limit} }) {
		rows = append(rows, append(text.Cells(set[0].Set, set[0].Solver, seconds(set[0].Limit), len(set)), figures(set, best)...))
	}
	fmt.Fprintln(w)
	text.Columns(w, "llrrrrrr", rows)
}

// figures words the mean distances of the cost and the bound from the best known, the mean time and the peak memory.
func figures(means []Result, best BestKnown) []string {
	var costs, bounds []float64
	var time, memory float64
	for _, m := range means {
		time, memory = time+m.Seconds, max(memory, m.Megabytes)
		if known := best[m.instance()]; known > 0 {
			costs = append(costs, above(m.Cost, known))
			if m.Bound > 0 {
				bounds = append(bounds, above(m.Bound, known))
			}
		}
	}
	peak := text.Blank // some systems do not tell
	if memory > 0 {
		peak = fmt.Sprintf("%.0f MB", memory)
	}
	return []string{meanPercent(costs), meanPercent(bounds), fmt.Sprintf("%.2fs", time/float64(len(means))), peak}
}

func above(value, reference float64) float64 { return 100 * (value - reference) / reference }

func seconds(limit float64) string { return fmt.Sprintf("%gs", limit) }

func meanPercent(values []float64) string {
	if len(values) == 0 {
		return text.Blank
	}
	var sum float64
	for _, v := range values {
		sum += v
	}
	return fmt.Sprintf("%+.3f%%", sum/float64(len(values)))
}
