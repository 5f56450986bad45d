// Package input reads files as people save them: within limits, in any encoding, with numbers and words spelt in
// local ways. Every reader of ingest builds on it, so that each kind of untidiness is met in one place.
package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/recolha/recolha/schemas"
)

// Opener opens one of a job's input files by its key. A missing one gives [fs.ErrNotExist].
type Opener func(key string) (*os.File, error)

// File is one input file.
type File struct {
	Name string // as the user wrote it, for messages
	Key  string
	Open Opener
}

// OnDisk is the file at a path.
func OnDisk(name string) File { return File{Name: name, Key: name, Open: os.Open} }

// Is reports whether the file's name has one of the lower-case endings, in any letter case.
func (f File) Is(endings ...string) bool {
	for _, ending := range endings {
		if strings.HasSuffix(strings.ToLower(f.Name), ending) {
			return true
		}
	}
	return false
}

// Sidecar is the file beside this one that differs only in its extension.
func (f File) Sidecar(extension string) File {
	swap := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) + extension }
	return File{Name: swap(f.Name), Key: swap(f.Key), Open: f.Open}
}

// Exists reports whether there is such a file.
func (f File) Exists() bool {
	file, err := f.Open(f.Key)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return file.Close() == nil
}

// Errorf is bad input in this file.
func (f File) Errorf(format string, args ...any) error {
	return schemas.BadInput("%s: %w", f.Name, fmt.Errorf(format, args...))
}

// ErrorAt is bad input at a place in this file, such as "row 3".
func (f File) ErrorAt(place, format string, args ...any) error {
	return schemas.BadInput("%s, %s: %w", f.Name, place, fmt.Errorf(format, args...))
}

// Missing is the error for a file that is not there.
func (f File) Missing() error {
	return f.Errorf("there is no such file; check its name and its folder")
}

// Stream opens a file that is neither empty nor larger than the limit, and gives its size.
func (f File) Stream(limit int64) (*os.File, int64, error) {
	file, err := f.Open(f.Key)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, 0, f.Missing()
	}
	if err != nil {
		return nil, 0, fmt.Errorf("opening %s: %w", f.Name, err)
	}
	info, err := file.Stat()
	if err == nil {
		err = f.CheckSize(info.Size(), limit)
	}
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return file, info.Size(), nil
}

var errEmpty = errors.New("the file is empty; save or download it again")

// CheckSize refuses an empty file, and one above the limit.
func (f File) CheckSize(size, limit int64) error {
	switch {
	case size == 0:
		return f.Errorf("%w", errEmpty)
	case size > limit:
		return f.Errorf("the file has %s bytes, and the limit for its kind is %d MiB; check that it is the right file, or cut it down to the town", Count(size), limit>>20)
	}
	return nil
}

// Bytes reads a file that is neither empty nor larger than the limit.
func (f File) Bytes(limit int64) ([]byte, error) {
	file, size, err := f.Stream(limit)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, size)
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, fmt.Errorf("reading %s: %w", f.Name, err)
	}
	return data, nil
}

// Guard turns a library's panic over this file into bad input. It must be deferred.
func (f File) Guard(err *error) {
	if cause := recover(); cause != nil {
		*err = f.Errorf("the file is damaged (%v); save or download it again", cause)
	}
}

// ErrNeedsKey marks bad input that is a sound file, which a key of the zone file must explain.
var ErrNeedsKey = errors.New("the file needs a key of the zone file")

// NeedsKey marks an error, if there is one, with [ErrNeedsKey].
func NeedsKey(err error) error {
	if err == nil {
		return nil
	}
	return needsKeyError{err}
}

type needsKeyError struct{ error }

func (e needsKeyError) Unwrap() []error { return []error{e.error, ErrNeedsKey} }
