// Package coordinator turns requests for jobs into their results. It has no state to lose: what is done follows from
// the manifests, and all that it keeps in memory is who is waiting for what.
package coordinator

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/schemas"
)

// Without news of a job, the coordinator looks for its manifest and submits it again, after pauses that double from
// the first of these to the second. Shorter ones recover sooner from a lost message, and load the store more.
const (
	firstReminder = time.Second
	lastReminder  = 8 * time.Second
)

// Coordinator serves the zones of one run.
type Coordinator struct {
	archive *archive.Archive
	queue   *queue.Queue

	shared  sync.Map // digests that the remote store is believed to hold
	flying  sync.WaitGroup
	mutex   sync.Mutex
	flights map[schemas.Digest]*flight
	awaited map[queue.Lane]int
}

// flight is the pursuit of one job, on behalf of all the zones that need it.
type flight struct {
	lane    queue.Lane
	job     schemas.JobMessage
	key     schemas.Digest
	news    chan schemas.OutcomeMessage
	waiters int
	abandon context.CancelFunc

	done     chan struct{}
	manifest *schemas.Manifest
	err      error
}

// New listens for outcomes until the queue's connection closes.
func New(a *archive.Archive, q *queue.Queue) (*Coordinator, error) {
	c := &Coordinator{archive: a, queue: q, flights: map[schemas.Digest]*flight{}, awaited: map[queue.Lane]int{}}
	return c, q.OnOutcome(c.hear)
}

func (c *Coordinator) hear(outcome schemas.OutcomeMessage) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if f := c.flights[outcome.Key]; f != nil {
		select {
		case f.news <- outcome:
		default: // as good as lost
		}
	}
}

// Wait returns once every job has ended or been withdrawn.
func (c *Coordinator) Wait() { c.flying.Wait() }

// Obtain returns a job's manifest. If the job ran and failed, it returns the error with a manifest of the attempt.
func (c *Coordinator) Obtain(ctx context.Context, lane queue.Lane, job schemas.JobMessage) (*schemas.Manifest, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f := c.join(ctx, lane, job)
	defer c.leave(f)
	select {
	case <-f.done:
		return f.manifest, f.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (c *Coordinator) join(ctx context.Context, lane queue.Lane, job schemas.JobMessage) *flight {
	key := job.Spec.Key()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	f := c.flights[key]
	if f == nil {
		ctx, abandon := context.WithCancel(context.WithoutCancel(ctx))
		f = &flight{
			lane: lane, job: job, key: key, abandon: abandon,
			news: make(chan schemas.OutcomeMessage, queue.MostAttempts), done: make(chan struct{}),
		}
		c.flights[key] = f
		c.flying.Go(func() {
			defer close(f.done)
			f.manifest, f.err = c.pursue(ctx, f)
		})
	}
	f.waiters++
	return f
}

func (c *Coordinator) leave(f *flight) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if f.waiters--; f.waiters == 0 {
		f.abandon()
		delete(c.flights, f.key)
	}
}

// pursue submits a job until its manifest exists. Submitting is harmless at any time: the queue refuses a second copy,
// and a worker does not compute a job that has a manifest. So this one loop mends every kind of lost message.
func (c *Coordinator) pursue(ctx context.Context, f *flight) (*schemas.Manifest, error) {
	manifest, err := c.archive.Result(ctx, f.key)
	if manifest != nil || err != nil {
		zerolog.Ctx(ctx).Debug().Err(err).Msg("job reused")
		return manifest, err
	}
	defer c.Await(f.lane)()
	defer c.withdrawIfAbandoned(ctx, f)
	f.job.Queued = time.Now().UTC()
	var last schemas.OutcomeMessage
	for pause, lost := firstReminder, 0; lost < queue.MostAttempts; pause = min(2*pause, lastReminder) {
		// A retry may be for want of an input, if the remote store has lost it.
		if err := c.submit(ctx, f, last.Outcome == schemas.OutcomeRetry); err != nil {
			return nil, err
		}
		if last, err = f.listen(ctx, pause); err != nil {
			return nil, err
		}
		if manifest, err = c.archive.Result(ctx, f.key); manifest != nil || err != nil {
			c.note(ctx, manifest)
			return manifest, err
		}
		if err := failure(f.job.Spec.Stage, last); err != nil {
			return &schemas.Manifest{Key: f.key, JobSpec: f.job.Spec, Attempt: last.Attempt}, err
		}
		if last.Outcome == schemas.OutcomeDone {
			lost++
		}
	}
	return nil, fmt.Errorf("the %s job keeps finishing, but the store keeps losing its result", f.job.Spec.Stage)
}

func (c *Coordinator) submit(ctx context.Context, f *flight, doubtInputs bool) error {
	unsent := slices.DeleteFunc(f.job.Spec.Artifacts(), func(input schemas.Artifact) bool {
		_, sent := c.shared.Load(input.Digest)
		return sent && !doubtInputs
	})
	if err := c.archive.Share(ctx, unsent...); err != nil {
		return err
	}
	c.believeShared(unsent)
	if err := retry.Do(ctx, archive.Patience, func() error { return c.queue.Submit(ctx, f.lane, f.job) }); err != nil {
		return fmt.Errorf("queueing the %s job: %w", f.job.Spec.Stage, err)
	}
	return nil
}

// listen returns the next news of the job, or none after the pause.
func (f *flight) listen(ctx context.Context, pause time.Duration) (news schemas.OutcomeMessage, err error) {
	select {
	case news = <-f.news:
	case <-time.After(pause):
	case <-ctx.Done():
	}
	if news.Outcome == schemas.OutcomeRetry {
		zerolog.Ctx(ctx).Warn().Str("worker", news.Attempt.Worker).Str("error", news.Error).Msg("job will be tried again")
	}
	return news, ctx.Err()
}

func (c *Coordinator) withdrawIfAbandoned(ctx context.Context, f *flight) {
	if ctx.Err() != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 500*time.Millisecond)
		defer cancel()
		_ = c.queue.Withdraw(ctx, f.lane, f.key) // at worst, a worker computes it for nobody
	}
}

func failure(stage string, news schemas.OutcomeMessage) error {
	switch news.Outcome {
	case schemas.OutcomeBadInput:
		return schemas.BadInput("%s", news.Error)
	case schemas.OutcomeFailed:
		return errors.New("the " + stage + " job failed: " + news.Error)
	default:
		return nil
	}
}

func (c *Coordinator) believeShared(artifacts []schemas.Artifact) {
	for _, artifact := range artifacts {
		c.shared.Store(artifact.Digest, true)
	}
}

// note takes in a result that a worker has just stored.
func (c *Coordinator) note(ctx context.Context, manifest *schemas.Manifest) {
	if manifest != nil {
		c.believeShared(manifest.Outputs)
		took := manifest.Attempt.Finished.Sub(manifest.Attempt.Started)
		zerolog.Ctx(ctx).Info().Str("worker", manifest.Attempt.Worker).Float64("seconds", timing.Seconds(took)).Msg("job done")
	}
}

// Await notes that the run needs a worker for the lane, until the returned function is called.
func (c *Coordinator) Await(lane queue.Lane) (over func()) {
	add := func(n int) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if c.awaited[lane] += n; c.awaited[lane] == 0 {
			delete(c.awaited, lane)
		}
	}
	add(1)
	return func() { add(-1) }
}

// Awaited lists the lanes for which the run needs a worker.
func (c *Coordinator) Awaited() []queue.Lane {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return slices.Sorted(maps.Keys(c.awaited))
}
