package queue

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/recolha/recolha/pipeline/internal/timing"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

const (
	presencePeriod = 2 * time.Second
	missingAfter   = 3 * presencePeriod
	// rollCallTime is how long answers are waited for. Too short, and a search is split among too few workers.
	rollCallTime = 200 * time.Millisecond
)

// Attend makes this process known until leave is called.
func (q *Queue) Attend(describe func() schemas.Presence) (leave func(), err error) {
	var order sync.Mutex // no word may follow the farewell
	here, stop := context.WithCancel(context.Background())
	say := func() {
		order.Lock()
		defer order.Unlock()
		presence := describe()
		presence.Format, presence.Leaving = schemas.MessageFormat, here.Err() != nil
		_ = q.publish(presenceSubject, presence)
	}
	leave = func() { stop(); say() }
	if _, err := q.broker.Conn.Subscribe(rollCallSubject, func(*nats.Msg) { say() }); err != nil {
		return nil, err
	}
	say()
	go timing.Every(here, presencePeriod, say)
	return leave, nil
}

// Roster knows the processes that were heard from lately.
type Roster struct {
	complete time.Time // when the answers to the roll-call are in

	mutex sync.Mutex
	seen  map[string]sighting
}

type sighting struct {
	schemas.Presence
	at time.Time
}

// NewRoster calls the roll, and goes on listening.
func (q *Queue) NewRoster() (*Roster, error) {
	r := &Roster{seen: map[string]sighting{}}
	if !q.broker.Embedded {
		r.complete = time.Now().Add(rollCallTime)
	}
	_, err := q.broker.Conn.Subscribe(presenceSubject, r.hear)
	return r, cmp.Or(err, q.broker.Conn.Publish(rollCallSubject, nil))
}

// hear trusts only the name and the format of a newer process.
func (r *Roster) hear(message *nats.Msg) {
	var p schemas.Presence
	if err := versioned.Decode(message.Data, schemas.MessageFormat, &p); errors.Is(err, schemas.ErrNewerFormat) {
		_ = json.Unmarshal(message.Data, &p)
		p = schemas.Presence{Format: p.Format, Name: p.Name}
	} else if err != nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.seen[p.Name] = sighting{p, time.Now()}
}

// CheckFormats returns an error that names a process whose messages only a later release can read, if there is one.
func (r *Roster) CheckFormats() error {
	for _, p := range r.Present() {
		if err := versioned.Check(p.Format, schemas.MessageFormat); err != nil {
			return fmt.Errorf("the message on %s from %q: %w", presenceSubject, p.Name, err)
		}
	}
	return nil
}

// Present lists the processes by name.
func (r *Roster) Present() []schemas.Presence {
	time.Sleep(time.Until(r.complete))
	r.mutex.Lock()
	defer r.mutex.Unlock()
	var present []schemas.Presence
	for name, s := range r.seen {
		if s.Leaving || time.Since(s.at) > missingAfter {
			delete(r.seen, name)
		} else {
			present = append(present, s.Presence)
		}
	}
	slices.SortFunc(present, func(a, b schemas.Presence) int { return cmp.Compare(a.Name, b.Name) })
	return present
}

// Workers counts the workers that take a lane, and names a lane of the same stage that others take instead.
func (r *Roster) Workers(lane Lane) (count int, other Lane) {
	for _, p := range r.Present() {
		for _, name := range p.Lanes {
			if Lane(name) == lane {
				count += p.Workers
			} else if Lane(name).Stage() == lane.Stage() {
				other = Lane(name)
			}
		}
	}
	return count, other
}
