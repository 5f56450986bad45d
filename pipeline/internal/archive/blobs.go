package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/recolha/recolha/schemas"
)

// Bytes reads an artifact, and checks its digest.
func (a *Archive) Bytes(ctx context.Context, artifact schemas.Artifact) ([]byte, error) {
	file, err := a.Open(ctx, artifact)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	_, err = data.ReadFrom(file)
	return data.Bytes(), err
}

// Open gives a checked local copy of an artifact, fetching one if need be.
func (a *Archive) Open(ctx context.Context, artifact schemas.Artifact) (*os.File, error) {
	file, err := a.openLocal(artifact.Digest)
	if IsLost(err) && a.source != nil {
		if err = a.fetch(ctx, artifact); err == nil {
			file, err = a.openLocal(artifact.Digest)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("the stored %s (%s): %w", artifact.Name, a.BlobPath(artifact.Digest), err)
	}
	return file, nil
}

func (a *Archive) openLocal(digest schemas.Digest) (*os.File, error) {
	if !digest.Valid() {
		return nil, fs.ErrInvalid
	}
	file, err := os.Open(a.BlobPath(digest))
	if err != nil {
		return nil, err
	}
	if _, err = io.Copy(io.Discard, checked(file, digest)); err == nil {
		_, err = file.Seek(0, io.SeekStart)
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

// holds reports whether there is a sound local copy. It removes a damaged one, which would keep a new one out.
func (a *Archive) holds(ctx context.Context, digest schemas.Digest) bool {
	file, err := a.openLocal(digest)
	if err == nil {
		_ = file.Close()
	} else if errors.Is(err, errDamaged) {
		_ = a.Local.Delete(ctx, BlobName(digest))
	}
	return err == nil
}

// Put stores bytes on this machine.
func (a *Archive) Put(ctx context.Context, name string, data []byte) (schemas.Artifact, error) {
	artifact := schemas.Artifact{Name: Portable(name), Digest: schemas.DigestOf(data), Size: int64(len(data))}
	if a.holds(ctx, artifact.Digest) {
		return artifact, nil
	}
	return artifact, a.Local.Put(ctx, BlobName(artifact.Digest), bytes.NewReader(data), artifact.Size)
}

// Portable is a name as it comes out of JSON, which replaces each byte that is not UTF-8.
func Portable(name string) string { return string([]rune(name)) }

// AddFile stores a copy of one of the user's files, as an artifact with the given name.
func (a *Archive) AddFile(ctx context.Context, name, path string) (schemas.Artifact, error) {
	file, err := os.Open(path)
	if err != nil {
		return schemas.Artifact{}, schemas.BadInput("%w; check that the file exists and may be read", err)
	}
	defer file.Close()
	artifact := schemas.Artifact{Name: Portable(name)}
	if artifact.Digest, artifact.Size, err = digestOf(file); err != nil {
		return schemas.Artifact{}, schemas.BadInput("%w; give a file that can be read", err)
	}
	if a.holds(ctx, artifact.Digest) {
		return artifact, nil
	}
	err = a.Local.Put(ctx, BlobName(artifact.Digest), checked(io.NewSectionReader(file, 0, artifact.Size), artifact.Digest), artifact.Size)
	if errors.Is(err, errDamaged) {
		err = schemas.BadInput("%s changed while it was being read; run again once it is saved", path)
	}
	return artifact, err
}
