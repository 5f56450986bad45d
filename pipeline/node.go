package pipeline

import (
	"fmt"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/worker"
	"github.com/recolha/recolha/schemas"
)

// node is a requested job. Its other fields are set once done is closed.
type node struct {
	variant string
	try     int
	done    chan struct{}

	manifest *schemas.Manifest // of a job that failed, only the spec and the attempt; nil if it never got that far
	err      error
}

// Node is a job that has been requested, and whose stage reports the facts F.
type Node[F any] struct {
	*node
	facts func(*schemas.Manifest) (F, error)
}

// Request asks for a job, and returns at once. The job is queued when its inputs exist, unless its result does.
// If an input's job fails, so does this one.
func (s Stage[P, F]) Request(g *Graph, params P, inputs ...Inputs) *Node[F] {
	n := &node{variant: g.variant, try: g.try, done: make(chan struct{})}
	g.record.mutex.Lock()
	g.record.nodes = append(g.record.nodes, n)
	g.record.mutex.Unlock()

	inputs = slices.Clone(inputs)
	spec, err := s.Spec(params)
	g.run.tally(func(jobs *schemas.JobCounts) { jobs.Pending++ })
	go func() {
		defer close(n.done)
		if n.err = err; n.err == nil {
			spec.Inputs, n.err = resolve(inputs)
		}
		if n.err == nil {
			n.manifest, n.err = g.obtain(spec)
		}
		g.count(n)
	}()
	return &Node[F]{n, s.Facts}
}

func (g *Graph) obtain(spec schemas.JobSpec) (*schemas.Manifest, error) {
	lane, known := g.run.lanes[spec.Stage]
	if !known {
		return nil, fmt.Errorf("the stage %s is not among the run's stages", spec.Stage)
	}
	key := spec.Key()
	log := worker.JobLog(g.run.log, g.zone, spec.Stage, key)
	ctx := log.WithContext(g.ctx)
	if !g.storedOnly {
		return g.run.coordinator.Obtain(ctx, lane, schemas.JobMessage{Format: schemas.MessageFormat, Spec: spec, Run: g.run.id, Zone: g.zone})
	}
	manifest, err := g.run.archive.Result(ctx, key)
	if manifest == nil && err == nil {
		err = ErrNotStored
	}
	return manifest, err
}

// count tallies a job once, however often the zone asks for it.
func (g *Graph) count(n *node) {
	known := n.manifest == nil
	if !known {
		_, known = g.record.ended.LoadOrStore(n.manifest.Key, true)
	}
	g.run.tally(func(jobs *schemas.JobCounts) {
		jobs.Pending--
		switch {
		case known:
		case n.err != nil:
			jobs.Failed++
		case n.manifest.Attempt.Run == g.run.id:
			jobs.Computed++
		default:
			jobs.Reused++
		}
	})
}

// Wait returns the job's facts once it is done.
func (n *Node[F]) Wait() (facts F, err error) {
	if <-n.done; n.err != nil {
		return facts, n.err
	}
	return n.facts(n.manifest)
}

// Manifest returns the job's manifest once it is done.
func (n *Node[F]) Manifest() (*schemas.Manifest, error) {
	if <-n.done; n.err != nil {
		return nil, n.err
	}
	return n.manifest, nil
}
