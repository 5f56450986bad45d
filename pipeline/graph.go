package pipeline

import (
	"context"
	"errors"
	"time"
)

// ErrNotStored is what a job fails with when a [Graph.StoredOnly] view finds no result for it.
var ErrNotStored = errors.New("no result is stored")

// Graph is where one zone's jobs are requested. A graph is written as plain code: it requests jobs, waits for their
// facts and requests more. Since a request is answered from the manifests where it can be, running that code again
// after a crash is all it takes to resume.
type Graph struct {
	ctx        context.Context
	run        *Run
	zone       string
	variant    string
	try        int // zero outside any
	storedOnly bool
	record     *record
}

// Graph starts a zone's graph. Its jobs are withdrawn when the context ends.
func (r *Run) Graph(ctx context.Context, zone string) *Graph {
	return &Graph{ctx: ctx, run: r, zone: zone, record: &record{}}
}

// Branch starts the graph of one of the zones that this graph's jobs have yielded. It inherits those jobs.
func (g *Graph) Branch(zone string) *Graph {
	branch := g.run.Graph(g.ctx, zone)
	branch.record.nodes, _ = g.record.snapshot()
	return branch
}

// Variant is a view whose jobs carry this label in the jobs table. The label is no part of their keys.
func (g *Graph) Variant(label string) *Graph {
	view := *g
	view.variant = label
	return &view
}

// Try is a view for one try at the zone's plan, whose jobs are withdrawn when the context ends. Once it publishes,
// the jobs that served only other tries are superseded: they stay on record, but their tables are not shown.
func (g *Graph) Try(ctx context.Context) *Graph {
	g.record.mutex.Lock()
	defer g.record.mutex.Unlock()
	g.record.tries++
	view := *g
	view.ctx, view.try = ctx, g.record.tries
	return &view
}

// StoredOnly is a view that computes nothing: a job without a stored result fails with [ErrNotStored].
func (g *Graph) StoredOnly() *Graph {
	view := *g
	view.storedOnly = true
	return &view
}

// Workers counts the workers that take a stage's jobs, on all machines. It waits until there is one. The answer
// varies from run to run, so a graph whose jobs depend on it should make it a [Question].
func (g *Graph) Workers(stage string) int {
	lane := g.run.lanes[stage]
	defer g.run.coordinator.Await(lane)()
	for pause := time.Millisecond; ; pause = min(2*pause, 200*time.Millisecond) {
		if count, _ := g.run.roster.Workers(lane); count > 0 || g.storedOnly || g.ctx.Err() != nil {
			return max(1, count)
		}
		time.Sleep(pause)
	}
}
