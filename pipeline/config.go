package pipeline

import (
	"time"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/schemas"
)

// Config sets up a process's part in the pipeline.
type Config struct {
	// Stages are those that the process knows. Where several have jobs waiting, workers take the earlier first.
	Stages []AnyStage
	// Name is what logs and the jobs table call the process, and must be unique in a cluster. The default is made of
	// the host's name, the process id and a random word.
	Name string
	// Workers is how many jobs the process computes at once.
	Workers int
	NATS    NATS
	S3      S3
	// Lease is how long a job stays with a worker that has gone silent; zero means ten seconds. Too short, and a
	// stalled machine's jobs run twice; too long, and a dead one's wait. The first worker of a stage sets it for all.
	Lease time.Duration
	// Listen is the address for /metrics and /healthz. Without one, the process opens no port.
	Listen string
	// Index, if set, makes the page index.html of the output folder at the end of a run.
	Index func(schemas.RunSummary) ([]byte, error)
	Log   zerolog.Logger
}

// NATS says where a cluster is and how to sign in. Without a URL, a run embeds its own server.
type NATS struct {
	URL                       string // one or more, with commas between
	Token, User, Password     string
	CredsFile                 string
	CAFile, CertFile, KeyFile string
	Replicas                  int // of each stream; zero: three on a cluster that can hold them, or else one
}

// S3 says where an S3 store is and how to sign in. Without a URL, tables travel through NATS.
type S3 struct {
	URL      string // s3://bucket/prefix
	Endpoint string // https://host[:port]
	Region   string

	AccessKey, SecretKey, SessionToken string
}
