package main

import (
	"io"
	"slices"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/pflag"
)

// logging holds the flags that shape the log on standard error.
type logging struct {
	format, level string
}

func (l *logging) addFlags(flags *pflag.FlagSet) {
	addChoice(flags, &l.format, "log-format", "text", "the form of the log", "text", "json")
	addChoice(flags, &l.level, "log-level", "info", "the least that is logged", "debug", "info", "warn", "error")
}

// warnings logs for the commands that have no flags for it.
func warnings(to io.Writer) zerolog.Logger { return (&logging{level: "warn"}).logger(to) }

// logger leaves the hidden fields out of text.
func (l *logging) logger(to io.Writer, hidden ...string) zerolog.Logger {
	level, _ := zerolog.ParseLevel(l.level)
	if l.format != "json" {
		to = zerolog.ConsoleWriter{
			Out: to, NoColor: true, TimeFormat: time.TimeOnly,
			FieldsOrder: []string{"run", "zone", "stage", "job"}, FieldsExclude: hidden,
		}
	}
	return zerolog.New(zerolog.SyncWriter(to)).Level(level).With().Timestamp().Logger()
}

// without drops the lines with these messages from a log.
func without(log zerolog.Logger, messages ...string) zerolog.Logger {
	return log.Hook(zerolog.HookFunc(func(event *zerolog.Event, _ zerolog.Level, message string) {
		if slices.Contains(messages, message) {
			event.Discard()
		}
	}))
}
