// Package worker takes jobs from the queue, computes them and commits their results.
package worker

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/metrics"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/schemas"
)

const (
	// aloneFrom is the attempt from which a job has its process to itself. Otherwise a job that kills the process
	// would use up the attempts of those that happen to run beside it.
	aloneFrom = 3
	// firstBackOff is the pause after a first failed attempt. It doubles with each further one.
	firstBackOff = 100 * time.Millisecond
)

// StoreError marks a failure of the store rather than of the job, which another attempt may escape.
type StoreError struct{ Err error }

func (e StoreError) Error() string { return e.Err.Error() }
func (e StoreError) Unwrap() error { return e.Err }

// Pool is the workers of one process.
type Pool struct {
	Name    string
	Size    int
	Archive *archive.Archive
	Queue   *queue.Queue
	Puller  *queue.Puller
	// Execute computes a job of the named stage, and stores its outputs.
	Execute func(ctx context.Context, stage string, spec schemas.JobSpec) (*schemas.Manifest, error)
	Metrics *metrics.Server
	Log     zerolog.Logger
	LogDone bool // false where a coordinator in the same process logs each job itself

	busy atomic.Int32
}

// Busy counts the workers that hold a job.
func (p *Pool) Busy() int { return int(p.busy.Load()) }

// Work takes jobs until drain ends, and returns when those in hand are done. If abort ends, they are handed back.
func (p *Pool) Work(drain, abort context.Context) {
	idle := make(chan int, p.Size)
	for number := range p.Size {
		idle <- number + 1
	}
	var working sync.WaitGroup
	defer working.Wait()
	for {
		number := <-idle
		delivery := p.Puller.Next(drain)
		if delivery == nil {
			return
		}
		job := func() {
			p.take(abort, delivery, fmt.Sprintf("%s/%d", p.Name, number))
			idle <- number
		}
		if delivery.Number < aloneFrom {
			working.Go(job)
		} else {
			working.Wait()
			job()
		}
	}
}

// take makes one attempt: it writes the tables, commits their manifest, announces it, and only then acknowledges.
func (p *Pool) take(ctx context.Context, delivery *queue.Delivery, worker string) {
	p.busy.Add(1)
	defer p.busy.Add(-1)
	job, err := delivery.Job()
	log := JobLog(p.Log.With().Str("run", job.Run).Logger(), job.Zone, delivery.Lane.Stage(), delivery.Key)
	attempt := schemas.Attempt{Run: job.Run, Worker: worker, Number: delivery.Number, Queued: job.Queued, Started: time.Now().UTC()}
	log.Debug().Str("worker", worker).Int("attempt", attempt.Number).Msg("job started")
	if err == nil {
		err = p.compute(log.WithContext(ctx), delivery, job.Spec, attempt)
	}
	if ctx.Err() != nil {
		delivery.Return(0)
		return
	}
	attempt.Finished = time.Now().UTC()
	news := schemas.OutcomeMessage{Key: delivery.Key, Outcome: judge(err, attempt.Number), Attempt: attempt}
	if err != nil {
		news.Error = err.Error()
	}
	p.report(log, delivery.Lane.Stage(), news)
	if news.Outcome == schemas.OutcomeRetry {
		delivery.Return(firstBackOff << (attempt.Number - 1))
	} else {
		delivery.Finish()
	}
}

func (p *Pool) compute(ctx context.Context, delivery *queue.Delivery, spec schemas.JobSpec, attempt schemas.Attempt) error {
	switch done, err := p.Archive.Committed(ctx, delivery.Key); {
	case err != nil:
		return StoreError{err}
	case done:
		return nil
	case attempt.Number > queue.MostAttempts:
		return fmt.Errorf("its worker was lost in each of %d attempts; the job may be killing them, for instance by running out of memory", queue.MostAttempts)
	}
	manifest, err := p.Execute(ctx, delivery.Lane.Stage(), spec)
	if err != nil {
		return err
	}
	manifest.Attempt = attempt
	manifest.Attempt.Finished = time.Now().UTC()
	if err := p.Archive.Commit(ctx, manifest); err != nil {
		return StoreError{err}
	}
	return nil
}

// judge sorts failures. A job is a function of its inputs, so only a fault of the store can pass.
func judge(err error, attempt int) schemas.Outcome {
	switch {
	case err == nil:
		return schemas.OutcomeDone
	case errors.As(err, new(StoreError)) && attempt < queue.MostAttempts:
		return schemas.OutcomeRetry
	case errors.Is(err, schemas.ErrBadInput):
		return schemas.OutcomeBadInput
	default:
		return schemas.OutcomeFailed
	}
}

func (p *Pool) report(log zerolog.Logger, stage string, news schemas.OutcomeMessage) {
	took := news.Attempt.Finished.Sub(news.Attempt.Started)
	p.Metrics.Observe(stage, news.Outcome, took)
	if p.LogDone {
		level := zerolog.InfoLevel
		if news.Error != "" {
			level, log = zerolog.WarnLevel, log.With().Str("error", news.Error).Logger()
		}
		log.WithLevel(level).Str("worker", news.Attempt.Worker).Int("attempt", news.Attempt.Number).
			Float64("seconds", timing.Seconds(took)).Msg("job " + string(news.Outcome))
	}
	if err := p.Queue.Announce(news); err != nil {
		log.Warn().Err(err).Msg("cannot announce the job; its run will ask again")
	}
}

// JobLog adds the fields by which a job's lines can be found, on any machine.
func JobLog(log zerolog.Logger, zone, stage string, key schemas.Digest) zerolog.Logger {
	return log.With().Str("zone", zone).Str("stage", stage).Str("job", key.Short()).Logger()
}
