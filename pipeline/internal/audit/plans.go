package audit

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// publication is what a summary says stands in a folder under plans.
type publication struct {
	run     string
	job     *schemas.Manifest // nil if it is lost
	sources []schemas.JobArtifact
}

// sweepPlans enters the folders under plans that no summary names.
func (a *auditor) sweepPlans() {
	for _, file := range a.filesUnder(a.archive.Path(archive.PlansFolder)) {
		name, _, _ := strings.Cut(file, "/")
		if folder := archive.PlansFolder + "/" + name; a.latest[folder].run == "" {
			a.latest[folder] = publication{}
		}
	}
}

// checkPlanFolders compares the files that people read with those that publish wrote.
func (a *auditor) checkPlanFolders() {
	late := a.publishedLate()
	for _, folder := range slices.Sorted(maps.Keys(a.latest)) {
		p, isLate := late[folder]
		if !isLate {
			p = a.latest[folder]
		}
		if p.run == "" {
			a.fault(a.archive.Path(folder), "no run published this")
		}
		if p.job != nil {
			a.checkPlanFolder(folder, p.job)
			a.report.Plans = append(a.report.Plans, Plan{a.archive.Path(folder), p.run, p.sources})
		}
	}
}

func (a *auditor) checkPlanFolder(folder string, job *schemas.Manifest) {
	published := archive.PlainFiles(job)
	for name, file := range published {
		a.checkFile(a.archive.Path(folder, name), "the published file", file.Digest)
	}
	for _, file := range a.filesUnder(a.archive.Path(folder)) {
		if _, known := published[file]; !known {
			a.fault(a.archive.Path(folder, file), "no run published this")
		}
	}
}

// publishedLate finds the folders that a run replaced, and was killed before it could say so. Each holds just the
// files of a stored job for its zone, though not the job that the summaries name.
func (a *auditor) publishedLate() map[string]publication {
	late := map[string]publication{}
	if len(a.cutShort) == 0 {
		return late
	}
	run := a.cutShort[len(a.cutShort)-1]
	for _, job := range a.soundJobs() {
		var params struct{ Zone string }
		if _, hasPlan := archive.Output(job, schemas.PlanFile); !hasPlan || json.Unmarshal(job.Params, &params) != nil {
			continue
		}
		folder := archive.PlanFolder(params.Zone)
		if said := a.latest[folder]; said.run <= run && !a.holds(folder, said.job) && a.holds(folder, job) {
			late[folder] = publication{run: run, job: job}
		}
	}
	return late
}

func (a *auditor) holds(folder string, job *schemas.Manifest) bool {
	if job == nil {
		return false
	}
	trial := auditor{archive: a.archive}
	trial.checkPlanFolder(folder, job)
	return len(trial.report.Faults) == 0
}
