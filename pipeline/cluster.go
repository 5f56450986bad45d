package pipeline

import (
	"context"

	"github.com/recolha/recolha/pipeline/internal/broker"
	"github.com/recolha/recolha/pipeline/internal/queue"
	"github.com/recolha/recolha/schemas"
)

// Cluster is what goes on in a NATS account.
type Cluster struct {
	Format    int                `json:"format"` // [schemas.MessageFormat]
	Processes []schemas.Presence `json:"processes"`
	Jobs      map[string]int     `json:"jobs"` // waiting or in progress, by lane
}

// Survey asks a cluster who is there and what waits. It changes nothing.
func Survey(ctx context.Context, config Config) (Cluster, error) {
	b, err := broker.Connect(ctx, broker.Config(config.NATS), "recolha status", connectPatience, config.Log)
	if err != nil {
		return Cluster{}, err
	}
	defer b.Close()
	q := queue.New(b)
	roster, err := q.NewRoster()
	if err != nil {
		return Cluster{}, err
	}
	if err := roster.CheckFormats(); err != nil {
		return Cluster{}, err
	}
	lengths, err := q.Lengths(ctx)
	cluster := Cluster{Format: schemas.MessageFormat, Processes: roster.Present(), Jobs: map[string]int{}}
	for lane, count := range lengths {
		cluster.Jobs[string(lane)] = count
	}
	return cluster, err
}
