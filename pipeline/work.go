package pipeline

import (
	"context"
	"math"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/pipeline/internal/worker"
	"github.com/recolha/recolha/schemas"
)

// cacheLimit is how many bytes of tables a worker keeps for later jobs.
const cacheLimit = 2 << 30

// Work makes this process a worker of a cluster. It writes only inside the cache folder. Once drain ends it takes no
// more jobs, and returns when those in hand are done; once abort ends it hands them back.
func Work(drain, abort context.Context, config Config, cache string) error {
	if config.NATS.URL == "" || config.Workers < 1 {
		return schemas.BadInput("a worker needs a NATS address, and room for at least one job")
	}
	m, err := join(drain, config, archive.Cache(cache), math.MaxInt64)
	if err != nil && drain.Err() != nil {
		return nil
	}
	if err != nil {
		return err
	}
	defer m.close()
	if err := m.attend(""); err != nil {
		return err
	}
	config.Log.Info().Str("worker", m.name).Int("workers", config.Workers).Str("nats", m.broker.Conn.ConnectedAddr()).Msg("ready for jobs")
	go timing.Every(drain, time.Minute, func() {
		if err := worker.Trim(drain, m.archive.Local, cacheLimit); err != nil {
			config.Log.Warn().Err(err).Msg("cannot trim the cache")
		}
	})
	m.pool.Work(drain, abort)
	config.Log.Info().Str("worker", m.name).Msg("stopped")
	return nil
}
