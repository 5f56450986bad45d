package prune

import (
	"context"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// needs is the set of names in a store that kept runs lead to.
type needs map[string]bool

func (n needs) addRun(ctx context.Context, in store.Store, run schemas.RunSummary) error {
	for i := range run.Zones {
		zone := &run.Zones[i]
		for _, key := range zone.Decisions {
			n[archive.DecisionName(key)] = true
		}
		for _, table := range zone.Tables {
			n[archive.BlobName(table.Digest)] = true
		}
		for _, key := range zone.Jobs {
			if err := n.addJob(ctx, in, key); err != nil {
				return err
			}
		}
	}
	return nil
}

func (n needs) addJob(ctx context.Context, in store.Store, key schemas.Digest) error {
	if n[archive.ManifestName(key)] {
		return nil
	}
	manifest, err := archive.ReadManifest(ctx, in, key)
	if archive.IsLost(err) { // what it listed can be reached no more
		return nil
	}
	if err != nil {
		return err
	}
	n[archive.ManifestName(key)] = true
	for _, artifact := range append(manifest.Artifacts(), manifest.Outputs...) {
		n[archive.BlobName(artifact.Digest)] = true
	}
	return nil
}

// Garbage is what nothing needs in a store, in the order in which it may go.
type Garbage []store.Object

// garbage reads each manifest that is to go: one of a newer format may be needed in a way that we cannot see.
func (n needs) garbage(ctx context.Context, in store.Store) (garbage Garbage, err error) {
	for _, folder := range []string{archive.Decisions, archive.Manifests, archive.Blobs} {
		objects, err := in.List(ctx, folder)
		if err != nil {
			return nil, err
		}
		for _, object := range objects {
			key, ours := archive.DigestIn(object.Name)
			if !ours || n[object.Name] {
				continue
			}
			if folder == archive.Manifests {
				if _, err := archive.ReadManifest(ctx, in, key); err != nil && !archive.IsLost(err) {
					return nil, err
				}
			}
			garbage = append(garbage, object)
		}
	}
	return garbage, nil
}

// Bytes is the garbage's size.
func (g Garbage) Bytes() (size int64) {
	for _, object := range g {
		size += object.Size
	}
	return size
}

// remove also clears what writers abandoned before a time.
func (g Garbage) remove(ctx context.Context, from store.Store, abandoned time.Time) error {
	for _, object := range g {
		if err := archive.Persist(ctx, func() error { return from.Delete(ctx, object.Name) }); err != nil {
			return err
		}
	}
	return from.Sweep(ctx, abandoned)
}
