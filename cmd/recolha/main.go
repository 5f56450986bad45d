// Recolha plans the routes of refuse trucks, zone by zone, and proves how close each plan is to the best possible.
//
// This package holds flags, wiring, progress and exit codes, with a file for each command.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	_ "time/tzdata" // so that TZ sets a deadline's clock where the system has no time zones, as in an empty image

	"github.com/spf13/cobra"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

// The exit codes.
const (
	exitOK          = 0
	exitFault       = 1 // ours, or the machine's
	exitBadInput    = 2
	exitWasteLeft   = 3
	exitInterrupted = 130
)

// exitError ends a command that has said all there is to say.
type exitError struct{ code int }

func (e exitError) Error() string { return fmt.Sprintf("exit code %d", e.code) }

func main() { os.Exit(execute(os.Args[1:], os.Stdout, os.Stderr)) }

// execute runs a command line and returns its exit code. The command's context ends on Ctrl-C or SIGTERM.
func execute(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal is not caught

	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return exitCode(dispatch(ctx, root), stderr)
}

// dispatch runs the chosen command. Whatever cobra finds wrong before that begins is bad usage.
func dispatch(ctx context.Context, root *cobra.Command) (err error) {
	defer func() { // left alone, a panic would exit with 2, and so blame the input
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault of ours: %v\n%s", cause, debug.Stack())
		}
	}()
	began := false
	for _, cmd := range everyCommand(root) {
		if run := cmd.RunE; run != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				began = true
				return run(cmd, args)
			}
		}
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !began {
		return schemas.BadInput("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
	}
	return err
}

func exitCode(err error, stderr io.Writer) int {
	if err == nil {
		return exitOK
	}
	if exit, silent := errors.AsType[exitError](err); silent {
		return exit.code
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "recolha: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "recolha:", text.Message(err.Error()))
	if errors.Is(err, schemas.ErrBadInput) {
		return exitBadInput
	}
	return exitFault
}
