package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Stage is one kind of job, with parameters P and facts F. Both are small and travel as JSON.
type Stage[P, F any] struct {
	// Name is a word of lower-case letters.
	Name string
	// Version rises whenever the same parameters and inputs may give other bytes or facts.
	Version int
	// Run reads and writes through the job alone, and returns the facts for its manifest. It should end soon after
	// the context does; nothing is kept then. An error that matches [schemas.ErrBadInput] is the user's to mend.
	Run func(ctx context.Context, job *Job, params P) (F, error)
	// Check, if set, lets [Audit] judge a finished job of any version without repeating it. The job's outputs are
	// among the inputs that have no label.
	Check func(job *Job) (Findings, error)
}

// Findings are what a stage's check found in one of a job's outputs.
type Findings struct {
	Output  string // its name
	Checked int    // how many plans or claims were checked
	Faults  []string
}

// AnyStage is a [Stage] with any parameters and facts.
type AnyStage interface {
	Identity() (name string, version int)
	call(ctx context.Context, job *Job, params json.RawMessage) (facts json.RawMessage, err error)
	checker() func(*Job) (Findings, error)
}

// Identity gives the stage's name and version.
func (s Stage[P, F]) Identity() (name string, version int) { return s.Name, s.Version }

func (s Stage[P, F]) checker() func(*Job) (Findings, error) { return s.Check }

func (s Stage[P, F]) call(ctx context.Context, job *Job, text json.RawMessage) (_ json.RawMessage, err error) {
	defer survive(ctx, &err)
	var params P
	if err := json.Unmarshal(text, &params); err != nil {
		return nil, fmt.Errorf("reading the parameters: %w", err)
	}
	facts, err := s.Run(ctx, job, params)
	if err != nil {
		return nil, err
	}
	return json.Marshal(facts)
}

// survive turns a stage's panic into its error.
func survive(ctx context.Context, err *error) {
	if cause := recover(); cause != nil {
		zerolog.Ctx(ctx).Error().Str("stack", string(debug.Stack())).Msgf("panic: %v", cause)
		*err = fmt.Errorf("panic: %v", cause)
	}
}

// Spec describes the job that runs the stage on these parameters and inputs.
func (s Stage[P, F]) Spec(params P, inputs ...schemas.InputSet) (schemas.JobSpec, error) {
	text, err := json.Marshal(params)
	return schemas.JobSpec{Stage: s.Name, Version: s.Version, Params: text, Inputs: inputs}, err
}

// Facts reads the facts in a manifest of this stage.
func (s Stage[P, F]) Facts(manifest *schemas.Manifest) (F, error) {
	var facts F
	err := json.Unmarshal(manifest.Facts, &facts)
	return facts, err
}

// Execute runs one job outside any run, as a stage's test does. The folder holds the outputs of the jobs executed
// there before, and takes this one's. Facts from an earlier manifest of the job make it a replay: see [Recorded].
func Execute(ctx context.Context, folder string, stage AnyStage, spec schemas.JobSpec, recorded json.RawMessage) (*schemas.Manifest, error) {
	return execute(ctx, archive.Cache(folder), stage, spec, recorded)
}

// execute stores a job's outputs, but not its manifest.
func execute(ctx context.Context, in *archive.Archive, stage AnyStage, spec schemas.JobSpec, recorded json.RawMessage) (*schemas.Manifest, error) {
	if name, version := stage.Identity(); name != spec.Stage || version != spec.Version {
		return nil, fmt.Errorf("the job needs version %d of %s, but this is version %d of %s", spec.Version, spec.Stage, version, name)
	}
	job := newJob(ctx, in, spec, recorded)
	facts, err := stage.call(ctx, job, spec.Params)
	if ctx.Err() != nil { // a stage that was cut short may return less than its key promises
		return nil, ctx.Err()
	}
	if err = cmp.Or(job.fault, err); err != nil {
		return nil, err
	}
	job.manifest.Facts = facts
	return job.manifest, nil
}
