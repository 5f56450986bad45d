package pipeline

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/pin"
	"github.com/recolha/recolha/.ci/testenv/servers"
	"github.com/recolha/recolha/schemas"
)

// general takes out of a name what differs from run to run.
func general(name string) string {
	for _, part := range [][2]string{
		{`[0-9a-f]{64}`, "<digest>"}, {`[0-9a-f]{16}\.`, "<short>."}, {`\d{8}-\d{6}-\d{3}-\w{4}`, "<run>"}, {`[A-Z2-7]{26}`, "<folder>"},
	} {
		name = regexp.MustCompile(part[0]).ReplaceAllString(name, part[1])
	}
	return name
}

// Operators' permissions, dashboards and scripts rely on these names, and so do workers of another release.
func TestARunKeepsTheNamesThatOthersSee(t *testing.T) {
	config, out := onNATS(servers.StartNATS(t).URL(), 1), t.TempDir()
	config.Listen = fmt.Sprint("127.0.0.1:", servers.FreePort(t))
	config.Index = func(schemas.RunSummary) ([]byte, error) { return nil, nil }
	conn, err := nats.Connect(config.NATS.URL)
	require.NoError(t, err)
	defer conn.Close()
	heard := make(chan *nats.Msg, 1<<12)
	_, err = conn.ChanSubscribe("recolha.>", heard)
	require.NoError(t, err)
	require.NoError(t, conn.Flush())

	var lines []string
	within(t, config, out, func(run *Run) {
		_, err := diamond(t.Context(), run, "x", saying{Word: "b"})
		require.NoError(t, err)
		g := run.Graph(t.Context(), "x")
		_, err = Question[int]{Name: "any"}.Decide(g, func() int { return 1 })
		require.NoError(t, err)
		large := say.Request(g, saying{Word: "c", Padding: 1 << 16})
		_, err = large.Wait()
		require.NoError(t, err)
		run.metrics.Follow(run.Summary())
		lines = append(metricNames(t, config.Listen), clusterKeys(t, config)...)
	})
	require.NoError(t, conn.Flush())
	for range len(heard) {
		message := <-heard
		lines = append(lines, "subject "+general(message.Subject))
		for header := range message.Header {
			if strings.HasPrefix(header, "Recolha") {
				lines = append(lines, "header "+header)
			}
		}
	}
	require.NoError(t, fs.WalkDir(os.DirFS(out), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			lines = append(lines, "file "+general(name))
		}
		return err
	}))
	pin.Lines(t, "testdata/names.txt", append(lines, streamNames(t, conn)...))
}

func streamNames(t *testing.T, conn *nats.Conn) (lines []string) {
	js, err := jetstream.New(conn)
	require.NoError(t, err)
	for info := range js.ListStreams(t.Context()).Info() {
		lines = append(lines, fmt.Sprint("stream ", info.Config.Name, " ", info.Config.Subjects))
	}
	jobs, err := js.Stream(t.Context(), "RECOLHA_JOBS")
	require.NoError(t, err)
	for info := range jobs.ListConsumers(t.Context()).Info() {
		lines = append(lines, fmt.Sprint("consumer ", info.Name, " ", info.Config.FilterSubject))
	}
	return lines
}

func metricNames(t *testing.T, address string) (lines []string) {
	reply, err := http.Get("http://" + address + "/metrics")
	require.NoError(t, err)
	defer reply.Body.Close()
	text, err := io.ReadAll(reply.Body)
	require.NoError(t, err)
	for _, name := range regexp.MustCompile(`(?m)^recolha_\S+`).FindAllString(string(text), -1) {
		if !strings.Contains(name, "_bucket") {
			lines = append(lines, "metric "+name)
		}
	}
	return lines
}

func clusterKeys(t *testing.T, config Config) (lines []string) {
	cluster, err := Survey(t.Context(), config)
	require.NoError(t, err)
	text, err := json.Marshal(cluster)
	require.NoError(t, err)
	var keys map[string]any
	require.NoError(t, json.Unmarshal(text, &keys))
	for key := range keys {
		lines = append(lines, "cluster key "+key)
	}
	return lines
}
