package pipeline

import (
	"context"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/prune"
	"github.com/recolha/recolha/schemas"
)

// Retention says which runs [Prune] keeps. It always keeps the latest, and each run that published a plan still in use.
type Retention struct {
	Runs int           // keep this many of the latest
	Age  time.Duration // and all that are younger than this
	// AllFolders applies the rule also to the runs that other output folders have left in the remote store.
	AllFolders bool
	DryRun     bool // only count
}

// Pruned is what [Prune] removed.
type Pruned struct {
	Kept, Removed []string // runs
	Local, Remote Freed
}

// Freed counts what was removed from a store.
type Freed struct {
	Objects int
	Bytes   int64
}

// Prune removes old runs from an output folder, and all that only they needed: there, and in the configured remote
// store. It may be interrupted at any point. If it meets anything of a newer format, it removes nothing.
func Prune(ctx context.Context, config Config, out string, keep Retention) (Pruned, error) {
	a, _, err := archive.Existing(out)
	if err != nil {
		return Pruned{}, err
	}
	lock, err := a.Lock(ctx)
	if err != nil {
		return Pruned{}, err
	}
	defer lock.Close()
	if config.NATS.URL != "" || config.S3.URL != "" {
		m, err := join(ctx, config, a, connectPatience)
		if err != nil {
			return Pruned{}, err
		}
		defer m.close()
		if err := m.refuseIfLive(); err != nil {
			return Pruned{}, err
		}
	}
	c, err := prune.Choose(ctx, a, prune.Rule{Runs: keep.Runs, Age: keep.Age, AllFolders: keep.AllFolders})
	if err != nil {
		return Pruned{}, err
	}
	if !keep.DryRun {
		err = c.Apply(ctx)
	}
	return Pruned{c.Kept, c.Removed, Freed{len(c.Local), c.Local.Bytes()}, Freed{len(c.Remote), c.Remote.Bytes()}}, err
}

// refuseIfLive protects a run in progress, which has not yet said what it needs. One that starts during the prune
// sends or computes again whatever it misses.
func (m *member) refuseIfLive() error {
	roster, err := m.queue.NewRoster()
	if err != nil {
		return err
	}
	for _, p := range roster.Present() {
		if p.Run != "" {
			return schemas.BadInput("the run %s is using this NATS, from %s; prune once it has ended", p.Run, p.Name)
		}
	}
	return roster.CheckFormats()
}
