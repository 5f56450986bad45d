// Package natsstore keeps objects in JetStream.
package natsstore

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/recolha/recolha/pipeline/internal/broker"
	"github.com/recolha/recolha/pipeline/internal/retry"
	"github.com/recolha/recolha/pipeline/internal/store"
)

const (
	indexStream = "RECOLHA_STORE"
	indexPrefix = "recolha.store."
	bucketName  = "recolha"

	objectHeader = "Recolha-Object"
	sizeHeader   = "Recolha-Size"

	// inlineLimit is the most content that an index entry holds itself, which saves a consumer on each read.
	inlineLimit = 32 << 10
)

// Store is a store in JetStream. Its object store lets the last writer win, and stalls a reader whose object is
// overwritten. So content goes in under a random name, and an index entry, of which there can be only one, names the
// winner. The index is read from its leader, so a reader never misses an acknowledged write.
type Store struct {
	broker *broker.Broker

	mutex   sync.Mutex
	streams *streams // nil until needed, and after a fault: the server may have lost the streams
}

type streams struct {
	index  jetstream.Stream
	bucket jetstream.ObjectStore
}

// New returns the store of a NATS account. Its streams are made when first needed.
func New(b *broker.Broker) *Store { return &Store{broker: b} }

func (s *Store) open(ctx context.Context) (*streams, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.streams != nil {
		return s.streams, nil
	}
	index, err := s.broker.Stream(ctx, jetstream.StreamConfig{Name: indexStream, Subjects: []string{indexPrefix + ">"}})
	if err != nil {
		return nil, err
	}
	bucket, err := s.broker.Bucket(ctx, bucketName)
	if err != nil {
		return nil, err
	}
	s.streams = &streams{index, bucket}
	return s.streams, nil
}

// with runs an operation on a checked name.
func (s *Store) with(ctx context.Context, name string, operation func(h *streams, subject string) error) error {
	if err := store.CheckName(name); err != nil {
		return err
	}
	opened, err := s.open(ctx)
	if err == nil {
		err = operation(opened, indexPrefix+name)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.mutex.Lock()
		s.streams = nil
		s.mutex.Unlock()
	}
	return broker.Explain(err)
}

// Put stores an object.
func (s *Store) Put(ctx context.Context, name string, content io.Reader, size int64) error {
	return s.with(ctx, name, func(h *streams, subject string) (err error) {
		entry := nats.NewMsg(subject)
		entry.Header.Set(sizeHeader, strconv.FormatInt(size, 10))
		if size <= inlineLimit {
			entry.Data, err = io.ReadAll(content)
		} else {
			entry.Header.Set(objectHeader, rand.Text())
			ctx, cancel := store.Transfer(ctx, size)
			defer cancel()
			_, err = h.bucket.Put(ctx, jetstream.ObjectMeta{Name: entry.Header.Get(objectHeader)}, content)
		}
		if err != nil {
			return err
		}
		_, err = s.broker.JetStream.PublishMsg(ctx, entry, jetstream.WithExpectLastSequencePerSubject(0))
		if errors.Is(err, jetstream.ErrKeyExists) {
			return h.deleteObject(ctx, entry.Header.Get(objectHeader))
		}
		return err
	})
}

func (h *streams) entry(ctx context.Context, subject string) (*jetstream.RawStreamMsg, store.Object, error) {
	name := strings.TrimPrefix(subject, indexPrefix)
	entry, err := h.index.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		err = fmt.Errorf("%s in NATS: %w", name, fs.ErrNotExist)
	}
	if err != nil {
		return nil, store.Object{}, err
	}
	size, _ := strconv.ParseInt(entry.Header.Get(sizeHeader), 10, 64)
	return entry, store.Object{Name: name, Size: size, Stored: entry.Time}, nil
}

// Get opens an object.
func (s *Store) Get(ctx context.Context, name string) (content io.ReadCloser, err error) {
	err = s.with(ctx, name, func(h *streams, subject string) error {
		entry, object, err := h.entry(ctx, subject)
		if err != nil {
			return err
		}
		if id := entry.Header.Get(objectHeader); id != "" {
			content, err = h.openObject(ctx, id, object.Size)
			return err
		}
		content = io.NopCloser(bytes.NewReader(entry.Data))
		return nil
	})
	return content, err
}

func (h *streams) openObject(ctx context.Context, id string, size int64) (io.ReadCloser, error) {
	ctx, cancel := store.Transfer(ctx, size)
	var content io.ReadCloser
	err := retry.Do(ctx, 2*time.Second, func() (err error) { // a replica may not have heard of it yet
		content, err = h.bucket.Get(ctx, id)
		return err
	})
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		err = fmt.Errorf("the content in NATS: %w", fs.ErrNotExist)
	}
	if err != nil {
		cancel()
		return nil, err
	}
	return store.Download{ReadCloser: content, Cancel: cancel}, nil
}

// Stat describes an object.
func (s *Store) Stat(ctx context.Context, name string) (object store.Object, err error) {
	err = s.with(ctx, name, func(h *streams, subject string) error {
		_, object, err = h.entry(ctx, subject)
		return err
	})
	return object, err
}

// List describes the objects under a folder.
func (s *Store) List(ctx context.Context, folder string) (objects []store.Object, err error) {
	err = s.with(ctx, folder, func(h *streams, prefix string) error {
		return h.walk(ctx, prefix+"/", func(_ *jetstream.RawStreamMsg, object store.Object) { objects = append(objects, object) })
	})
	return objects, err
}

func (h *streams) walk(ctx context.Context, prefix string, visit func(*jetstream.RawStreamMsg, store.Object)) error {
	info, err := h.index.Info(ctx, jetstream.WithSubjectFilter(indexPrefix+">"))
	if err != nil {
		return err
	}
	for subject := range info.State.Subjects {
		if !strings.HasPrefix(subject, prefix) {
			continue
		}
		if entry, object, err := h.entry(ctx, subject); err == nil {
			visit(entry, object)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// Delete removes an object.
func (s *Store) Delete(ctx context.Context, name string) error {
	return s.with(ctx, name, func(h *streams, subject string) error {
		entry, _, err := h.entry(ctx, subject)
		if err != nil {
			return store.IgnoreMissing(err)
		}
		if err := h.index.Purge(ctx, jetstream.WithPurgeSubject(subject)); err != nil {
			return err
		}
		return h.deleteObject(ctx, entry.Header.Get(objectHeader))
	})
}

func (h *streams) deleteObject(ctx context.Context, id string) error {
	if id == "" {
		return nil
	}
	if err := h.bucket.Delete(ctx, id); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	return nil
}
