// Package metrics serves Prometheus metrics and a health check.
package metrics

import (
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/rs/zerolog"

	"github.com/recolha/recolha/schemas"
)

// Process is what a server watches.
type Process struct {
	Workers   int
	Busy      func() int
	Connected func() bool // to NATS
}

// Server holds the metrics of a process. A nil one measures nothing.
type Server struct {
	server   *http.Server
	attempts *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
	jobs     *prometheus.GaugeVec
	zones    *prometheus.GaugeVec
}

// Serve answers /metrics and /healthz until [Server.Close].
func Serve(address string, process Process, log zerolog.Logger) (*Server, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, schemas.BadInput("cannot serve metrics: %w; give a free address such as 127.0.0.1:9090", err)
	}
	registry := prometheus.NewRegistry()
	m := register(registry, process)
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	routes.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if process.Connected() {
			_, _ = fmt.Fprintln(w, "ok")
		} else {
			http.Error(w, "not connected to NATS", http.StatusServiceUnavailable)
		}
	})
	m.server = &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = m.server.Serve(listener) }()
	log.Info().Stringer("address", listener.Addr()).Msg("serving /metrics and /healthz")
	return m, nil
}

func register(registry *prometheus.Registry, process Process) *Server {
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{Name: "recolha_workers", Help: "Workers in this process."}).Set(float64(process.Workers))
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "recolha_workers_busy", Help: "Workers in this process that hold a job."},
		func() float64 { return float64(process.Busy()) })
	return &Server{
		attempts: add.NewCounterVec(prometheus.CounterOpts{
			Name: "recolha_attempts_total", Help: "Attempts at jobs that this process has ended.",
		}, []string{"stage", "outcome"}),
		seconds: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "recolha_attempt_seconds", Help: "The wall time of those attempts.", Buckets: prometheus.ExponentialBuckets(0.01, 4, 10),
		}, []string{"stage"}),
		jobs:  add.NewGaugeVec(prometheus.GaugeOpts{Name: "recolha_run_jobs", Help: "The run's jobs."}, []string{"state"}),
		zones: add.NewGaugeVec(prometheus.GaugeOpts{Name: "recolha_run_zones", Help: "The run's zones."}, []string{"state"}),
	}
}

// Observe counts an attempt.
func (m *Server) Observe(stage string, outcome schemas.Outcome, took time.Duration) {
	if m != nil {
		m.attempts.WithLabelValues(stage, string(outcome)).Inc()
		m.seconds.WithLabelValues(stage).Observe(took.Seconds())
	}
}

// Follow shows how a run stands.
func (m *Server) Follow(run schemas.RunSummary) {
	if m == nil {
		return
	}
	jobs := map[string]int{"computed": run.Jobs.Computed, "reused": run.Jobs.Reused, "failed": run.Jobs.Failed, "pending": run.Jobs.Pending}
	for state, count := range jobs {
		m.jobs.WithLabelValues(state).Set(float64(count))
	}
	zones := map[schemas.ZoneState]int{
		schemas.ZonePending: 0, schemas.ZonePlanned: 0, schemas.ZoneIncomplete: 0, schemas.ZoneBadInput: 0, schemas.ZoneFailed: 0,
	}
	for i := range run.Zones {
		zones[run.Zones[i].State]++
	}
	for state, count := range zones {
		m.zones.WithLabelValues(string(state)).Set(float64(count))
	}
}

// Close stops serving.
func (m *Server) Close() { _ = m.server.Close() }
