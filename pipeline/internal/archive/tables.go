package archive

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/disk"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// Place shows a stored table under a run and a zone, also in a remote store that can. The file is a hard link where
// the disk has them, so a result that many runs reuse is stored once.
func (a *Archive) Place(ctx context.Context, run, zone, stage string, table schemas.Artifact) (placed schemas.PlacedFile, err error) {
	path := tablePath(run, zone, stage, table)
	if err = disk.Link(a.BlobPath(table.Digest), a.Path(path)); err == nil {
		placed = schemas.PlacedFile{Path: path, Digest: table.Digest}
	}
	if lake, isLake := a.Remote.(store.Lake); isLake && err == nil {
		if err = a.Share(ctx, table); err == nil {
			err = Persist(ctx, func() error { return lake.Export(ctx, BlobName(table.Digest), path) })
		}
	}
	if err != nil {
		return placed, fmt.Errorf("writing %s: %w", path, err)
	}
	return placed, nil
}

// TableRows reads a zone's rows of a table, from the stored copies of all the files that its run placed.
func TableRows[Row any](a *Archive, zone *schemas.ZoneSummary, table schemas.Table[Row]) ([]Row, error) {
	var rows []Row
	for _, file := range zone.Tables {
		if name, _ := TableAt(file.Path); name != table.Name {
			continue
		}
		data, err := a.Bytes(context.Background(), schemas.Artifact{Name: table.Name, Digest: file.Digest})
		if err != nil {
			return nil, fmt.Errorf("%s: %w; recolha audit lists all the damage", a.Path(file.Path), err)
		}
		more, err := table.Read(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", a.Path(file.Path), err)
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

// JobArtifacts gives artifacts as the jobs table lists them.
func JobArtifacts(artifacts []schemas.Artifact) []schemas.JobArtifact {
	rows := make([]schemas.JobArtifact, len(artifacts))
	for i, a := range artifacts {
		rows[i] = schemas.JobArtifact{Name: a.Name, Digest: string(a.Digest), Size: a.Size}
	}
	return rows
}

// Sources are the artifacts that some job read and none wrote: the user's files, by name.
func Sources(jobs []schemas.Job) []schemas.JobArtifact {
	known := map[string]bool{}
	for _, job := range jobs {
		for _, output := range job.Outputs {
			known[output.Digest] = true
		}
	}
	var sources []schemas.JobArtifact
	for _, job := range jobs {
		for _, input := range job.Inputs {
			if !known[input.Digest] {
				known[input.Digest] = true
				if input.Name == schemas.PlanFile {
					input.Name = "the previous " + input.Name
				}
				sources = append(sources, input)
			}
		}
	}
	slices.SortStableFunc(sources, func(a, b schemas.JobArtifact) int { return cmp.Compare(a.Name, b.Name) })
	return sources
}
