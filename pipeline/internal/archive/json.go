package archive

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/pipeline/internal/versioned"
	"github.com/recolha/recolha/schemas"
)

func readAll(ctx context.Context, from store.Store, name string) (data []byte, err error) {
	err = Persist(ctx, func() error {
		content, err := from.Get(ctx, name)
		if err != nil {
			return err
		}
		defer content.Close()
		data, err = io.ReadAll(content)
		return err
	})
	return data, err
}

func readJSON(ctx context.Context, from store.Store, name string, into any) error {
	data, err := readAll(ctx, from, name)
	if err != nil {
		return err
	}
	return asDamage(json.Unmarshal(data, into))
}

func readVersioned(ctx context.Context, from store.Store, name string, known int, into any) error {
	data, err := readAll(ctx, from, name)
	if err != nil {
		return err
	}
	return asDamage(versioned.Decode(data, known, into))
}

// asDamage spares what is newer, since what is damaged gets replaced.
func asDamage(err error) error {
	if err == nil || errors.Is(err, schemas.ErrNewerFormat) {
		return err
	}
	return damage{err}
}

func writeJSON(ctx context.Context, to store.Store, name string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return Persist(ctx, func() error { return to.Put(ctx, name, bytes.NewReader(data), int64(len(data))) })
}

// where names an object so that a person can find it.
func where(in store.Store, name string) string {
	if folder, isLocal := in.(store.Local); isLocal {
		return folder.Path(name)
	}
	return name + " in the remote store"
}
