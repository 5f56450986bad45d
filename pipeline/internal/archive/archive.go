// Package archive keeps what the runs in one output folder store: tables and files by digest, manifests and decisions
// by key, and each run's summary. It alone knows the folder's layout.
//
// A manifest is stored only after its outputs, and announced only once it is stored. Nothing stored ever changes, and
// nothing is used before its digest has been checked.
package archive

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/store"
)

// Patience is how long a remote store may keep failing. Too short, and a server's restart uses up a job's attempts;
// too long, and a store that is gone for good holds up the night.
const Patience = 2 * time.Minute

// Archive is an output folder, or a worker's cache, and the remote store behind it.
type Archive struct {
	Dir    string // empty for a cache
	Local  store.Local
	Remote store.Store // where other machines meet us; nil if there are none

	source store.Store // where to find what Local lacks; nil if nowhere
}

// In gives the archive of an output folder. It touches nothing there until asked to.
func In(dir string) *Archive {
	return &Archive{Dir: dir, Local: store.Local{Dir: filepath.Join(dir, stateFolder, "store")}}
}

// Cache gives an archive that holds only tables and files.
func Cache(dir string) *Archive { return &Archive{Local: store.Local{Dir: dir}} }

// Scratch is a cache that can read this archive's artifacts, and never changes it.
func (a *Archive) Scratch(dir string) *Archive {
	return &Archive{Local: store.Local{Dir: dir}, source: a.Local}
}

// UseRemote joins the archive to a store that other machines share.
func (a *Archive) UseRemote(remote store.Store) { a.Remote, a.source = remote, remote }

// errDamaged marks stored bytes that are not what their name says.
var errDamaged = errors.New("its bytes do not match its digest")

// damage is an errDamaged in other words.
type damage struct{ error }

func (damage) Is(target error) bool { return target == errDamaged }

// IsLost reports whether an error is that of something missing or damaged.
func IsLost(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, errDamaged) }

// Persist rides out a store's passing faults. A fault in a file on this machine is not one of them.
func Persist(ctx context.Context, try func() error) error {
	return retry.Do(ctx, Patience, func() error {
		err := try()
		if IsLost(err) || errors.Is(err, fs.ErrInvalid) || errors.As(err, new(*fs.PathError)) {
			return retry.Final(err)
		}
		return err
	})
}
