package pipeline

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/schemas"
)

// TestMain lets the test binary serve as a worker that a job can kill.
func TestMain(m *testing.M) {
	if url := os.Getenv("TOY_WORKER_NATS"); url != "" {
		config := onNATS(url, 2)
		config.Lease = 500 * time.Millisecond
		if Work(context.Background(), context.Background(), config, os.Getenv("TOY_WORKER_CACHE")) != nil {
			os.Exit(1)
		}
	}
	os.Exit(m.Run())
}

func TestAJobThatKillsItsWorkersFailsOnlyItself(t *testing.T) {
	t.Parallel()
	url, cache := servers.StartNATS(t).URL(), t.TempDir()
	var restarts sync.WaitGroup
	t.Cleanup(restarts.Wait)
	restarts.Go(func() {
		for range 4 * queue.MostAttempts {
			worker := exec.CommandContext(t.Context(), os.Args[0])
			worker.Env = append(os.Environ(), "TOY_WORKER_NATS="+url, "TOY_WORKER_CACHE="+cache)
			_ = worker.Run()
		}
	})
	within(t, onNATS(url, 0), t.TempDir(), func(run *Run) {
		g := run.Graph(t.Context(), "x")
		killer := say.Request(g, saying{Fault: "exit", Wait: 100 * time.Millisecond})
		bystander := say.Request(g, saying{Word: "b", Wait: 2 * time.Second})
		_, err := killer.Wait()
		require.ErrorContains(t, err, "the job may be killing them")
		_, err = bystander.Wait()
		require.NoError(t, err)
	})
}

func TestRunsThatShareAClusterShareResults(t *testing.T) {
	t.Parallel()
	url := servers.StartNATS(t).URL()
	startWorker(t, onNATS(url, 2))
	assert.Equal(t, schemas.JobCounts{Computed: 4}, night(t, onNATS(url, 0), t.TempDir(), "b").Jobs)
	out := t.TempDir()
	assert.Equal(t, schemas.JobCounts{Reused: 4}, night(t, onNATS(url, 0), out, "b").Jobs)
	assert.Equal(t, schemas.JobCounts{Reused: 4}, night(t, toyConfig(1), out, "b").Jobs, "the folder has all that it needs")
}

func TestAClusterIsSentWhatWasComputedWithoutIt(t *testing.T) {
	t.Parallel()
	url, out := servers.StartNATS(t).URL(), t.TempDir()
	night(t, toyConfig(1), out, "b")
	startWorker(t, onNATS(url, 1))
	assert.Equal(t, schemas.JobCounts{Computed: 2, Reused: 2}, night(t, onNATS(url, 0), out, "c").Jobs)
}

func TestARunOutlastsAServerThatLosesEverything(t *testing.T) {
	t.Parallel()
	nats := servers.StartNATS(t)
	config, log := logged(onNATS(nats.URL(), 1))
	startWorker(t, config)
	within(t, onNATS(nats.URL(), 0), t.TempDir(), func(run *Run) {
		g := run.Graph(t.Context(), "x")
		first := say.Request(g, saying{Word: "a"})
		_, err := first.Wait()
		require.NoError(t, err)
		nats.Stop()
		log.await(t, "lost NATS")
		second := say.Request(g, saying{Word: "b"}, first.Tables(words))
		nats.Wipe()
		nats.Start()
		text, err := second.Wait()
		require.NoError(t, err)
		assert.Equal(t, "a b", text)
	})
}

func TestAnIncompatibleWorkerTakesNoJobAndBothSidesSayWhy(t *testing.T) {
	t.Parallel()
	url, newer := servers.StartNATS(t).URL(), say
	newer.Version++
	runConfig, runLog := logged(onNATS(url, 0))
	workerConfig, workerLog := logged(onNATS(url, 1))
	workerConfig.Stages = []AnyStage{newer}
	startWorker(t, workerConfig)
	workerLog.await(t, "ready for jobs")
	within(t, runConfig, t.TempDir(), func(run *Run) {
		job := say.Request(run.Graph(t.Context(), "x"), saying{Word: "a"})
		workerLog.await(t, "they are for say_v1_m1_nats, and this worker has the incompatible say_v2_m1_nats")
		runLog.await(t, "waiting for a worker that takes say jobs; those present are incompatible")
		cluster, err := Survey(t.Context(), runConfig)
		require.NoError(t, err)
		assert.Equal(t, map[string]int{"say_v1_m1_nats": 1}, cluster.Jobs)

		startWorker(t, onNATS(url, 1))
		_, err = job.Wait()
		require.NoError(t, err)
	})
	assert.Zero(t, workerLog.count("job started"))
}

func TestHeartbeatsKeepALongJobAndDrainingFinishesIt(t *testing.T) {
	t.Parallel()
	url := servers.StartNATS(t).URL()
	config, log := logged(onNATS(url, 2))
	config.Lease = time.Second
	drain := startWorker(t, config)
	within(t, onNATS(url, 0), t.TempDir(), func(run *Run) {
		g := run.Graph(t.Context(), "x")
		_, err := say.Request(g, saying{Word: "a", Wait: 3 * config.Lease}).Wait()
		require.NoError(t, err)
		require.Equal(t, 1, log.count("job started"))

		job := say.Request(g, saying{Word: "b", Wait: config.Lease / 2})
		require.Eventually(t, func() bool { return log.count("job started") == 2 }, time.Minute, time.Millisecond)
		drain()
		_, err = job.Wait()
		require.NoError(t, err)
	})
}

func TestAFaultOfTheStoreIsRetriedAndThenReported(t *testing.T) {
	t.Parallel()
	for failures, want := range map[int32]string{2: "", queue.MostAttempts: "the disk is full"} {
		var attempts atomic.Int32
		flaky := Stage[int, int]{Name: "flaky", Run: func(_ context.Context, job *Job, _ int) (int, error) {
			if attempts.Add(1) <= failures {
				_ = job.note(errors.New("the disk is full")) // and the stage overlooks it
			}
			return 0, nil
		}}
		within(t, Config{Stages: []AnyStage{flaky}, Workers: 1}, t.TempDir(), func(run *Run) {
			manifest, err := flaky.Request(run.Graph(t.Context(), "x"), 0).Manifest()
			if want != "" {
				require.ErrorContains(t, err, want)
				return
			}
			require.NoError(t, err)
			assert.EqualValues(t, failures+1, manifest.Attempt.Number)
		})
	}
}

func TestNamesInAMessageCannotLeaveTheWorkersFolder(t *testing.T) {
	t.Parallel()
	url := servers.StartNATS(t).URL()
	config, log := logged(onNATS(url, 1))
	startWorker(t, config)
	within(t, onNATS(url, 0), t.TempDir(), func(run *Run) {
		spec, err := say.Spec(saying{Word: "a"}, schemas.InputSet{Artifacts: []schemas.Artifact{{Name: "words", Digest: "../../beside"}}})
		require.NoError(t, err)
		require.NoError(t, run.queue.Submit(t.Context(), run.lanes["say"], schemas.JobMessage{Format: schemas.MessageFormat, Spec: spec}))
		log.await(t, "has a malformed digest")

		_, err = say.Request(run.Graph(t.Context(), "x"), saying{Word: "../../beside"}).Wait()
		require.ErrorContains(t, err, "is not a relative path")
	})
}
