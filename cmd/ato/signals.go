package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// errHungUp ends a command whose terminal has gone.
var errHungUp = errors.New("the terminal hung up, so the command was stopped; use nohup to let it go on")

// endedBySignals returns a context that ends at Ctrl-C, at a request to terminate, or when the terminal hangs up.
func endedBySignals() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	// Under nohup the signal is ignored, and asking for it would undo that.
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for received := range signals {
			switch {
			case received == syscall.SIGHUP:
				// Nobody is there to read that the answer was cut short, so it must not replace a whole one.
				outputs.Discard()
				cancel(errHungUp)
			case ctx.Err() == nil:
				cancel(context.Canceled)
			default:
				// A second Ctrl-C ends the program at once.
				outputs.Discard()
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}
