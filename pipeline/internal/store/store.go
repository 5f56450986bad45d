// Package store keeps named, write-once objects: in a folder or, through the packages below, in NATS or S3.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"time"
)

// Store holds objects whose names are slash-separated words of ASCII letters, digits, dots and hyphens.
// It is safe for concurrent use, also by several processes. A missing object gives [fs.ErrNotExist].
type Store interface {
	// Put stores the content whole or not at all. If the name is taken, the first content stays and Put succeeds.
	Put(ctx context.Context, name string, content io.Reader, size int64) error
	Get(ctx context.Context, name string) (io.ReadCloser, error)
	Stat(ctx context.Context, name string) (Object, error)
	// List returns the objects under a folder, in no particular order.
	List(ctx context.Context, folder string) ([]Object, error)
	// Delete succeeds also if the object is missing.
	Delete(ctx context.Context, name string) error
	// Sweep removes what interrupted writers left behind before this time.
	Sweep(ctx context.Context, before time.Time) error
}

// Lake is a store that can also show copies of its objects at any path, where a data lake's tools will find them.
type Lake interface {
	Export(ctx context.Context, name, to string) error
	Unexport(ctx context.Context, to string) error
}

// Object describes something stored.
type Object struct {
	Name   string
	Size   int64
	Stored time.Time
}

var safeName = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z-]*(/[0-9A-Za-z][0-9A-Za-z-]*)*(\.[a-z]+)?$`)

// CheckName keeps a name that came in a message from reaching outside the store.
func CheckName(name string) error {
	if !safeName.MatchString(name) {
		return fmt.Errorf("%q is not the name of a stored object: %w", name, fs.ErrInvalid)
	}
	return nil
}

// IgnoreMissing is nil for the error of a missing object.
func IgnoreMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
