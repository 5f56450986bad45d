package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

type workerFlags struct {
	working
	stages []string
	cache  string
}

func workerCommand() *cobra.Command {
	var flags workerFlags
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Compute the jobs of runs on other machines",
		Long: "Compute the jobs of every run that uses the same NATS.\n\n" +
			"On SIGTERM or Ctrl-C the worker finishes the jobs in hand, and stops. On a second one it hands them back at once.",
		Example: "  recolha worker --nats nats://127.0.0.1:4222\n  recolha worker --nats nats://127.0.0.1:4222 --stages improve,bound --workers 8",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.work(cmd) },
	}
	var names []string
	for _, stage := range stages.All() {
		name, _ := stage.Identity()
		names = append(names, name)
	}
	addChoices(cmd.Flags(), &flags.stages, "stages", "take only the jobs of these `stages`", slices.Sorted(slices.Values(names))...)
	cmd.Flags().StringVar(&flags.cache, "cache", "", "keep fetched tables in this `folder` (default: a temporary one)")
	flags.addFlags(cmd.Flags())
	return cmd
}

func (f *workerFlags) work(cmd *cobra.Command) error {
	config, err := f.workerConfig()
	if err != nil {
		return err
	}
	config.Log = f.logger(cmd.ErrOrStderr())
	if f.cache == "" {
		if f.cache, err = os.MkdirTemp("", "recolha-worker-"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(f.cache) }()
	}
	abort, stop := onSecondSignal(config.Log)
	defer stop()
	return pipeline.Work(cmd.Context(), abort, config, f.cache)
}

func (f *workerFlags) workerConfig() (pipeline.Config, error) {
	config, err := f.resolve()
	switch {
	case err != nil:
		return config, err
	case config.NATS.URL == "":
		return config, schemas.BadInput("a worker needs --nats URL, the server that its runs use")
	case config.Workers == 0:
		return config, schemas.BadInput("--workers is 0; a worker needs at least 1")
	}
	config.Stages = slices.DeleteFunc(stages.All(), func(s pipeline.AnyStage) bool {
		name, _ := s.Identity()
		return !slices.Contains(f.stages, name)
	})
	return config, nil
}

// onSecondSignal gives a context that outlasts the first Ctrl-C or SIGTERM.
func onSecondSignal(log zerolog.Logger) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		defer cancel()
		defer signal.Stop(signals)
		for _, news := range []string{"draining: finishing the jobs in hand, and taking no more", "handing back the jobs in hand"} {
			select {
			case <-signals:
				log.Info().Msg(news)
			case <-ctx.Done():
				return
			}
		}
	}()
	return ctx, cancel
}
