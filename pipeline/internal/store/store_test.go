package store_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/pipeline/internal/broker"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/pipeline/internal/store/natsstore"
	"github.com/recolha/recolha/pipeline/internal/store/s3store"
	"github.com/recolha/recolha/schemas"
)

// large is more than an entry of the index in NATS holds itself.
const large = 100 << 10

func connect(t *testing.T) *broker.Broker {
	t.Helper()
	b, err := broker.Connect(t.Context(), broker.Config{URL: servers.StartNATS(t).URL()}, "test", time.Minute, zerolog.Nop())
	require.NoError(t, err)
	t.Cleanup(b.Close)
	return b
}

func s3Config(t *testing.T) s3store.Config {
	t.Helper()
	return s3store.Config{
		URL: "s3://" + servers.Bucket + "/some/prefix", Endpoint: servers.StartS3(t).Endpoint,
		Region: "test", AccessKey: "key", SecretKey: "secret",
	}
}

func TestEveryStoreKeepsTheContract(t *testing.T) {
	s3, err := s3store.Open(t.Context(), s3Config(t))
	require.NoError(t, err)
	for name, s := range map[string]store.Store{"local": store.Local{Dir: t.TempDir()}, "nats": natsstore.New(connect(t)), "s3": s3} {
		t.Run(name, func(t *testing.T) {
			t.Run("returns what was put", func(t *testing.T) { returnsWhatWasPut(t, s) })
			t.Run("lets the first writer win", func(t *testing.T) { letsTheFirstWriterWin(t, s) })
			t.Run("keeps nothing of a failed write", func(t *testing.T) { keepsNothingOfAFailedWrite(t, s) })
			t.Run("lists and deletes", func(t *testing.T) { listsAndDeletes(t, s) })
			t.Run("refuses unsafe names", func(t *testing.T) { refusesUnsafeNames(t, s) })
		})
	}
}

func noise(size int, seed byte) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

func put(t *testing.T, s store.Store, name string, data []byte) {
	t.Helper()
	assert.NoError(t, s.Put(t.Context(), name, bytes.NewReader(data), int64(len(data))))
}

func digest(t *testing.T, s store.Store, name string) schemas.Digest {
	t.Helper()
	content, err := s.Get(t.Context(), name)
	if !assert.NoError(t, err) {
		return ""
	}
	defer content.Close()
	data, err := io.ReadAll(content)
	assert.NoError(t, err)
	return schemas.DigestOf(data)
}

func returnsWhatWasPut(t *testing.T, s store.Store) {
	for name, size := range map[string]int{"a/empty": 0, "a/small.json": 100, "a/large": 17 << 20} {
		data := noise(size, 0)
		put(t, s, name, data)
		require.NoError(t, s.Sweep(t.Context(), time.Now().Add(time.Hour)))
		assert.Equal(t, schemas.DigestOf(data), digest(t, s, name))
		object, err := s.Stat(t.Context(), name)
		require.NoError(t, err)
		assert.EqualValues(t, size, object.Size)
		assert.WithinDuration(t, time.Now(), object.Stored, time.Hour)
	}
}

func letsTheFirstWriterWin(t *testing.T, s store.Store) {
	for name, size := range map[string]int{"b/small": 10, "b/large": large} {
		seen := make([]schemas.Digest, 8)
		var writers sync.WaitGroup
		for i := range seen {
			writers.Go(func() {
				put(t, s, name, noise(size, byte(i)))
				seen[i] = digest(t, s, name)
			})
		}
		writers.Wait()
		put(t, s, name, []byte("late"))
		for _, got := range seen {
			assert.Equal(t, digest(t, s, name), got)
		}
	}
}

func brokenAfter(size int) io.Reader {
	return io.MultiReader(bytes.NewReader(noise(size, 0)), iotest.ErrReader(errors.New("cut off")))
}

func keepsNothingOfAFailedWrite(t *testing.T, s store.Store) {
	for _, size := range []int{10, 3 * large} {
		require.Error(t, s.Put(t.Context(), "c/cut", brokenAfter(size), int64(2*size)))
		_, err := s.Get(t.Context(), "c/cut")
		require.ErrorIs(t, err, fs.ErrNotExist)
	}
}

func listsAndDeletes(t *testing.T, s store.Store) {
	list := func(folder string) (names []string) {
		objects, err := s.List(t.Context(), folder)
		require.NoError(t, err)
		for _, object := range objects {
			names = append(names, object.Name)
		}
		return names
	}
	for _, name := range []string{"d/one", "d/e/two.json", "dd/three"} {
		put(t, s, name, []byte(name))
	}
	assert.ElementsMatch(t, []string{"d/one", "d/e/two.json"}, list("d"))
	assert.Empty(t, list("none"))
	for range 2 {
		require.NoError(t, s.Delete(t.Context(), "d/one"))
	}
	_, err := s.Stat(t.Context(), "d/one")
	require.ErrorIs(t, err, fs.ErrNotExist)
	assert.Equal(t, []string{"d/e/two.json"}, list("d"))
	put(t, s, "d/one", []byte("anew"))
	assert.Equal(t, schemas.DigestOf([]byte("anew")), digest(t, s, "d/one"))
}

func refusesUnsafeNames(t *testing.T, s store.Store) {
	for _, name := range []string{"", "../out", "a/../../out", "/root", `a\b`, "a/*", "a.>", "a b"} {
		require.ErrorIs(t, s.Put(t.Context(), name, strings.NewReader("x"), 1), fs.ErrInvalid, name)
		_, err := s.Get(t.Context(), name)
		require.ErrorIs(t, err, fs.ErrInvalid, name)
		require.ErrorIs(t, s.Delete(t.Context(), name), fs.ErrInvalid, name)
	}
}

func TestSweepingNATSRemovesWhatAKilledWriterLeft(t *testing.T) {
	b := connect(t)
	bucket, err := b.Bucket(t.Context(), "recolha")
	require.NoError(t, err)
	_, err = bucket.Put(t.Context(), jetstream.ObjectMeta{Name: "never-indexed"}, bytes.NewReader(noise(1<<20, 0)))
	require.NoError(t, err)
	size := func(sweepBefore time.Time) uint64 {
		require.NoError(t, natsstore.New(b).Sweep(t.Context(), sweepBefore))
		status, err := bucket.Status(t.Context())
		require.NoError(t, err)
		return status.Size()
	}
	assert.NotZero(t, size(time.Now().Add(-time.Hour)), "its writer may still be at work")
	assert.Zero(t, size(time.Now().Add(time.Hour)))
}

func TestAnS3StoreThatCannotWorkIsRefusedWithTheCure(t *testing.T) {
	for want, spoil := range map[string]func(*s3store.Config){
		"s3://bucket/prefix": func(c *s3store.Config) { c.URL = "lake" },
		"AWS_ENDPOINT_URL":   func(c *s3store.Config) { c.Endpoint = "" },
		"AWS_ACCESS_KEY_ID":  func(c *s3store.Config) { c.SecretKey = "" },
		"create it first":    func(c *s3store.Config) { c.URL = "s3://pond" },
	} {
		config := s3Config(t)
		spoil(&config)
		_, err := s3store.Open(t.Context(), config)
		require.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, want)
	}
}
