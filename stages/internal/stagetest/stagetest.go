// Package stagetest runs single stages on stored tables, for their tests.
//
//	bench := stagetest.New(t)
//	zone := bench.Make(func(job *pipeline.Job) error { return pipeline.Write(job, schemas.Tasks, rows) })
//	out, facts := stagetest.Run(bench, Stage, Params{}, zone, other.As("start"))
//	trips := stagetest.Rows(bench, out, schemas.Trips)
package stagetest

import (
	"context"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// Bench is a test's own store of tables.
type Bench struct {
	t      testing.TB
	folder string
}

// New makes a bench that is removed when the test ends.
func New(t testing.TB) *Bench { return &Bench{t, t.TempDir()} }

// Outputs are what a job wrote. They serve as another's inputs.
type Outputs struct {
	Manifest *schemas.Manifest
	set      schemas.InputSet
}

// As labels the outputs, for [pipeline.Job.In] and [pipeline.Job.Each].
func (o Outputs) As(label string) Outputs {
	o.set.Label = label
	return o
}

// Zone keeps one zone's outputs and those that all zones share.
func (o Outputs) Zone(name string) Outputs {
	o.set.Artifacts = nil
	for _, a := range o.Manifest.Outputs {
		if a.Zone == "" || a.Zone == name {
			o.set.Artifacts = append(o.set.Artifacts, a)
		}
	}
	return o
}

// Try runs a stage.
func Try[P, F any](b *Bench, stage pipeline.Stage[P, F], params P, inputs ...Outputs) (Outputs, F, error) {
	b.t.Helper()
	var sets []schemas.InputSet
	for _, in := range inputs {
		sets = append(sets, in.set)
	}
	spec, err := stage.Spec(params, sets...)
	require.NoError(b.t, err)
	return execute(b, stage, spec, nil)
}

// Run runs a stage that must succeed.
func Run[P, F any](b *Bench, stage pipeline.Stage[P, F], params P, inputs ...Outputs) (Outputs, F) {
	b.t.Helper()
	out, facts, err := Try(b, stage, params, inputs...)
	require.NoError(b.t, err)
	return out, facts
}

// Replay runs a job again, handing it its recorded facts.
func Replay[P, F any](b *Bench, stage pipeline.Stage[P, F], recorded Outputs) (Outputs, F) {
	b.t.Helper()
	out, facts, err := execute(b, stage, recorded.Manifest.JobSpec, recorded.Manifest.Facts)
	require.NoError(b.t, err)
	return out, facts
}

func execute[P, F any](b *Bench, stage pipeline.Stage[P, F], spec schemas.JobSpec, recorded json.RawMessage) (Outputs, F, error) {
	manifest, err := pipeline.Execute(b.t.Context(), b.folder, stage, spec, recorded)
	if err != nil {
		var none F
		return Outputs{}, none, err
	}
	facts, err := stage.Facts(manifest)
	return Outputs{manifest, schemas.InputSet{Artifacts: manifest.Outputs}}, facts, err
}

// Make runs a function as a job, to write a test's inputs or to read its outputs.
func (b *Bench) Make(run func(*pipeline.Job) error, inputs ...Outputs) Outputs {
	b.t.Helper()
	stage := pipeline.Stage[any, any]{Name: "test", Run: func(_ context.Context, job *pipeline.Job, _ any) (any, error) {
		return nil, run(job)
	}}
	out, _ := Run(b, stage, nil, inputs...)
	return out
}

// Check applies a stage's check to the inputs and outputs of a job, as an audit would.
func Check[P, F any](b *Bench, stage pipeline.Stage[P, F], tables ...Outputs) (found pipeline.Findings) {
	b.t.Helper()
	b.Make(func(job *pipeline.Job) (err error) {
		found, err = stage.Check(job)
		return err
	}, tables...)
	return found
}

// File returns the bytes of an output.
func (b *Bench) File(out Outputs, name string) (data []byte) {
	b.t.Helper()
	b.Make(func(job *pipeline.Job) (err error) {
		data, err = job.ReadFile(name)
		return err
	}, out.As(""))
	return data
}

// Rows returns the rows of an output table.
func Rows[Row any](b *Bench, out Outputs, table schemas.Table[Row]) []Row {
	b.t.Helper()
	rows, err := table.Read(b.File(out, table.Name))
	require.NoError(b.t, err)
	return rows
}
