package pipeline

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/pipeline/internal/store/s3store"
	"github.com/recolha/recolha/schemas"
)

func pruneOnce(t *testing.T, config Config, out string, keep Retention) Pruned {
	t.Helper()
	pruned, err := Prune(t.Context(), config, out, keep)
	require.NoError(t, err)
	return pruned
}

func TestPruneRemovesOnlyWhatNoKeptRunNeeds(t *testing.T) {
	out := t.TempDir()
	old, kept := night(t, toyConfig(1), out, "b"), night(t, toyConfig(1), out, "c")
	assert.Empty(t, pruneOnce(t, Config{}, out, Retention{Age: time.Hour}).Removed)

	trial := pruneOnce(t, Config{}, out, Retention{Runs: 1, DryRun: true})
	pruned := pruneOnce(t, Config{}, out, Retention{Runs: 1})
	assert.Equal(t, trial, pruned)
	assert.Equal(t, []string{old.Run}, pruned.Removed)
	assert.Equal(t, 2*3+1, pruned.Local.Objects, "two manifests with two outputs each, and a jobs table")
	assert.NoDirExists(t, filepath.Join(out, "tables/words/run="+old.Run))
	assert.DirExists(t, filepath.Join(out, "tables/words/run="+kept.Run))
	assert.Equal(t, schemas.JobCounts{Reused: 4}, night(t, toyConfig(1), out, "c").Jobs)
	assert.Equal(t, schemas.JobCounts{Computed: 2, Reused: 2}, night(t, toyConfig(1), out, "b").Jobs)
}

func TestPruneKeepsTheRunBehindAStalePlan(t *testing.T) {
	out := t.TempDir()
	good := night(t, toyConfig(1), out, "b")
	within(t, toyConfig(1), out, func(run *Run) {
		_, err := diamond(t.Context(), run, "x", saying{Fault: "input"})
		require.Error(t, err)
	})
	assert.Empty(t, pruneOnce(t, Config{}, out, Retention{Runs: 1}).Removed)
	require.NoError(t, os.RemoveAll(filepath.Join(out, "plans/x")))
	assert.Equal(t, []string{good.Run}, pruneOnce(t, Config{}, out, Retention{Runs: 1}).Removed)
}

func TestPruneSparesOtherFoldersRunsInARemoteStore(t *testing.T) {
	t.Parallel()
	inS3 := toyConfig(1)
	inS3.S3 = S3{URL: "s3://" + servers.Bucket, Endpoint: servers.StartS3(t).Endpoint, Region: "test", AccessKey: "key", SecretKey: "secret"}
	for _, config := range []Config{onNATS(servers.StartNATS(t).URL(), 1), inS3} {
		ours, theirs := t.TempDir(), t.TempDir()
		old := night(t, config, ours, "b")
		night(t, config, ours, "c")
		night(t, config, theirs, "b")
		night(t, config, theirs, "d")
		pruned := pruneOnce(t, config, ours, Retention{Runs: 1})
		assert.Equal(t, []string{old.Run}, pruned.Removed)
		assert.Less(t, pruned.Remote.Objects, 2, "at most a jobs table")

		assert.GreaterOrEqual(t, pruneOnce(t, config, ours, Retention{Runs: 1, AllFolders: true}).Remote.Objects, 2*3)
		for left, computed := range map[string]int{"b": 2, "c": 0, "d": 0} {
			assert.Equal(t, computed, night(t, config, t.TempDir(), left).Jobs.Computed, left)
		}
	}
}

func TestALakeShowsTheTablesOfKeptRuns(t *testing.T) {
	config, out := toyConfig(1), t.TempDir()
	config.S3 = S3{URL: "s3://" + servers.Bucket + "/waste", Endpoint: servers.StartS3(t).Endpoint, Region: "test", AccessKey: "key", SecretKey: "secret"}
	night(t, config, out, "b")
	var want, got []string
	for _, table := range night(t, config, out, "c").Zones[0].Tables {
		want = append(want, table.Path)
	}
	pruneOnce(t, config, out, Retention{Runs: 1})
	lake, err := s3store.Open(t.Context(), s3store.Config(config.S3))
	require.NoError(t, err)
	objects, err := lake.List(t.Context(), "tables")
	require.NoError(t, err)
	for _, object := range objects {
		got = append(got, object.Name)
	}
	assert.ElementsMatch(t, want, got)
}

func TestPruneLeavesAClusterAloneDuringARun(t *testing.T) {
	t.Parallel()
	config, out := onNATS(servers.StartNATS(t).URL(), 1), t.TempDir()
	night(t, config, out, "b")
	within(t, config, t.TempDir(), func(run *Run) {
		_, err := Prune(t.Context(), config, out, Retention{Runs: 1})
		require.ErrorContains(t, err, "the run "+run.id+" is using this NATS")
	})
}
