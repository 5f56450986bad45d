package worker

import (
	"context"
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/store"
)

// Trim removes the oldest tables from a cache until the rest fit. A job that misses one fetches it again.
func Trim(ctx context.Context, cache store.Store, limit int64) error {
	blobs, err := cache.List(ctx, archive.Blobs)
	slices.SortFunc(blobs, func(a, b store.Object) int { return b.Stored.Compare(a.Stored) })
	for _, blob := range blobs {
		if _, ours := archive.DigestIn(blob.Name); !ours {
			continue
		}
		if limit -= blob.Size; limit < 0 && err == nil {
			err = cache.Delete(ctx, blob.Name)
		}
	}
	return err
}
