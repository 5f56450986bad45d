package pipeline

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

type word struct {
	Text string `parquet:"text"`
}

var words = schemas.Table[word]{Name: "words", Format: 1}

// saying adds a word to those of its inputs, unless it is told to misbehave.
type saying struct {
	Word  string
	Wait  time.Duration
	Fault string

	Padding int // bytes after the text in its file
}

var say = Stage[saying, string]{Name: "say", Version: 1, Run: func(ctx context.Context, job *Job, p saying) (string, error) {
	select {
	case <-time.After(p.Wait):
	case <-ctx.Done():
	}
	switch p.Fault {
	case "panic":
		panic("out of words")
	case "exit":
		os.Exit(9)
	case "input":
		return "", schemas.BadInput("row 3 is rude")
	case "bug":
		return "", errors.New("lost for words")
	}
	var heard []string
	for _, in := range job.Each("") {
		rows, err := Read(in, words)
		if err != nil {
			return "", err
		}
		heard = append(heard, rows[0].Text)
	}
	text := strings.Join(append(heard, p.Word), " ")
	return text, errors.Join(Write(job, words, []word{{text}}), job.WriteFile("notes/"+p.Word+".txt", append([]byte(text), make([]byte, p.Padding)...)))
}}

// diamond plans a zone with four jobs, of which the first is the same for every zone.
func diamond(ctx context.Context, run *Run, zone string, left saying) (string, error) {
	g := run.Graph(ctx, zone)
	root := say.Request(g, saying{Word: "a"}).Tables(words)
	last := say.Request(g, saying{Word: "end"},
		say.Request(g.Variant("left"), left, root).Tables(words), say.Request(g, saying{Word: zone}, root).Tables(words))
	summary := schemas.ZoneSummary{Name: zone, State: schemas.ZoneFailed}
	text, err := last.Wait()
	if err == nil {
		summary.State, summary.Published, summary.Plan = schemas.ZonePlanned, last.manifest.Key, PlanFolder(zone)
		err = g.Publish(last.manifest)
	}
	g.Record(&summary)
	var failed error
	summary.Tables, failed = g.PlaceTables(ctx)
	run.Report(int(zone[0]), 0, summary)
	return text, errors.Join(err, failed)
}

func toyConfig(workers int) Config { return Config{Stages: []AnyStage{say}, Workers: workers} }

func onNATS(url string, workers int) Config {
	config := toyConfig(workers)
	config.NATS.URL = url
	return config
}

// within does something in a run of its own.
func within(t testing.TB, config Config, out string, do func(*Run)) schemas.RunSummary {
	t.Helper()
	run, err := Start(t.Context(), config, out)
	require.NoError(t, err)
	do(run)
	summary, err := run.Finish(t.Context())
	require.NoError(t, err)
	return summary
}

// night plans the zone x, with this word on the left.
func night(t testing.TB, config Config, out, left string) schemas.RunSummary {
	t.Helper()
	return within(t, config, out, func(run *Run) {
		text, err := diamond(t.Context(), run, "x", saying{Word: left})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprintf("a %s a x end", left), text)
	})
}

// startWorker works, in this process, until the test ends or drain is called.
func startWorker(t testing.TB, config Config) (drain func()) {
	t.Helper()
	draining, stop := context.WithCancel(t.Context())
	cache := t.TempDir()
	var worker sync.WaitGroup
	worker.Go(func() { assert.NoError(t, Work(draining, t.Context(), config, cache)) })
	t.Cleanup(worker.Wait)
	return func() { stop(); worker.Wait() }
}

// diary is a log that a test can wait on.
type diary struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (d *diary) Write(p []byte) (int, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.text.Write(p)
}

func (d *diary) String() string {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.text.String()
}

func (d *diary) await(t testing.TB, text string) {
	t.Helper()
	require.Eventually(t, func() bool { return strings.Contains(d.String(), text) }, time.Minute, 5*time.Millisecond, text)
}

func logged(config Config) (Config, *diary) {
	d := &diary{}
	config.Log = zerolog.New(d)
	return config, d
}

func jobRows(t testing.TB, out string, zone schemas.ZoneSummary) []schemas.Job {
	t.Helper()
	data, err := os.ReadFile(archive.In(out).Path(zone.Tables[len(zone.Tables)-1].Path))
	require.NoError(t, err)
	rows, err := schemas.Jobs.Read(data)
	require.NoError(t, err)
	return rows
}

func (d *diary) count(text string) int { return strings.Count(d.String(), text) }
