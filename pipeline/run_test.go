package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

func TestOnlyWhatChangedIsComputedAgain(t *testing.T) {
	out := t.TempDir()
	first := night(t, toyConfig(2), out, "b")
	assert.Equal(t, schemas.JobCounts{Computed: 4}, first.Jobs)
	second := night(t, toyConfig(1), out, "b")
	assert.Equal(t, schemas.JobCounts{Reused: 4}, second.Jobs)
	third := night(t, toyConfig(1), out, "c")
	assert.Equal(t, schemas.JobCounts{Computed: 2, Reused: 2}, third.Jobs)

	for _, row := range jobRows(t, out, third.Zones[0]) {
		assert.Equal(t, row.Variant != "left" && len(row.Inputs) < 2, row.Reused, row.Params)
	}
	stat := func(run schemas.RunSummary) os.FileInfo {
		info, err := os.Stat(filepath.Join(out, run.Zones[0].Tables[0].Path))
		require.NoError(t, err)
		return info
	}
	assert.True(t, os.SameFile(stat(first), stat(second)), "a reused table is stored once")
}

func TestZonesShareEqualJobs(t *testing.T) {
	config, log := logged(toyConfig(3))
	within(t, config, t.TempDir(), func(run *Run) {
		var zones sync.WaitGroup
		for _, zone := range []string{"x", "y", "z"} {
			zones.Go(func() {
				_, err := diamond(t.Context(), run, zone, saying{Word: "b", Wait: 20 * time.Millisecond})
				assert.NoError(t, err)
			})
		}
		zones.Wait()
	})
	assert.Equal(t, 2+3*2, log.count("job started"))
}

func TestAFailedJobFailsItsZoneOnceAndKeepsTheOldPlan(t *testing.T) {
	out := t.TempDir()
	night(t, toyConfig(1), out, "b")
	for fault, want := range map[string]string{"panic": "say job failed: panic: out of words", "bug": "lost for words", "input": "row 3 is rude"} {
		summary := within(t, toyConfig(2), out, func(run *Run) {
			_, err := diamond(t.Context(), run, "x", saying{Fault: fault})
			require.ErrorContains(t, err, want)
			assert.Equal(t, fault == "input", errors.Is(err, schemas.ErrBadInput))
			_, err = diamond(t.Context(), run, "y", saying{Word: "b"})
			require.NoError(t, err)
		})
		failed := jobRows(t, out, summary.Zones[0])[1]
		assert.Contains(t, failed.Error, want)
		assert.EqualValues(t, 1, failed.Attempts)
		assert.FileExists(t, filepath.Join(out, "plans/x/notes/end.txt"))
	}
}

func TestAnInterruptedRunResumes(t *testing.T) {
	out, slow := t.TempDir(), saying{Word: "b", Wait: 200 * time.Millisecond}
	within(t, toyConfig(1), out, func(run *Run) {
		ctx, interrupt := context.WithCancel(t.Context())
		g := run.Graph(ctx, "x")
		root := say.Request(g, saying{Word: "a"})
		_, err := root.Wait()
		require.NoError(t, err)
		left := say.Request(g, slow, root.Tables(words))
		interrupt()
		_, err = left.Wait()
		require.ErrorIs(t, err, context.Canceled)
	})
	summary := within(t, toyConfig(1), out, func(run *Run) {
		_, err := diamond(t.Context(), run, "x", slow)
		require.NoError(t, err)
	})
	assert.Equal(t, schemas.JobCounts{Computed: 3, Reused: 1}, summary.Jobs)
}

func TestDamagedResultsAreComputedAgain(t *testing.T) {
	out := t.TempDir()
	in, zone := archive.In(out), night(t, toyConfig(1), out, "b").Zones[0]
	for _, path := range []string{in.BlobPath(zone.Tables[0].Digest), in.ManifestPath(zone.Jobs[1])} {
		require.NoError(t, os.Truncate(path, 7))
		assert.Equal(t, schemas.JobCounts{Computed: 1, Reused: 3}, night(t, toyConfig(1), out, "b").Jobs)
	}
}

