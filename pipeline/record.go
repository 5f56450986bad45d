package pipeline

import (
	"bytes"
	"context"
	"slices"
	"sync"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// record is what a zone has asked for.
type record struct {
	mutex     sync.Mutex
	nodes     []*node
	decisions []schemas.Digest
	tries     int
	published int      // the try whose plan stands; zero if none does
	ended     sync.Map // by key
}

// PlanFolder is where a zone's latest plan lies, relative to the output folder and with forward slashes.
func PlanFolder(zone string) string { return archive.PlanFolder(zone) }

// Publish makes a job's plain files the zone's latest plan. Readers, and a crash, see the old folder or the new one.
// For [Audit], the job's parameters name its "zone", and its facts hold the [schemas.ZoneFigures].
func (g *Graph) Publish(job *schemas.Manifest) error {
	// A plan that is ready is published whole, even if its try ends meanwhile.
	if err := g.run.archive.Publish(context.WithoutCancel(g.ctx), g.zone, job); err != nil {
		return err
	}
	g.record.mutex.Lock()
	defer g.record.mutex.Unlock()
	g.record.published = g.try
	return nil
}

// Record waits for the graph's jobs, and notes them and their warnings in the zone's summary.
func (g *Graph) Record(zone *schemas.ZoneSummary) {
	zone.Jobs, zone.Superseded = nil, nil
	jobs, current := g.record.jobs()
	for _, n := range jobs {
		if n.err != nil {
			continue
		}
		if zone.Jobs = append(zone.Jobs, n.manifest.Key); !current[n.manifest.Key] {
			zone.Superseded = append(zone.Superseded, n.manifest.Key)
			continue
		}
		for _, w := range n.manifest.Warnings {
			if (w.Zone == "" || w.Zone == g.zone) && !slices.Contains(zone.Warnings, w.Text) {
				zone.Warnings = append(zone.Warnings, w.Text)
			}
		}
	}
	g.record.mutex.Lock()
	defer g.record.mutex.Unlock()
	zone.Decisions = slices.Compact(slices.Sorted(slices.Values(g.record.decisions)))
}

func (r *record) snapshot() (nodes []*node, published int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.nodes), r.published
}

// jobs waits for the jobs, and lists once each that has a result or failed by itself. All are current but those that
// served only other tries than the one whose plan stands.
func (r *record) jobs() (jobs []*node, current map[schemas.Digest]bool) {
	nodes, published := r.snapshot()
	current = map[schemas.Digest]bool{}
	at := map[schemas.Digest]int{}
	for _, n := range nodes {
		if <-n.done; n.manifest == nil {
			continue
		}
		key := n.manifest.Key
		if i, seen := at[key]; !seen {
			at[key], jobs = len(jobs), append(jobs, n)
		} else if jobs[i].err != nil {
			jobs[i] = n
		}
		current[key] = current[key] || published == 0 || n.try == 0 || n.try == published
	}
	return jobs, current
}

// PlaceTables waits for the graph's jobs, and shows their tables and the jobs table under this run and zone.
func (g *Graph) PlaceTables(ctx context.Context) (placed []schemas.PlacedFile, err error) {
	place := func(stage string, output schemas.Artifact) {
		if err != nil || !output.Table || slices.ContainsFunc(placed, func(f schemas.PlacedFile) bool { return f.Digest == output.Digest }) {
			return
		}
		var file schemas.PlacedFile
		if file, err = g.run.archive.Place(ctx, g.run.id, g.zone, stage, output); file.Path != "" {
			placed = append(placed, file)
		}
	}
	var rows []schemas.Job
	jobs, current := g.record.jobs()
	for _, n := range jobs {
		outputs := archive.OutputsFor(n.manifest, g.zone)
		if rows = append(rows, n.row(g.run.id, outputs)); current[n.manifest.Key] {
			for _, output := range outputs {
				place(n.manifest.Stage, output)
			}
		}
	}
	if err != nil || len(rows) == 0 {
		return placed, err
	}
	table, err := g.run.storeJobsTable(ctx, rows)
	place("run", table)
	return placed, err
}

func (r *Run) storeJobsTable(ctx context.Context, rows []schemas.Job) (schemas.Artifact, error) {
	var data bytes.Buffer
	if err := schemas.Jobs.Write(&data, rows); err != nil {
		return schemas.Artifact{}, err
	}
	table, err := r.archive.Put(ctx, schemas.Jobs.Name, data.Bytes())
	table.Table = true
	return table, err
}

func (n *node) row(run string, outputs []schemas.Artifact) schemas.Job {
	m, attempt := n.manifest, n.manifest.Attempt
	row := schemas.Job{
		Key: string(m.Key), Stage: m.Stage, Variant: n.variant, Version: int32(m.Version),
		Params: string(m.Params), Facts: string(m.Facts), Reused: n.err == nil && attempt.Run != run,
		Worker: attempt.Worker, Attempts: int32(attempt.Number),
		Queued: attempt.Queued, Started: attempt.Started, Finished: attempt.Finished,
		Seconds: attempt.Finished.Sub(attempt.Started).Seconds(),
		Inputs:  archive.JobArtifacts(m.Artifacts()), Outputs: archive.JobArtifacts(outputs),
	}
	if n.err != nil {
		row.Error = n.err.Error()
	}
	return row
}
