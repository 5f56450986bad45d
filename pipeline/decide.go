package pipeline

import (
	"encoding/json"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Question is something that a graph depends on and that varies between runs, such as the number of workers or the
// time left. Its first answer is stored as a decision, so that a rerun asks for the same jobs.
type Question[Answer any] struct {
	Name   string
	Params any // travel as JSON
	Inputs []Inputs
}

// Decide gives the stored decision or, if there is none, stores and gives the function's answer.
func (q Question[Answer]) Decide(g *Graph, answer func() Answer) (decision Answer, err error) {
	key, err := q.key(g)
	if err != nil {
		return decision, err
	}
	in := g.run.archive
	if err = in.ReadDecision(g.ctx, key, &decision); !archive.IsLost(err) {
		return decision, err
	}
	if g.storedOnly {
		return decision, ErrNotStored
	}
	fresh := answer()
	if err := g.ctx.Err(); err != nil { // the answer may have been cut short
		return fresh, err
	}
	if err := in.WriteDecision(g.ctx, key, fresh); err != nil {
		return fresh, err
	}
	var first Answer // an equal zone may have answered meanwhile
	err = in.ReadDecision(g.ctx, key, &first)
	return first, err
}

// Forget removes the decision, so that the question is answered afresh.
func (q Question[Answer]) Forget(g *Graph) error {
	key, err := q.key(g)
	if err != nil {
		return err
	}
	return g.run.archive.DeleteDecision(g.ctx, key)
}

// key also notes that the zone needs the decision.
func (q Question[Answer]) key(g *Graph) (schemas.Digest, error) {
	params, err := json.Marshal(q.Params)
	if err != nil {
		return "", err
	}
	sets, err := resolve(q.Inputs)
	if err != nil {
		return "", err
	}
	key := schemas.JobSpec{Stage: q.Name, Params: params, Inputs: sets}.Key()
	g.record.mutex.Lock()
	defer g.record.mutex.Unlock()
	g.record.decisions = append(g.record.decisions, key)
	return key, nil
}