func TestPublishingReplacesTheWholeFolder(t *testing.T) {
	out := t.TempDir()
	night(t, toyConfig(1), out, "b")
	plan, stray := filepath.Join(out, "plans/x/notes/end.txt"), filepath.Join(out, "plans/x/truck-9.csv")
	for _, path := range []string{plan, stray} {
		require.NoError(t, os.WriteFile(path, []byte("edited"), 0o666))
		assert.Zero(t, night(t, toyConfig(1), out, "b").Jobs.Computed, "an edit does not reach the store")
		text, err := os.ReadFile(plan)
		require.NoError(t, err)
		assert.Equal(t, "a b a x end", string(text))
		assert.NoFileExists(t, stray)
	}
}

func TestOnlyTheTablesBehindThePlanThatStandsAreShown(t *testing.T) {
	out := t.TempDir()
	zone := within(t, toyConfig(1), out, func(run *Run) {
		g := run.Graph(t.Context(), "x")
		for _, last := range []string{"first", "better", "too late"} {
			try := g.Try(t.Context())
			manifest, err := say.Request(try, saying{Word: last}, say.Request(try, saying{Word: "a"}).Tables(words)).Manifest()
			require.NoError(t, err)
			if last != "too late" {
				require.NoError(t, try.Publish(manifest))
			}
		}
		var summary schemas.ZoneSummary
		var err error
		g.Record(&summary)
		summary.Tables, err = g.PlaceTables(t.Context())
		require.NoError(t, err)
		run.Report(0, 0, summary)
	}).Zones[0]
	rows, err := archive.TableRows(archive.In(out), &zone, words)
	require.NoError(t, err)
	assert.ElementsMatch(t, []word{{"a"}, {"a better"}}, rows)
	assert.Len(t, zone.Superseded, 2)
	assert.Len(t, jobRows(t, out, zone), 4)
}

func TestAFolderTakesOneRunAtATime(t *testing.T) {
	out := t.TempDir()
	within(t, toyConfig(1), out, func(run *Run) {
		_, err := Start(t.Context(), toyConfig(1), out)
		require.ErrorIs(t, err, schemas.ErrBadInput)
		require.ErrorContains(t, err, "another run is using it")
		summary, err := archive.In(out).Summary(run.id)
		require.NoError(t, err)
		assert.Equal(t, schemas.RunRunning, summary.State)
	})
}

func TestADecisionOutlastsItsRun(t *testing.T) {
	out := t.TempDir()
	ask := func(workers int, about string) (answer int) {
		within(t, toyConfig(workers), out, func(run *Run) {
			g := run.Graph(t.Context(), "x")
			var err error
			question := Question[int]{Name: "workers", Inputs: []Inputs{say.Request(g, saying{Word: about}).Outputs()}}
			answer, err = question.Decide(g, func() int { return g.Workers("say") })
			require.NoError(t, err)
		})
		return answer
	}
	assert.Equal(t, []int{3, 3, 2}, []int{ask(3, "a"), ask(2, "a"), ask(2, "b")})
}

func TestMetricsAndHealthAreServedOnRequest(t *testing.T) {
	config := toyConfig(2)
	config.Listen = fmt.Sprint("127.0.0.1:", servers.FreePort(t))
	get := func(path string) string {
		reply, err := http.Get("http://" + config.Listen + path)
		require.NoError(t, err)
		defer reply.Body.Close()
		text, err := io.ReadAll(reply.Body)
		require.NoError(t, err)
		return string(text)
	}
	within(t, config, t.TempDir(), func(run *Run) {
		_, err := diamond(t.Context(), run, "x", saying{Word: "b"})
		require.NoError(t, err)
		assert.Equal(t, "ok\n", get("/healthz"))
		assert.Contains(t, get("/metrics"), `recolha_attempts_total{outcome="done",stage="say"} 4`)
	})
}
