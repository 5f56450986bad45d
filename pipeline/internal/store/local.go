package store

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/recolha/recolha/pipeline/internal/disk"
)

// Local is a store in a folder, which is made when first needed.
type Local struct{ Dir string }

// Path is the file that holds an object.
func (s Local) Path(name string) string { return filepath.Join(s.Dir, filepath.FromSlash(name)) }

// Put writes under a temporary name and links the file into place, unless another writer was first.
// It does not wait for the disk: whatever a power cut spoils fails its digest, and is computed again.
func (s Local) Put(_ context.Context, name string, content io.Reader, _ int64) error {
	if err := CheckName(name); err != nil {
		return err
	}
	target := s.Path(name)
	temp, err := disk.WriteTemp(filepath.Dir(target), content, false)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temp) }()
	return disk.Link(temp, target)
}

// Get opens an object.
func (s Local) Get(_ context.Context, name string) (io.ReadCloser, error) {
	if err := CheckName(name); err != nil {
		return nil, err
	}
	return os.Open(s.Path(name))
}

// Stat describes an object.
func (s Local) Stat(_ context.Context, name string) (Object, error) {
	if err := CheckName(name); err != nil {
		return Object{}, err
	}
	info, err := os.Stat(s.Path(name))
	if err != nil {
		return Object{}, err
	}
	return Object{name, info.Size(), info.ModTime()}, nil
}

// List describes the objects under a folder.
func (s Local) List(ctx context.Context, folder string) ([]Object, error) {
	if err := CheckName(folder); err != nil {
		return nil, err
	}
	var objects []Object
	err := fs.WalkDir(os.DirFS(s.Path(folder)), ".", func(name string, entry fs.DirEntry, err error) error {
		if name = path.Join(folder, name); err == nil && !entry.IsDir() && CheckName(name) == nil {
			var object Object
			if object, err = s.Stat(ctx, name); err == nil {
				objects = append(objects, object)
			}
		}
		return IgnoreMissing(err)
	})
	return objects, err
}

// Delete removes an object.
func (s Local) Delete(_ context.Context, name string) error {
	if err := CheckName(name); err != nil {
		return err
	}
	return IgnoreMissing(os.Remove(s.Path(name)))
}

// Sweep removes abandoned temporary files.
func (s Local) Sweep(_ context.Context, before time.Time) error {
	return filepath.WalkDir(s.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && strings.HasPrefix(entry.Name(), disk.TempPrefix) {
			var info fs.FileInfo
			if info, err = entry.Info(); err == nil && info.ModTime().Before(before) {
				err = os.Remove(path)
			}
		}
		return IgnoreMissing(err)
	})
}
