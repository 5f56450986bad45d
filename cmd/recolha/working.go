package main

import (
	"runtime"
	"time"

	"github.com/spf13/pflag"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
)

// working holds the flags of a process that computes jobs, be it a run or a worker.
type working struct {
	connection
	logging
}

const (
	mostWorkers  = 4096
	mostReplicas = 5 // JetStream's own limit
	leastLease   = 100 * time.Millisecond
)

func (w *working) addFlags(flags *pflag.FlagSet) {
	flags.IntVar(&w.config.Workers, "workers", runtime.GOMAXPROCS(0), "compute `N` jobs at once in this process")
	flags.Lookup("workers").DefValue = "one a core"
	w.addNATSFlags(flags)
	flags.IntVar(&w.config.NATS.Replicas, "nats-replicas", 0, "have NATS keep `N` copies of jobs and tables (default: 3 on a cluster, else 1)")
	w.addStoreFlag(flags)
	flags.DurationVar(&w.config.Lease, "lease", 10*time.Second, "the `time` for which a silent worker keeps its job")
	flags.StringVar(&w.config.Listen, "listen", "", "serve /metrics and /healthz at this `address`, such as 127.0.0.1:9090")
	w.logging.addFlags(flags)
}

func (w *working) resolve() (pipeline.Config, error) {
	switch config := w.config; {
	case config.Workers < 0 || config.Workers > mostWorkers:
		return config, schemas.BadInput("--workers is %d; give a number from 0 to %d", config.Workers, mostWorkers)
	case config.NATS.Replicas < 0 || config.NATS.Replicas > mostReplicas:
		return config, schemas.BadInput("--nats-replicas is %d; give a number from 1 to %d", config.NATS.Replicas, mostReplicas)
	case config.Lease < leastLease || config.Lease > mostTime:
		return config, schemas.BadInput("--lease is %v; give a time from %v to 30 days", config.Lease, leastLease)
	}
	return w.connection.resolve()
}
