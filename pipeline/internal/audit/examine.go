package audit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Stage is what this release can do with a stage's jobs. The zero value stands for a stage that it does not have.
type Stage struct {
	Version int
	Check   func(context.Context, *archive.Archive, *schemas.Manifest) (Findings, error) // nil if it has none
	Replay  func(context.Context, *archive.Archive, *schemas.Manifest) (*schemas.Manifest, error)
}

// Findings are what a stage found in the result of a job.
type Findings struct {
	Output  string
	Checked int
	Faults  []string
}

// examine checks what digests cannot: that an intact job's result is right. Stages run in a scratch archive, so that
// the audited one stays as it is.
func (a *auditor) examine(job *schemas.Manifest, stage Stage, replay bool) (err error) {
	if a.ctx.Err() != nil || stage.Check == nil && !replay {
		return a.ctx.Err()
	}
	folder, err := os.MkdirTemp("", "recolha-audit-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	scratch := a.archive.Scratch(folder)
	if stage.Check != nil {
		a.checkResult(job, stage, scratch)
	}
	switch {
	case replay && job.Version == stage.Version && stage.Replay != nil:
		a.replay(job, stage, scratch)
	case replay:
		a.note(func(r *Report) { r.NotReplayed++ })
	}
	return nil
}

// checkResult holds a result of any version to today's check. One of a later version that fails it may rest on
// something that this release does not know, and so is not called wrong.
func (a *auditor) checkResult(job *schemas.Manifest, stage Stage, scratch *archive.Archive) {
	found, err := stage.Check(a.ctx, scratch, job)
	file := a.archive.ManifestPath(job.Key)
	if job.Version > stage.Version && (err != nil || len(found.Faults) > 0) {
		err = fmt.Errorf("it is of version %d of %s, not %d: %w", job.Version, job.Stage, stage.Version, schemas.ErrNewerFormat)
	}
	if output, named := archive.Output(job, found.Output); named {
		file = a.archive.BlobPath(output.Digest)
	}
	if err != nil && !a.isNewer(fmt.Errorf("%s: %w", file, err)) {
		found.Faults = append(found.Faults, err.Error())
	}
	for _, problem := range found.Faults {
		a.fault(file, "the stored %s: %s", found.Output, problem)
	}
	a.note(func(r *Report) { r.Checked[job.Stage] += found.Checked })
}

// replay computes the job again. Since each input is an output that is compared in its turn, or a copy of a user's
// file, equal outputs throughout mean that those files alone lead to the plan.
func (a *auditor) replay(job *schemas.Manifest, stage Stage, scratch *archive.Archive) {
	file := a.archive.ManifestPath(job.Key)
	again, err := stage.Replay(a.ctx, scratch, job)
	if err != nil {
		if !a.isNewer(fmt.Errorf("%s: %w", file, err)) {
			a.fault(file, "the %s job cannot be replayed: %v", job.Stage, err)
		}
		return
	}
	a.note(func(r *Report) { r.Replayed++ })
	for _, output := range job.Outputs {
		if !slices.Contains(again.Outputs, output) {
			a.fault(a.archive.BlobPath(output.Digest), "the replay of %s does not give this %s", job.Stage, output.Name)
		}
	}
	if len(again.Outputs) > len(job.Outputs) {
		a.fault(file, "the replay of %s gives more than the manifest lists", job.Stage)
	}
}
