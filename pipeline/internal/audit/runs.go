package audit

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// checkRuns reads the summaries oldest first, so that the last to publish a zone is the one whose plan should stand.
func (a *auditor) checkRuns(ids []string, only string) error {
	for _, id := range ids {
		wanted := only == "" || id == only
		run, err := a.archive.Summary(id)
		switch {
		case errors.Is(err, schemas.ErrNewerFormat):
			return err
		case err != nil && wanted:
			a.fault(a.archive.SummaryPath(id), "%v", errors.Unwrap(err))
		case run.State == schemas.RunRunning:
			return schemas.BadInput("the run %s is still writing in %s; audit the folder when it has ended", id, a.archive.Dir)
		case run.State != schemas.RunFinished:
			a.cutShort = append(a.cutShort, id)
		}
		for i := range run.Zones {
			if zone := &run.Zones[i]; wanted {
				a.checkZone(id, zone)
			} else if zone.HasPlan() {
				delete(a.latest, archive.PlanFolder(zone.Name))
			}
		}
		if wanted {
			a.report.Runs++
		}
	}
	return nil
}

func (a *auditor) checkZone(run string, zone *schemas.ZoneSummary) {
	summary := a.archive.SummaryPath(run)
	for _, table := range zone.Tables {
		a.checkTable(summary, table)
	}
	jobs := map[schemas.Digest]*schemas.Manifest{}
	for _, key := range zone.Jobs {
		if !key.Valid() {
			a.fault(summary, "zone %s lists the job %q, which is no key", zone.Name, key)
		} else if job := a.checkManifest(key); job != nil {
			jobs[key] = job
		}
	}
	rows, err := archive.TableRows(a.archive, zone, schemas.Jobs)
	switch {
	case err == nil && len(jobs) == len(zone.Jobs):
		a.checkLineage(summary, zone, jobs)
		a.checkJobsTable(summary, zone, jobs, rows)
	case err != nil && !archive.IsLost(err) && !a.isNewer(err): // what is lost is on record already
		a.fault(summary, "zone %s: %v", zone.Name, err)
	}
	if zone.HasPlan() {
		job := jobs[zone.Published]
		a.latest[archive.PlanFolder(zone.Name)] = publication{run, job, archive.Sources(rows)}
		if !slices.Contains(zone.Jobs, zone.Published) || job != nil && !sumsUp(zone.Figures, job) {
			a.fault(summary, "zone %s does not have the figures of the job that published it", zone.Name)
		}
	}
}

// checkLineage makes sure that each table that a job read was written by another of the zone's jobs, and that each
// table written is on show, unless it led only to a plan that was superseded.
func (a *auditor) checkLineage(summary string, zone *schemas.ZoneSummary, jobs map[schemas.Digest]*schemas.Manifest) {
	written, placed := map[schemas.Digest]bool{}, map[schemas.Digest]bool{}
	for _, table := range zone.Tables {
		placed[table.Digest] = true
	}
	complete := len(placed) > 0 // an interrupted zone shows no tables
	for key, job := range jobs {
		shown := complete && (key == zone.Published || !slices.Contains(zone.Superseded, key))
		for _, output := range archive.OutputsFor(job, zone.Name) {
			written[output.Digest] = true
			if shown && output.Table && !placed[output.Digest] {
				a.fault(summary, "zone %s leaves out the table %s of its %s job", zone.Name, output.Name, job.Stage)
			}
		}
	}
	for key, job := range jobs {
		for _, input := range job.Artifacts() {
			switch {
			case !input.Table:
			case !written[input.Digest]:
				a.fault(summary, "in zone %s, no job wrote the table %s that %s read", zone.Name, input.Name, job.Stage)
			case complete && !placed[input.Digest] && !slices.Contains(zone.Superseded, key):
				a.fault(summary, "zone %s leaves out the table %s that %s read", zone.Name, input.Name, job.Stage)
			}
		}
	}
}

// checkJobsTable compares the manifests with the jobs table. A key covers only a job's inputs; the table, which has a
// digest, vouches for the rest.
func (a *auditor) checkJobsTable(summary string, zone *schemas.ZoneSummary, jobs map[schemas.Digest]*schemas.Manifest, rows []schemas.Job) {
	for _, row := range rows {
		switch job := jobs[schemas.Digest(row.Key)]; {
		case job == nil && row.Error == "":
			a.fault(summary, "zone %s leaves out a %s job that its jobs table lists", zone.Name, row.Stage)
		case job == nil:
		case row.Facts != string(job.Facts) || !slices.Equal(row.Outputs, archive.JobArtifacts(archive.OutputsFor(job, zone.Name))):
			a.fault(a.archive.ManifestPath(job.Key), "the result of this %s job is not the one that zone %s used", job.Stage, zone.Name)
		}
	}
}

func sumsUp(figures *schemas.ZoneFigures, published *schemas.Manifest) bool {
	var facts schemas.ZoneFigures
	return json.Unmarshal(published.Facts, &facts) == nil && reflect.DeepEqual(figures, &facts)
}
