package main

import (
	"context"
	"fmt"
	"log"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// process is what one whole command took.
type process struct {
	output    string
	seconds   float64
	megabytes float64 // at its peak
	err       error
}

// execute runs a command, and kills it if it outlasts its patience.
func execute(patience time.Duration, words ...any) process {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var args []string
	for _, word := range words {
		args = append(args, fmt.Sprint(word))
	}
	var output, messages strings.Builder
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stdout, cmd.Stderr = &output, &messages
	started := time.Now()
	err := cmd.Run()
	p := process{output: output.String(), seconds: time.Since(started).Seconds()}
	if cmd.ProcessState != nil {
		p.megabytes = peakMegabytes(cmd.ProcessState)
	}
	if err != nil && ctx.Err() == nil {
		p.err = fmt.Errorf("%v: %w\n%s", args, err, &messages)
	} else {
		p.err = ctx.Err()
	}
	return p
}

func succeed(words ...any) process {
	p := execute(time.Hour, words...)
	if p.err != nil {
		log.Panic(p.err)
	}
	return p
}

// typical runs a quick command several times.
func typical(count int, words ...any) process {
	return median(count, func() process { return succeed(words...) })
}

// median returns the run with the median time.
func median(count int, run func() process) process {
	runs := make([]process, count)
	for k := range runs {
		runs[k] = run()
	}
	slices.SortFunc(runs, func(a, b process) int { return int(1e9 * (a.seconds - b.seconds)) })
	return runs[count/2]
}
