package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/recolha/recolha/schemas"
)

const transfersAtOnce = 8

// fetch makes sure that there is a sound local copy of an artifact.
func (a *Archive) fetch(ctx context.Context, artifact schemas.Artifact) error {
	if a.holds(ctx, artifact.Digest) {
		return nil
	}
	if a.source == nil {
		return fs.ErrNotExist
	}
	name := BlobName(artifact.Digest)
	err := Persist(ctx, func() error {
		content, err := a.source.Get(ctx, name)
		if err != nil {
			return err
		}
		defer content.Close()
		return a.Local.Put(ctx, name, checked(content, artifact.Digest), artifact.Size)
	})
	if errors.Is(err, errDamaged) && a.Remote != nil {
		_ = a.Remote.Delete(ctx, name)
	}
	return err
}

// Share makes sure that other machines can read artifacts of which there are local copies. It overlaps the round
// trips, during which a worker would idle.
func (a *Archive) Share(ctx context.Context, artifacts ...schemas.Artifact) error {
	if a.Remote == nil {
		return nil
	}
	var uploads errgroup.Group
	uploads.SetLimit(transfersAtOnce)
	for _, artifact := range artifacts {
		uploads.Go(func() error {
			if err := Persist(ctx, func() error { return a.upload(ctx, artifact) }); err != nil {
				return fmt.Errorf("storing %s: %w", artifact.Name, err)
			}
			return nil
		})
	}
	return uploads.Wait()
}

func (a *Archive) upload(ctx context.Context, artifact schemas.Artifact) error {
	name := BlobName(artifact.Digest)
	if _, err := a.Remote.Stat(ctx, name); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := os.Open(a.Local.Path(name))
	if err != nil {
		return err
	}
	defer file.Close()
	return a.Remote.Put(ctx, name, file, artifact.Size)
}
