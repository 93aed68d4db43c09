// Command ato finds base stocks for assemble-to-order systems.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/ato-lang/ato/internal/diag"
)

// The exit statuses other than 0.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// started is when the time limit began to run.
var started = time.Now()

// errReported fails a command that has already said why.
var errReported = errors.New("already reported")

// usageError is a mistake in the command line.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second Ctrl-C ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx))
}

func run(ctx context.Context) int {
	root, ran := newRootCommand()
	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	_, placed := errors.AsType[*diag.Diagnostic](err)
	switch {
	case err == nil || errors.Is(err, errReported) || errors.Is(err, context.Canceled):
	case misused || !*ran:
		fmt.Fprintf(os.Stderr, "ato: %v\nSee %s --help.\n", err, cmd.CommandPath())
		return exitUsage
	case placed:
		fmt.Fprintln(os.Stderr, err)
	default:
		fmt.Fprintln(os.Stderr, "ato: error:", err)
	}
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case err != nil:
		return exitFailure
	}
	return 0
}
