package natsstore

import (
	"context"
	"encoding/base64"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/recolha/recolha/pipeline/internal/store"
)

// Sweep removes the chunks and descriptions in the object store that no index entry leads to.
func (s *Store) Sweep(ctx context.Context, before time.Time) error {
	return s.with(ctx, bucketName, func(h *streams, _ string) error {
		stream, err := s.broker.JetStream.Stream(ctx, "OBJ_"+bucketName)
		if err != nil {
			return err
		}
		info, err := stream.Info(ctx, jetstream.WithSubjectFilter(">"))
		if err != nil {
			return err
		}
		used, err := h.usedSubjects(ctx)
		for subject := range info.State.Subjects {
			if err == nil && !used[subject] {
				err = purgeIfOlder(ctx, stream, subject, before)
			}
		}
		return err
	})
}

// usedSubjects follows the object store's published layout: a subject for an object's chunks, and one for its name.
func (h *streams) usedSubjects(ctx context.Context) (map[string]bool, error) {
	used := map[string]bool{}
	var failed error
	err := h.walk(ctx, indexPrefix, func(entry *jetstream.RawStreamMsg, _ store.Object) {
		id := entry.Header.Get(objectHeader)
		if id == "" {
			return
		}
		info, err := h.bucket.GetInfo(ctx, id)
		if err == nil {
			used["$O."+bucketName+".C."+info.NUID] = true
			used["$O."+bucketName+".M."+base64.URLEncoding.EncodeToString([]byte(id))] = true
		} else if !errors.Is(err, jetstream.ErrObjectNotFound) {
			failed = err
		}
	})
	return used, errors.Join(err, failed)
}

func purgeIfOlder(ctx context.Context, stream jetstream.Stream, subject string, before time.Time) error {
	last, err := stream.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) || err == nil && !last.Time.Before(before) {
		return nil
	}
	if err != nil {
		return err
	}
	return stream.Purge(ctx, jetstream.WithPurgeSubject(subject))
}
