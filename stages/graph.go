// Package stages declares Recolha's graph of jobs, and takes a night's zones through it: see [Plan]. It also reads a
// user's zones into memory, for the solver or to verify a plan: see [Load].
//
// Each stage has a package under internal, which reads tables, calls the solver and writes tables.
//
//	ingest ─┬─ paths ───────┬─ generate(euler) ───── aggregate(sequential) ── feasibility(h1) ─┬─ improve ×N ──┬─ publish
//	        └─ bound(flow) ─┴─ generate(circuits) ─┬ aggregate(matching) ──── feasibility(h2) ─┼─ bound(cuts) ─┘
//	                                               └ aggregate(seeds) ─────── feasibility(h3) ─┘
package stages

import (
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/aggregate"
	"github.com/recolha/recolha/stages/internal/bound"
	"github.com/recolha/recolha/stages/internal/feasibility"
	"github.com/recolha/recolha/stages/internal/generate"
	"github.com/recolha/recolha/stages/internal/improve"
	"github.com/recolha/recolha/stages/internal/ingest"
	"github.com/recolha/recolha/stages/internal/paths"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stored"
)

// All lists the stages in the order in which workers prefer their jobs: what is nearest to a plan comes first, and
// the long jobs last.
func All() []pipeline.AnyStage {
	return []pipeline.AnyStage{
		publish.Stage, feasibility.Stage, aggregate.Stage, generate.Stage, paths.Stage, ingest.Stage, bound.Stage, improve.Stage,
	}
}

// Index is the page that lists a run's zones, for [pipeline.Config.Index].
func Index(summary schemas.RunSummary) ([]byte, error) { return publish.Index(summary) }

// heuristics gives the thesis's three ways to a first plan.
var heuristics = map[string]struct{ generate, aggregate string }{
	feasibility.H1: {generate.Euler, aggregate.Sequential},
	feasibility.H2: {generate.Circuits, aggregate.Matching},
	feasibility.H3: {generate.Circuits, aggregate.Seeds},
}

// request asks for all of a zone's jobs after ingest, and returns the last. Equal requests are one job.
func (z *zoneRun) request(g *pipeline.Graph, b budget) *pipeline.Node[publish.Facts] {
	problem := z.tables.Named(slices.Concat(stored.ZoneTables, []string{schemas.Streets.Name})...)
	distances := paths.Stage.Request(g, paths.Params{}, z.tables.Named(stored.NetworkTables...)).Outputs()
	flow := bound.Stage.Request(g.Variant(BoundFlow), bound.Params{}, problem)
	bounds := []pipeline.Inputs{flow.Tables(schemas.Bounds)}

	var plans, history []pipeline.Inputs
	for _, name := range z.options.Heuristics {
		h := heuristics[name]
		generated := generate.Stage.Request(g.Variant(h.generate), generate.Params{Variant: h.generate},
			problem, distances, flow.Tables(schemas.Multigraph)).Tables(schemas.Trips)
		aggregated := aggregate.Stage.Request(g.Variant(h.aggregate), z.aggregation(h.aggregate),
			problem, distances, generated).Tables(schemas.Trips)
		feasible := feasibility.Stage.Request(g.Variant(name), feasibility.Params{Variant: name},
			problem, distances, flow.Outputs(), aggregated).Tables(schemas.Trips)
		plans, history = append(plans, feasible), append(history, generated, aggregated)
	}

	if z.options.Bound == BoundCuts && !b.First {
		cuts := bound.Stage.Request(g.Variant(BoundCuts), bound.Params{Cuts: true, Effort: b.Effort, Time: b.BoundTime},
			append(labelled(bound.Plan, plans), z.tables.Named(stored.ZoneTables...), flow.Outputs().As(bound.Flow))...)
		bounds = append(bounds, cuts.Tables(schemas.Bounds))
	}
	if improved := z.improvement(g, b, append(labelled(improve.Start, plans), problem, distances)); improved != nil {
		plans, history = []pipeline.Inputs{improved.Tables(schemas.Trips)}, append(history, plans...)
	}

	return publish.Stage.Request(g, publish.Params{Zone: z.summary.Name, Language: z.options.Language}, slices.Concat(
		[]pipeline.Inputs{z.tables, distances, pipeline.Stored(z.previous...).As(publish.Previous)},
		labelled(publish.Candidate, plans), labelled(publish.Bound, bounds), labelled(publish.History, history),
	)...)
}

// improvement asks for the jobs that improve the heuristics' plans, and returns the last, or nil if there are none.
func (z *zoneRun) improvement(g *pipeline.Graph, b budget, inputs []pipeline.Inputs) *pipeline.Node[improve.Facts] {
	switch {
	case z.options.Improve == ImproveSAM:
		return improve.Stage.Request(g.Variant(ImproveSAM), improve.Params{Method: ImproveSAM}, inputs...)
	case z.options.Improve == ImproveNone || b.First && z.previous == nil:
		return nil
	case z.previous != nil:
		inputs = append(inputs, labelled(improve.Previous, []pipeline.Inputs{pipeline.Stored(z.previous...), z.tables.Named(stored.LabelTables...)})...)
	}
	return improve.Request(g, improve.Options{Tasks: z.tasks, Timed: z.timed, Seed: z.options.Seed, Effort: b.Effort, Time: b.Time, Workers: b.Workers}, inputs...)
}

// aggregation keeps the zone's seed settings out of the keys of the variants that ignore them.
func (z *zoneRun) aggregation(variant string) aggregate.Params {
	if variant != aggregate.Seeds {
		return aggregate.Params{Variant: variant}
	}
	return aggregate.Params{Variant: variant, Shortfall: &z.seeds.Shortfall, Spacing: &z.seeds.Spacing}
}

func labelled(label string, inputs []pipeline.Inputs) []pipeline.Inputs {
	all := make([]pipeline.Inputs, len(inputs))
	for i, in := range inputs {
		all[i] = in.As(label)
	}
	return all
}
