package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/broker"
	"github.com/recolha/recolha/pipeline/internal/metrics"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/pipeline/internal/store/natsstore"
	"github.com/recolha/recolha/pipeline/internal/store/s3store"
	"github.com/recolha/recolha/pipeline/internal/worker"
	"github.com/recolha/recolha/schemas"
)

const (
	defaultLease = 10 * time.Second
	// connectPatience is how long anything but a worker waits for NATS at its start. A worker waits for ever.
	connectPatience = 15 * time.Second
)

// member is a process's place in the pipeline: its connection, its stores and its workers.
type member struct {
	config  Config
	name    string
	archive *archive.Archive
	broker  *broker.Broker
	queue   *queue.Queue
	lanes   map[string]queue.Lane // by stage
	stages  map[string]AnyStage   // likewise
	pool    *worker.Pool
	metrics *metrics.Server
	undo    []func() // what close does, last first
}

// join connects to NATS, or embeds it, and gives the archive its remote store.
func join(ctx context.Context, config Config, in *archive.Archive, patience time.Duration) (_ *member, err error) {
	m := &member{config: config, name: cmp.Or(config.Name, processName()), archive: in, lanes: map[string]queue.Lane{}, stages: map[string]AnyStage{}}
	storeID, err := m.openS3(ctx)
	if err != nil {
		return nil, err
	}
	if config.NATS.URL == "" {
		m.broker, err = broker.Embed(in.NATSPath(), config.Log)
	} else {
		m.broker, err = broker.Connect(ctx, broker.Config(config.NATS), "recolha "+m.name, patience, config.Log)
	}
	if err != nil {
		return nil, err
	}
	m.undo = append(m.undo, m.broker.Close)
	m.queue = queue.New(m.broker)
	if in.Remote == nil && !m.broker.Embedded {
		in.UseRemote(natsstore.New(m.broker))
	}
	for _, stage := range config.Stages {
		name, version := stage.Identity()
		m.lanes[name], m.stages[name] = queue.NewLane(name, version, storeID), stage
	}
	return m, nil
}

// openS3 returns a word that is equal for processes that share a store.
func (m *member) openS3(ctx context.Context) (storeID string, err error) {
	if m.config.S3.URL == "" {
		return "nats", nil
	}
	s3, err := s3store.Open(ctx, s3store.Config(m.config.S3))
	if err != nil {
		return "", err
	}
	m.archive.UseRemote(s3)
	return "s3-" + string(schemas.DigestOf([]byte(s3.String()))[:8]), nil
}

// processName is unique even among containers, which may share a host name and a process id.
func processName() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("%s-%d-%s", cmp.Or(host, "worker"), os.Getpid(), archive.RandomWord())
}

// attend readies the workers and the metrics, and makes the process known, as the coordinator of a run if it has one.
func (m *member) attend(run string) (err error) {
	log := m.config.Log
	m.pool = &worker.Pool{
		Name: m.name, Size: m.config.Workers, Archive: m.archive, Queue: m.queue, Execute: m.execute, Log: log, LogDone: run == "",
	}
	if m.config.Listen != "" {
		process := metrics.Process{Workers: m.pool.Size, Busy: m.pool.Busy, Connected: m.broker.Conn.IsConnected}
		if m.metrics, err = metrics.Serve(m.config.Listen, process, log); err != nil {
			return err
		}
		m.pool.Metrics = m.metrics
		m.undo = append(m.undo, m.metrics.Close)
	}
	presence := schemas.Presence{Name: m.name, Run: run, Workers: m.config.Workers}
	if m.config.Workers > 0 {
		if presence.Lanes, err = m.watchLanes(); err != nil {
			return err
		}
	}
	leave, err := m.queue.Attend(func() schemas.Presence {
		presence.Busy = m.pool.Busy()
		return presence
	})
	if err == nil {
		m.undo = append(m.undo, leave)
	}
	return err
}

func (m *member) watchLanes() (names []string, err error) {
	var lanes []queue.Lane
	for _, stage := range m.config.Stages {
		name, _ := stage.Identity()
		lanes, names = append(lanes, m.lanes[name]), append(names, string(m.lanes[name]))
	}
	m.pool.Puller, err = m.queue.NewPuller(lanes, cmp.Or(m.config.Lease, defaultLease), m.config.Log)
	return names, err
}

func (m *member) execute(ctx context.Context, stage string, spec schemas.JobSpec) (*schemas.Manifest, error) {
	return execute(ctx, m.archive, m.stages[stage], spec, nil)
}

func (m *member) close() {
	for _, undo := range slices.Backward(m.undo) {
		undo()
	}
}
