package pipeline

import (
	"context"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/audit"
	"github.com/recolha/recolha/schemas"
)

// AuditOptions say how much to check.
type AuditOptions struct {
	Stages []AnyStage // whose checks to apply
	Run    string     // only the run whose id starts or ends so, and the plans that it left; empty: the whole folder
	Replay bool       // also compute each job again, and compare
}

// AuditReport is what an audit checked and found.
type AuditReport struct {
	Runs, Jobs, Tables, Stored int
	Checked                    map[string]int // by stage, the sum of [Findings.Checked]
	Replayed                   int
	NotReplayed                int           // jobs of other versions of their stages, which only those can repeat
	Plans                      []AuditedPlan // those now under plans
	Faults                     []AuditFault
}

// AuditedPlan is a published plan, and where it came from.
type AuditedPlan struct {
	Folder, Run string
	Sources     []schemas.JobArtifact // the user's files
}

// AuditFault is something wrong with a file.
type AuditFault struct{ File, Problem string }

// Audit checks an output folder from end to end, and changes nothing in it. An error means that the audit itself
// could not be done, as on a folder of a newer format.
func Audit(ctx context.Context, out string, options AuditOptions) (AuditReport, error) {
	stages := map[string]audit.Stage{}
	for _, stage := range options.Stages {
		name, _ := stage.Identity()
		stages[name] = forAudit(stage)
	}
	found, err := audit.Check(ctx, out, options.Run, stages, options.Replay)
	report := AuditReport{
		Runs: found.Runs, Jobs: found.Jobs, Tables: found.Tables, Stored: found.Stored,
		Checked: found.Checked, Replayed: found.Replayed, NotReplayed: found.NotReplayed,
	}
	for _, plan := range found.Plans {
		report.Plans = append(report.Plans, AuditedPlan(plan))
	}
	for _, fault := range found.Faults {
		report.Faults = append(report.Faults, AuditFault(fault))
	}
	return report, err
}

func forAudit(stage AnyStage) (s audit.Stage) {
	_, s.Version = stage.Identity()
	s.Replay = func(ctx context.Context, in *archive.Archive, job *schemas.Manifest) (*schemas.Manifest, error) {
		return execute(ctx, in, stage, job.JobSpec, job.Facts)
	}
	if check := stage.checker(); check != nil {
		s.Check = func(ctx context.Context, in *archive.Archive, job *schemas.Manifest) (_ audit.Findings, err error) {
			defer survive(ctx, &err)
			spec := job.JobSpec
			spec.Inputs = append(slices.Clone(spec.Inputs), schemas.InputSet{Artifacts: job.Outputs})
			found, err := check(newJob(ctx, in, spec, nil))
			return audit.Findings(found), err
		}
	}
	return s
}
