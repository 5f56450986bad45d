package pipeline

import (
	"fmt"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Inputs are tables or files for a job to read, which need not exist yet. The zero value is no input at all.
type Inputs struct {
	label string
	from  *node // nil for artifacts that are stored already
	zone  string
	names []string // nil for all of the job's outputs

	stored []schemas.Artifact
}

// Stored makes inputs of artifacts that the run has stored: see [Run.AddFile].
func Stored(artifacts ...schemas.Artifact) Inputs { return Inputs{stored: artifacts} }

// Outputs are all that the job writes.
func (n *Node[F]) Outputs() Inputs { return Inputs{from: n.node} }

// Tables are some of the tables that the job writes.
func (n *Node[F]) Tables(tables ...schemas.AnyTable) Inputs { return n.Outputs().Tables(tables...) }

// Named narrows a job's outputs to the tables or files with these names.
func (in Inputs) Named(names ...string) Inputs {
	in.names = names
	return in
}

// Tables narrows a job's outputs. A job should read no more than it needs, since all that it reads is in its key.
func (in Inputs) Tables(tables ...schemas.AnyTable) Inputs {
	in.names = make([]string, len(tables))
	for i, table := range tables {
		in.names[i] = table.Describe().Name
	}
	return in
}

// Zone adds one zone's outputs to those that all the job's zones share: see [Job.Zone].
func (in Inputs) Zone(name string) Inputs {
	in.zone = name
	return in
}

// As labels the inputs: see [Job.In] and [Job.Each].
func (in Inputs) As(label string) Inputs {
	in.label = label
	return in
}

// artifacts waits until the inputs exist.
func (in Inputs) artifacts() ([]schemas.Artifact, error) {
	if in.from == nil {
		return in.stored, nil
	}
	if <-in.from.done; in.from.err != nil {
		return nil, in.from.err
	}
	outputs := archive.OutputsFor(in.from.manifest, in.zone)
	if in.names == nil {
		return outputs, nil
	}
	chosen := make([]schemas.Artifact, len(in.names))
	for i, name := range in.names {
		at := slices.IndexFunc(outputs, func(a schemas.Artifact) bool { return a.Name == name })
		if at < 0 {
			return nil, fmt.Errorf("the %s job wrote no %s", in.from.manifest.Stage, name)
		}
		chosen[i] = outputs[at]
	}
	return chosen, nil
}

func resolve(inputs []Inputs) ([]schemas.InputSet, error) {
	var sets []schemas.InputSet
	for _, in := range inputs {
		artifacts, err := in.artifacts()
		if err != nil {
			return nil, err
		}
		if len(artifacts) > 0 {
			sets = append(sets, schemas.InputSet{Label: in.label, Artifacts: artifacts})
		}
	}
	return sets, nil
}
