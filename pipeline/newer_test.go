package pipeline

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// later is a message or a record of a later release, in which keys that we know have other types.
const later = `{"name": "tomorrow", "key": 7, "workers": "many", "zones": {}, "format": 2}`

func TestAJobOfANewerFormatIsRefusedAndNotComputed(t *testing.T) {
	t.Parallel()
	url := servers.StartNATS(t).URL()
	config, log := logged(onNATS(url, 1))
	startWorker(t, config)
	within(t, onNATS(url, 0), t.TempDir(), func(run *Run) {
		spec, err := say.Spec(saying{Word: "a"})
		require.NoError(t, err)
		require.NoError(t, run.queue.Submit(t.Context(), run.lanes["say"], schemas.JobMessage{Format: schemas.MessageFormat + 1, Spec: spec}))
		log.await(t, "job bad-input")
		assert.Regexp(t, `recolha\.jobs\.say\S+: it has format 2, not 1: .*upgrade`, log.String())
		done, err := run.archive.Committed(t.Context(), spec.Key())
		require.NoError(t, err)
		assert.False(t, done)
	})
}

func TestANewerProcessStopsStatusAndPruneButNotARun(t *testing.T) {
	t.Parallel()
	config, out := onNATS(servers.StartNATS(t).URL(), 1), t.TempDir()
	conn, err := nats.Connect(config.NATS.URL)
	require.NoError(t, err)
	defer conn.Close()
	for heard, answer := range map[string]string{"recolha.roll-call": "recolha.presence", "recolha.ready.*": "recolha.outcomes"} {
		_, err = conn.Subscribe(heard, func(*nats.Msg) { _ = conn.Publish(answer, []byte(later)) })
		require.NoError(t, err)
	}
	require.NoError(t, conn.Flush())
	night(t, config, out, "b")

	_, surveying := Survey(t.Context(), config)
	_, pruning := Prune(t.Context(), config, out, Retention{Runs: 1})
	for _, err := range []error{surveying, pruning} {
		require.ErrorIs(t, err, schemas.ErrNewerFormat)
		require.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, `recolha.presence from "tomorrow"`)
	}
}

func TestANewerRecordInTheRemoteStoreStopsAPruneBeforeItRemovesAnything(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"runs/OTHER/20991231-000000-000-abcd.json", archive.ManifestName(schemas.DigestOf(nil))} {
		config, out := onNATS(servers.StartNATS(t).URL(), 1), t.TempDir()
		old := night(t, config, out, "b")
		night(t, config, out, "c")
		within(t, config, t.TempDir(), func(run *Run) {
			require.NoError(t, run.archive.Remote.Put(t.Context(), name, strings.NewReader(later), int64(len(later))))
		})
		_, err := Prune(t.Context(), config, out, Retention{Runs: 1, AllFolders: true})
		require.ErrorIs(t, err, schemas.ErrNewerFormat)
		assert.ErrorContains(t, err, name)
		assert.FileExists(t, archive.In(out).SummaryPath(old.Run))
	}
}

func TestWhatIsNoSummaryNeitherCountsAsARunNorLetsPruneEmptyTheStore(t *testing.T) {
	out := t.TempDir()
	latest := night(t, toyConfig(1), out, "b")
	require.NoError(t, os.WriteFile(filepath.Join(out, "runs", "notes.json"), []byte(`{"format": 1}`), 0o666))
	assert.Equal(t, []string{latest.Run}, pruneOnce(t, Config{}, out, Retention{Runs: 1}).Kept)
	for _, text := range []string{"{}", "null", `{"format": 1}`} {
		require.NoError(t, os.WriteFile(archive.In(out).SummaryPath(latest.Run), []byte(text), 0o666))
		_, err := Prune(t.Context(), Config{}, out, Retention{Runs: 1})
		require.ErrorContains(t, err, "nothing was removed", text)
	}
	assert.Equal(t, schemas.JobCounts{Reused: 4}, night(t, toyConfig(1), out, "b").Jobs)
}

func TestAnAuditJudgesOtherVersionsOfAStageAsFarAsItCan(t *testing.T) {
	out := t.TempDir()
	within(t, toyConfig(1), out, func(run *Run) {
		_, err := say.Request(run.Graph(t.Context(), "x"), saying{Word: "a"}).Wait()
		require.NoError(t, err)
	})
	audit := func(version int, faults ...string) (AuditReport, error) {
		stage := say
		stage.Version = version
		stage.Check = func(*Job) (Findings, error) { return Findings{Output: words.Name, Checked: 1, Faults: faults}, nil }
		return Audit(t.Context(), out, AuditOptions{Stages: []AnyStage{stage}, Replay: true})
	}
	for version, replayed := range []int{0, 1, 0} {
		report, err := audit(version)
		require.NoError(t, err)
		assert.Equal(t, []int{1, replayed, 1 - replayed, 0}, []int{report.Checked["say"], report.Replayed, report.NotReplayed, len(report.Faults)})
	}
	report, err := audit(say.Version+1, "wrong")
	require.NoError(t, err)
	assert.Len(t, report.Faults, 1, "an older result is held to today's check")
	_, err = audit(say.Version-1, "unknown")
	require.ErrorIs(t, err, schemas.ErrNewerFormat)
}

func TestKeysThatALaterReleaseAddsArePassedOver(t *testing.T) {
	out := t.TempDir()
	first := night(t, toyConfig(1), out, "b")
	in := archive.In(out)
	for _, path := range []string{in.SummaryPath(first.Run), in.ManifestPath(first.Zones[0].Published), in.Path(".recolha/format.json")} {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		data = []byte(strings.Replace(string(data), "{", `{"added": {"later": [1]}, `, 1))
		require.True(t, json.Valid(data))
		require.NoError(t, os.WriteFile(path, data, 0o666))
	}
	assert.Equal(t, schemas.JobCounts{Reused: 4}, night(t, toyConfig(1), out, "b").Jobs)
	summary, err := in.Summary(first.Run)
	require.NoError(t, err)
	assert.Equal(t, first.Zones, summary.Zones)
}
