// Package queue carries jobs and their outcomes over NATS, and tells who is there to take them.
//
//	recolha.jobs.<lane>.<key>  a job, kept in one work queue until it is acknowledged; at most one copy of each
//	recolha.ready.<lane>       the bell: a job has joined this lane
//	recolha.outcomes           the end of an attempt
//	recolha.presence           a process and its workers
//	recolha.roll-call          asks for everyone's presence
//
// Only jobs are stored. Any other message may be lost, which costs time and nothing else.
package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/recolha/recolha/pipeline/internal/broker"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

const (
	streamName      = "RECOLHA_JOBS"
	jobsPrefix      = "recolha.jobs."
	readyPrefix     = "recolha.ready."
	outcomesSubject = "recolha.outcomes"
	presenceSubject = "recolha.presence"
	rollCallSubject = "recolha.roll-call"

	// abandonedAfter clears out the jobs of a killed run that no worker takes. A live run submits its own again.
	abandonedAfter = 24 * time.Hour
)

// Lane holds the jobs of one stage, in one version, for one store, and has a durable consumer of the same name.
// A worker pulls only from its own lanes, so it never holds a job that it would get wrong.
type Lane string

// NewLane names a lane, for instance "improve_v3_m1_nats".
func NewLane(stage string, version int, store string) Lane {
	return Lane(fmt.Sprintf("%s_v%d_m%d_%s", stage, version, schemas.MessageFormat, store))
}

// Stage is the name of the lane's stage.
func (l Lane) Stage() string {
	stage, _, _ := strings.Cut(string(l), "_")
	return stage
}

func (l Lane) subject(key schemas.Digest) string { return jobsPrefix + string(l) + "." + string(key) }

// Queue is the work queue of a NATS account.
type Queue struct {
	broker *broker.Broker

	mutex  sync.Mutex
	stream jetstream.Stream // nil until needed, and after a fault: the server may have lost it
}

// New returns the queue. Its stream is made when first needed.
func New(b *broker.Broker) *Queue { return &Queue{broker: b} }

// Open makes sure that the queue's stream exists.
func (q *Queue) Open(ctx context.Context) (_ jetstream.Stream, err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.stream == nil {
		q.stream, err = q.broker.Stream(ctx, jetstream.StreamConfig{
			Name: streamName, Subjects: []string{jobsPrefix + ">"}, Retention: jetstream.WorkQueuePolicy, MaxAge: abandonedAfter,
			MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
		})
	}
	return q.stream, err
}

func (q *Queue) doubt() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.stream = nil
}

// Submit queues a job, unless it is there already, and rings the bell.
func (q *Queue) Submit(ctx context.Context, lane Lane, job schemas.JobMessage) error {
	data, err := json.Marshal(job)
	if err != nil {
		return err
	}
	if _, err := q.Open(ctx); err != nil {
		return err
	}
	if _, err := q.broker.JetStream.Publish(ctx, lane.subject(job.Spec.Key()), data); err != nil && !isDuplicate(err) {
		q.doubt()
		return broker.Explain(err)
	}
	return q.ring(lane)
}

func isDuplicate(err error) bool {
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && strings.Contains(api.Description, "maximum messages per subject")
}

func (q *Queue) ring(lane Lane) error { return q.broker.Conn.Publish(readyPrefix+string(lane), nil) }

// Withdraw takes a job out of the queue. Another run that needs it will submit it again.
func (q *Queue) Withdraw(ctx context.Context, lane Lane, key schemas.Digest) error {
	stream, err := q.Open(ctx)
	if err != nil {
		return err
	}
	return stream.Purge(ctx, jetstream.WithPurgeSubject(lane.subject(key)))
}

// Lengths counts the jobs in each lane, those in progress included.
func (q *Queue) Lengths(ctx context.Context) (map[Lane]int, error) {
	lengths := map[Lane]int{}
	stream, err := q.broker.JetStream.Stream(ctx, streamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return lengths, nil
	}
	if err != nil {
		return nil, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(jobsPrefix+">"))
	if err != nil {
		return nil, err
	}
	for subject := range info.State.Subjects {
		lane, _, _ := strings.Cut(strings.TrimPrefix(subject, jobsPrefix), ".")
		lengths[Lane(lane)]++
	}
	return lengths, nil
}

// Announce tells every coordinator how an attempt ended.
func (q *Queue) Announce(outcome schemas.OutcomeMessage) error {
	outcome.Format = schemas.MessageFormat
	return q.publish(outcomesSubject, outcome)
}

// OnOutcome calls hear, which must not block, for each announcement until the connection closes.
func (q *Queue) OnOutcome(hear func(schemas.OutcomeMessage)) error {
	_, err := q.broker.Conn.Subscribe(outcomesSubject, func(message *nats.Msg) {
		var outcome schemas.OutcomeMessage
		if versioned.Decode(message.Data, schemas.MessageFormat, &outcome) == nil { // another format is of another lane
			hear(outcome)
		}
	})
	return err
}

func (q *Queue) publish(subject string, message any) error {
	data, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return q.broker.Conn.Publish(subject, data)
}
