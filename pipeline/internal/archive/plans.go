package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/recolha/recolha/pipeline/internal/disk"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

// syncsAtOnce lets a disk gather a plan's files into few flushes.
const syncsAtOnce = 16

// PlainFiles gives the outputs of a job that are not tables, by name.
func PlainFiles(job *schemas.Manifest) map[string]schemas.Artifact {
	files := map[string]schemas.Artifact{}
	for _, output := range job.Outputs {
		if !output.Table {
			files[output.Name] = output
		}
	}
	return files
}

// Publish makes a job's plain files the zone's latest plan. Readers, and a crash, see the old folder or the new one.
// The files are copies, since people edit them.
func (a *Archive) Publish(ctx context.Context, zone string, job *schemas.Manifest) error {
	target, files := a.Path(PlanFolder(zone)), PlainFiles(job)
	if holdsJust(target, files) {
		return nil
	}
	if err := refuseNewerPlan(filepath.Join(target, schemas.PlanFile)); err != nil {
		return err
	}
	temp := a.Path(tempFolder, zoneFolder(zone))
	defer func() { _ = os.RemoveAll(temp) }()
	err := os.RemoveAll(temp)
	if err == nil {
		err = a.copyOut(ctx, files, temp)
	}
	if err == nil {
		err = disk.ReplaceFolder(temp, target)
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", target, err)
	}
	return nil
}

func refuseNewerPlan(path string) error {
	data, _ := os.ReadFile(path) // a missing or damaged plan may be replaced
	if err := versioned.Decode(data, schemas.PlanFormat, new(struct{})); errors.Is(err, schemas.ErrNewerFormat) {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// holdsJust reports whether a folder has these files and no others.
func holdsJust(folder string, files map[string]schemas.Artifact) bool {
	found := 0
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		want, wanted := files[name]
		if !wanted {
			return errDamaged
		}
		if digest, err := DigestOfFile(filepath.Join(folder, filepath.FromSlash(name))); err != nil || digest != want.Digest {
			return errDamaged
		}
		found++
		return nil
	})
	return err == nil && found == len(files)
}

func (a *Archive) copyOut(ctx context.Context, files map[string]schemas.Artifact, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return disk.Explain(err)
	}
	var copies errgroup.Group
	copies.SetLimit(syncsAtOnce)
	for name, artifact := range files {
		copies.Go(func() error {
			content, err := a.Open(ctx, artifact)
			if err != nil {
				return err
			}
			return errors.Join(disk.Replace(filepath.Join(folder, filepath.FromSlash(name)), content, true), content.Close())
		})
	}
	err := copies.Wait()
	disk.SyncFolder(folder)
	return err
}
