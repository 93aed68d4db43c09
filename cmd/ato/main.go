// Command ato finds base stocks for assemble-to-order systems.
//
// Each command has a file of its name, and root.go lists them. flags.go defines the flags that commands share, load.go
// reads their inputs, destination.go checks the files that they will write, and output.go prints.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
)

// The exit statuses other than 0.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// started is when the program started. The time limit counts from here.
var started = time.Now()

// errReported makes a command fail without a message, because it has printed its own.
var errReported = errors.New("already reported")

// usageError is a mistake in the command line.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	delayFirstCollection()
	go syntax.Prepare()
	textfile.GuardInputs()
	os.Exit(run(endedBySignals()))
}

// delayFirstCollection lets the heap grow to 16 MB before garbage is first collected. A small solve would otherwise
// spend a third of its time on two collections that it has no need of.
func delayFirstCollection() {
	const percentFor16MB = 400
	usual := debug.SetGCPercent(percentFor16MB)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

// run executes the command line, prints any error, and returns the exit status.
func run(ctx context.Context) int {
	root, commandStarted := newRootCommand()
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		err = outputs.Commit()
	}
	outputs.Discard()
	if errors.Is(context.Cause(ctx), errHungUp) && (err == nil || errors.Is(err, textfile.ErrDiscarded)) {
		err = errHungUp
	}
	_, isUsageError := errors.AsType[usageError](err)
	_, isDiagnostic := errors.AsType[*diag.Diagnostic](err)
	switch {
	case err == nil || errors.Is(err, errReported) || errors.Is(err, context.Canceled):
		// There is nothing more to say.
	case isUsageError || !*commandStarted:
		fmt.Fprintf(os.Stderr, "ato: %v\nSee %s --help.\n", err, cmd.CommandPath())
		return exitUsage
	case isDiagnostic:
		// A diagnostic starts with its file and line, where editors look for them.
		fmt.Fprintln(os.Stderr, err)
	default:
		printError(err.Error())
	}
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case err != nil:
		return exitFailure
	}
	return 0
}
