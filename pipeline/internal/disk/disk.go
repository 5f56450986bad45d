// Package disk changes files and folders so that a reader, or a crash, sees either the old state or the new.
package disk

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/recolha/recolha/pipeline/internal/retry"
)

// TempPrefix begins the name of a file that is still being written.
const TempPrefix = ".tmp-"

// WriteTemp writes content under a temporary name in the folder, which it makes if need be. On failure nothing is left.
func WriteTemp(folder string, content io.Reader, durable bool) (path string, err error) {
	file, err := os.CreateTemp(folder, TempPrefix)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(folder, 0o777); err == nil {
			file, err = os.CreateTemp(folder, TempPrefix)
		}
	}
	if err != nil {
		return "", Explain(err)
	}
	_ = file.Chmod(0o644) // some network disks have no modes
	if _, err = io.Copy(file, content); err == nil && durable {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(file.Name())
		return "", Explain(err)
	}
	return file.Name(), nil
}

// Replace writes a file whole or not at all.
func Replace(path string, content io.Reader, durable bool) error {
	temp, err := WriteTemp(filepath.Dir(path), content, durable)
	if err != nil {
		return err
	}
	if err := rename(temp, path); err != nil {
		_ = os.Remove(temp)
		return Explain(err)
	}
	return nil
}

// Link gives a file a second name, by a hard link or else by a copy. If that name is taken, it stays as it is.
func Link(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return Explain(err)
	}
	if err := os.Link(from, to); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	if _, err := os.Lstat(to); err == nil {
		return nil
	}
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	return Replace(to, file, false)
}

// ReplaceFolder moves temp into the place of target, and removes what was there.
func ReplaceFolder(temp, target string) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return Explain(err)
	}
	if exchange(temp, target) != nil {
		if err := renameOver(temp, target); err != nil {
			return Explain(err)
		}
	}
	SyncFolder(filepath.Dir(target))
	return os.RemoveAll(temp)
}

// renameOver serves where folders cannot be exchanged: for an instant there is none, but never half of one.
func renameOver(temp, target string) error {
	old := temp + "=old" // no zone's folder has this sign
	if err := rename(target, old); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := rename(temp, target); err != nil {
		_ = rename(old, target)
		return err
	}
	return os.RemoveAll(old)
}

// SyncFolder makes a folder's entries outlast a power cut, on the systems that can.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// rename waits a little for a reader or a virus scanner, on the systems where an open file cannot be moved.
func rename(from, to string) error {
	return retry.Do(context.Background(), 2*time.Second, func() error {
		err := os.Rename(from, to)
		if isInUse(err) {
			return err
		}
		return retry.Final(err)
	})
}

// Explain adds the cure to the error of a full disk, or of a file in use.
func Explain(err error) error {
	switch {
	case isFull(err):
		return fmt.Errorf("the disk is full (%w); free some space, for instance with recolha prune, and run again", err)
	case isInUse(err):
		return fmt.Errorf("%w; close the programs that have it, or files in it, open, and run again", err)
	}
	return err
}
