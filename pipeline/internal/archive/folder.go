package archive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/recolha/recolha/pipeline/internal/disk"
	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

// Existing opens an output folder that this release can read, and lists its runs, of which it must hold one.
func Existing(dir string) (*Archive, []string, error) {
	a := In(dir)
	if err := a.checkFormat(); err != nil {
		return nil, nil, err
	}
	runs, err := a.Runs()
	switch {
	case err != nil:
		return nil, nil, schemas.BadInput("cannot list the runs in %s (%w); give the --out folder of recolha run", dir, err)
	case len(runs) == 0:
		return nil, nil, schemas.BadInput("%s holds no run; give the --out folder of recolha run", dir)
	}
	return a, runs, nil
}

// checkFormat passes a folder that states no format, such as a new one.
func (a *Archive) checkFormat() error {
	path := a.Path(formatFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil
	}
	if err != nil {
		return schemas.BadInput("%w; check that the folder may be read", err)
	}
	switch err := versioned.Decode(data, schemas.FolderFormat, new(struct{})); {
	case errors.Is(err, schemas.ErrNewerFormat):
		return fmt.Errorf("%s: %w", path, err)
	case err != nil:
		return schemas.BadInput("%s is damaged (%w); delete it, unless a newer Recolha has used the folder", path, err)
	}
	return nil
}

// Lock takes the output folder for writing. It refuses one that a later release has used, and then changes nothing.
func (a *Archive) Lock(ctx context.Context) (io.Closer, error) {
	if err := a.checkFormat(); err != nil {
		return nil, err
	}
	lock, err := a.takeLock(ctx)
	if err != nil {
		return nil, err
	}
	if err := a.checkFormat(); err != nil { // the last holder may have raised it
		return nil, errors.Join(err, lock.Close())
	}
	return lock, nil
}

func (a *Archive) takeLock(ctx context.Context) (lock io.Closer, err error) {
	err = retry.Do(ctx, 200*time.Millisecond, func() (err error) { // a reader may be looking at the lock
		if lock, err = disk.Lock(a.Path(lockFile)); errors.Is(err, disk.ErrLocked) {
			return err
		}
		return retry.Final(err)
	})
	switch {
	case errors.Is(err, disk.ErrLocked):
		return nil, schemas.BadInput("%s is locked: another run is using it; wait for that to end, or choose another --out", a.Dir)
	case errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, syscall.EROFS):
		return nil, schemas.BadInput("cannot write in %s (%w); choose another --out", a.Dir, err)
	}
	return lock, err
}

// Adopt marks a locked folder with this release's format, before a run stores anything there.
func (a *Archive) Adopt() error {
	if runs, _ := a.Runs(); len(runs) > 0 { // in case the mark was lost
		if _, err := a.Summary(runs[len(runs)-1]); errors.Is(err, schemas.ErrNewerFormat) {
			return err
		}
	}
	mark := fmt.Sprintf("{\"format\": %d}\n", schemas.FolderFormat)
	if old, _ := os.ReadFile(a.Path(formatFile)); string(old) == mark {
		return nil
	}
	return disk.Replace(a.Path(formatFile), strings.NewReader(mark), true)
}

// RemoveTemporary clears what a killed run left half written.
func (a *Archive) RemoveTemporary() error { return os.RemoveAll(a.Path(tempFolder)) }
