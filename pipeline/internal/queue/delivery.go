package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

// MostAttempts is how often a job is tried. Too few, and bad luck fails a zone; too many, and a job that kills its
// workers takes more of them along.
const MostAttempts = 5

// Delivery is a job in a worker's hands. Heartbeats keep it there until Finish or Return.
type Delivery struct {
	Lane   Lane
	Key    schemas.Digest
	Number int // 1 for the job's first delivery

	queue   *Queue
	message jetstream.Msg
	release context.CancelFunc
}

func hold(q *Queue, lane Lane, message jetstream.Msg, lease time.Duration) (*Delivery, error) {
	about, err := message.Metadata()
	if err != nil {
		return nil, err
	}
	held, release := context.WithCancel(context.Background())
	go timing.Every(held, max(lease/4, time.Millisecond), func() { _ = message.InProgress() })
	key := schemas.Digest(strings.TrimPrefix(message.Subject(), lane.subject("")))
	return &Delivery{lane, key, int(about.NumDelivered), q, message, release}, nil
}

// Job reads the message, and checks that it is what its subject says.
func (d *Delivery) Job() (job schemas.JobMessage, err error) {
	if err := versioned.Decode(d.message.Data(), schemas.MessageFormat, &job); err != nil {
		return job, fmt.Errorf("the message %s: %w", d.message.Subject(), err)
	}
	if job.Spec.Key() != d.Key {
		return job, errors.New("the job's message does not match its subject")
	}
	for _, input := range job.Spec.Artifacts() {
		if !input.Digest.Valid() {
			return job, fmt.Errorf("the job's input %q has a malformed digest", input.Name)
		}
	}
	return job, nil
}

// Finish removes the job from the queue. If that is lost, the job comes again and finds its manifest.
func (d *Delivery) Finish() {
	d.release()
	_ = d.message.Ack()
}

// Return hands the job back, to be delivered again after the delay. If that is lost, its lease runs out.
func (d *Delivery) Return(delay time.Duration) {
	d.release()
	_ = d.message.NakWithDelay(delay)
	time.AfterFunc(delay, func() { _ = d.queue.ring(d.Lane) })
}
