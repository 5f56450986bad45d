package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/coordinator"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/schemas"
)

// stopPatience is how long a run that is over waits for its workers to let go of jobs that nobody needs.
const stopPatience = 300 * time.Millisecond

// Run is one use of an output folder, which it holds locked until [Run.Finish].
type Run struct {
	*member
	id          string
	coordinator *coordinator.Coordinator
	roster      *queue.Roster
	log         zerolog.Logger
	stopWatch   func()

	mutex   sync.Mutex
	summary schemas.RunSummary // but for its zones
	zones   []placedZone       // in order
}

// Start begins a run in an output folder, with the configured workers.
func Start(ctx context.Context, config Config, out string) (*Run, error) {
	if config.Workers < 1 && config.NATS.URL == "" {
		return nil, schemas.BadInput("a run without workers needs a NATS cluster that has some")
	}
	in := archive.In(out)
	lock, err := in.Lock(ctx)
	if err != nil {
		return nil, err
	}
	now := time.Now().UTC()
	id := archive.NewRunID(now)
	r := &Run{
		id: id, log: config.Log.With().Str("run", id).Logger(),
		summary: schemas.RunSummary{Format: schemas.SummaryFormat, Run: id, State: schemas.RunRunning, Started: now},
	}
	if err = in.Adopt(); err == nil {
		r.member, err = join(ctx, config, in, connectPatience)
	}
	if err != nil {
		_ = lock.Close()
		return nil, err
	}
	r.undo = slices.Insert(r.undo, 0, func() { _ = lock.Close() })
	if err := r.begin(ctx); err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *Run) begin(ctx context.Context) (err error) {
	err = retry.Do(ctx, connectPatience, func() error {
		_, err := r.queue.Open(ctx)
		return err
	})
	if err != nil {
		return fmt.Errorf("opening the job queue: %w", err)
	}
	if r.roster, err = r.queue.NewRoster(); err != nil {
		return err
	}
	if r.coordinator, err = coordinator.New(r.archive, r.queue); err != nil {
		return err
	}
	if err := r.attend(r.id); err != nil {
		return err
	}
	if err := r.archive.WriteSummary(r.Summary(), false); err != nil {
		return err
	}
	if r.config.Workers > 0 {
		r.undo = append(r.undo, timing.Background(stopPatience, func(ctx context.Context) { r.pool.Work(ctx, ctx) }))
	}
	r.stopWatch = timing.Background(time.Minute, r.watch)
	return nil
}

// Dir is the run's output folder.
func (r *Run) Dir() string { return r.archive.Dir }

// AddFile stores a copy of one of the user's files under a name, for jobs to read: see [Stored].
func (r *Run) AddFile(ctx context.Context, name, path string) (schemas.Artifact, error) {
	return r.archive.AddFile(ctx, name, path)
}

// ReadFile returns the bytes of a stored table or file, and checks their digest.
func (r *Run) ReadFile(ctx context.Context, artifact schemas.Artifact) ([]byte, error) {
	return r.archive.Bytes(ctx, artifact)
}

// Log is the run's logger.
func (r *Run) Log() *zerolog.Logger { return &r.log }

// Capacity counts the workers that are present now, on all machines and for any stage.
func (r *Run) Capacity() (workers int) {
	for _, p := range r.roster.Present() {
		workers += p.Workers
	}
	return max(workers, r.config.Workers)
}

// Finish records the run, stops its workers and unlocks the folder. Every graph must be done, or its context ended.
// A run that leaves a zone pending counts as interrupted.
func (r *Run) Finish(ctx context.Context) (schemas.RunSummary, error) {
	defer r.close()
	r.stopWatch()
	r.coordinator.Wait()
	summary := r.Summary()
	summary.State, summary.Waiting = schemas.RunFinished, nil
	if slices.ContainsFunc(summary.Zones, func(z schemas.ZoneSummary) bool { return z.State == schemas.ZonePending }) {
		summary.State = schemas.RunInterrupted
	}
	if err := r.archive.WriteSummary(summary, true); err != nil {
		return summary, err
	}
	if r.archive.Remote != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), connectPatience)
		defer cancel()
		if err := r.archive.ShareSummary(ctx, summary); err != nil {
			r.log.Warn().Err(err).Msg("cannot record the run in the remote store; a prune there may remove its results")
		}
	}
	if r.config.Index == nil {
		return summary, nil
	}
	page, err := r.config.Index(summary)
	if err == nil {
		err = r.archive.WriteIndex(page)
	}
	if err != nil {
		return summary, fmt.Errorf("writing the run's index page: %w", err)
	}
	return summary, nil
}
