package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// hangTimeout is far longer than any command of the benchmark takes, unless it hangs.
const hangTimeout = time.Hour

// measurement is the output of one command, and the time and memory that it took.
type measurement struct {
	output    string
	seconds   float64
	megabytes float64 // at its peak
	// processorSeconds is the time of all cores together, which other work on the machine changes little.
	processorSeconds float64
}

// run measures a command, whose words may be of any type. If the command outlasts the timeout, it is killed, and the
// error is [context.DeadlineExceeded].
func run(timeout time.Duration, words ...any) (measurement, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	var args []string
	for _, word := range words {
		args = append(args, fmt.Sprint(word))
	}
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	started := time.Now()
	err := cmd.Run()
	m := measurement{output: stdout.String(), seconds: time.Since(started).Seconds()}
	if cmd.ProcessState != nil {
		m.megabytes = peakMegabytes(cmd.ProcessState)
		m.processorSeconds = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	if err != nil && ctx.Err() == nil {
		return m, fmt.Errorf("%v: %w\n%s", args, err, &stderr)
	}
	return m, ctx.Err()
}

// mustRun measures a command that must succeed.
func mustRun(words ...any) measurement { return must(run(hangTimeout, words...)) }

// medianRun runs a command several times, and returns the run with the median time.
func medianRun(repeats int, words ...any) measurement {
	return median(repeats, func() measurement { return mustRun(words...) })
}

// median measures several times, and returns the measurement with the median time.
func median(repeats int, measure func() measurement) measurement {
	runs := make([]measurement, repeats)
	for k := range runs {
		runs[k] = measure()
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[repeats/2]
}

// decoded reads the JSON that a command has printed.
func decoded[T any](m measurement) (value T) {
	check(json.Unmarshal([]byte(m.output), &value))
	return value
}

// printed runs a command of ato with --json, and reads what it prints.
func printed[T any](words ...any) T { return decoded[T](mustRun(append(words, "--json")...)) }
