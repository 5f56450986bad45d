package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/worker"
	"github.com/recolha/recolha/schemas"
)

// Job is a running stage's view of its inputs and outputs. It reads the inputs that have no label; [Job.In] and
// [Job.Each] give views of the others. It is safe for concurrent use.
type Job struct {
	*execution
	inputs []schemas.Artifact
	zone   string
}

// execution is what all views of a job share.
type execution struct {
	ctx      context.Context
	archive  *archive.Archive
	recorded json.RawMessage

	mutex    sync.Mutex
	manifest *schemas.Manifest
	fault    error // of the store
}

// note remembers a fault of the store, so that it is known for one however the stage reports it.
func (e *execution) note(err error) error {
	if err != nil {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		e.fault = worker.StoreError{Err: err}
	}
	return err
}

func newJob(ctx context.Context, in *archive.Archive, spec schemas.JobSpec, recorded json.RawMessage) *Job {
	manifest := &schemas.Manifest{Format: schemas.ManifestFormat, Key: spec.Key(), JobSpec: spec}
	return (&Job{execution: &execution{ctx: ctx, archive: in, manifest: manifest, recorded: recorded}}).In("")
}

// In is a view that reads the inputs with this label.
func (j *Job) In(label string) *Job {
	view := &Job{execution: j.execution, zone: j.zone}
	for _, each := range j.Each(label) {
		view.inputs = append(view.inputs, each.inputs...)
	}
	return view
}

// Each gives a view of every input set with this label, in the order in which the graph listed them.
func (j *Job) Each(label string) []*Job {
	var views []*Job
	for _, set := range j.manifest.Inputs {
		if set.Label == label {
			views = append(views, &Job{execution: j.execution, inputs: set.Artifacts, zone: j.zone})
		}
	}
	return views
}

// Zone is a view whose outputs and warnings belong to just one of the zones that the job yields.
func (j *Job) Zone(name string) *Job {
	return &Job{execution: j.execution, inputs: j.inputs, zone: archive.Portable(name)}
}

// Has reports whether the view has an input table or file of this name.
func (j *Job) Has(name string) bool {
	return slices.ContainsFunc(j.inputs, func(a schemas.Artifact) bool { return a.Name == name })
}

// Input finds the view's input of this name. A missing one gives [fs.ErrNotExist].
func (j *Job) Input(name string) (schemas.Artifact, error) {
	var found schemas.Artifact
	for _, a := range j.inputs {
		if a.Name != name {
			continue
		}
		if found.Digest != "" && found.Digest != a.Digest {
			return found, fmt.Errorf("the job has several inputs called %q, and no labels to tell them apart", name)
		}
		found = a
	}
	if found.Digest == "" {
		return found, fmt.Errorf("the job's input %q: %w", name, fs.ErrNotExist)
	}
	return found, nil
}

// ReadFile returns the bytes of an input.
func (j *Job) ReadFile(name string) ([]byte, error) {
	input, err := j.Input(name)
	if err != nil {
		return nil, err
	}
	data, err := j.archive.Bytes(j.ctx, input)
	return data, j.note(err)
}

// Open opens an input that may be too large to hold in memory. The caller closes it.
func (j *Job) Open(name string) (*os.File, error) {
	input, err := j.Input(name)
	if err != nil {
		return nil, err
	}
	file, err := j.archive.Open(j.ctx, input)
	return file, j.note(err)
}

// Read returns the rows of an input table.
func Read[Row any](job *Job, table schemas.Table[Row]) ([]Row, error) {
	data, err := job.ReadFile(table.Name)
	if err != nil {
		return nil, err
	}
	return table.Read(data)
}

// Write stores an output table. A job writes each table once, or once for each zone.
func Write[Row any](job *Job, table schemas.Table[Row], rows []Row) error {
	var data bytes.Buffer
	if err := table.Write(&data, rows); err != nil {
		return err
	}
	return job.write(table.Name, true, data.Bytes())
}

// WriteFile stores a plain output file. Its name is a relative path with forward slashes.
func (j *Job) WriteFile(name string, data []byte) error { return j.write(name, false, data) }

func (j *Job) write(name string, table bool, data []byte) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("the output name %q is not a relative path", name)
	}
	output, err := j.archive.Put(j.ctx, name, data)
	if err != nil {
		return j.note(fmt.Errorf("storing %s: %w", name, err))
	}
	output.Table, output.Zone = table, j.zone

	j.mutex.Lock()
	defer j.mutex.Unlock()
	if slices.ContainsFunc(j.manifest.Outputs, func(a schemas.Artifact) bool { return a.Name == name && a.Zone == j.zone }) {
		return fmt.Errorf("the job wrote %s twice", name)
	}
	j.manifest.Outputs = append(j.manifest.Outputs, output)
	return nil
}

// Warn tells the user something that does not stop the zone. Every run that reuses the job repeats it.
func (j *Job) Warn(format string, args ...any) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.manifest.Warnings = append(j.manifest.Warnings, schemas.Warning{Zone: j.zone, Text: fmt.Sprintf(format, args...)})
}

// Recorded returns, in a replay, the facts of the job's recorded manifest. A stage that stops by the clock notes in
// its facts how much work it did, and in a replay does just that much.
func Recorded[F any](job *Job) (facts F, replaying bool) {
	replaying = job.recorded != nil && json.Unmarshal(job.recorded, &facts) == nil
	return facts, replaying
}
