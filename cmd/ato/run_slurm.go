package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/ato-lang/ato/internal/study/experiment"
	"github.com/ato-lang/ato/internal/study/slurm"
)

func (o *runOptions) slurmFolder() string { return filepath.Join(o.output, experiment.Slurm) }

// solveOnSlurm has Slurm solve the missing points. If the context ends, it cancels the job.
func (o *runOptions) solveOnSlurm(
	ctx context.Context, grid *experiment.Grid, folder *experiment.Folder, missing []int,
) error {
	// A run that was killed could not cancel its job.
	err := slurm.AwaitEarlierJob(ctx, o.slurmFolder(), func(job string) {
		o.tellf("Job %s of an earlier run is still in the queue. Waiting for it.", job)
	})
	missing = grid.StillMissing(folder, missing)
	if err == nil && len(missing) > 0 && ctx.Err() == nil {
		err = o.submit(ctx, grid, folder, missing)
	}
	return err
}

func (o *runOptions) tellf(format string, args ...any) {
	if !o.quiet {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}

// submit has Slurm run the shards that have missing points, and waits for it.
func (o *runOptions) submit(
	ctx context.Context, grid *experiment.Grid, folder *experiment.Folder, missing []int,
) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	// An absolute path cannot be taken for a flag.
	path, err := filepath.Abs(grid.Path)
	if err != nil {
		return err
	}
	command := []string{self, "run", path, grid.Experiment.Name, "--output=" + o.output}
	array := slurm.Array{
		Command: append(command, o.argumentsToRepeat()...),
		Of:      min(o.shards, grid.Len()),
		Threads: o.threads,
		Folder:  o.slurmFolder(),
		Options: o.sbatchOptions,
	}
	for _, index := range missing {
		array.Shards = append(array.Shards, experiment.ShardOf(index, array.Of))
	}
	slices.Sort(array.Shards)
	array.Shards = slices.Compact(array.Shards)
	watching, stop := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	var job string
	allSucceeded, err := array.Run(ctx, func(number string) {
		job = number
		o.tellf("Submitted job %s, with %d of %d shards.", job, len(array.Shards), array.Of)
		watcher.Go(func() { o.watch(watching, grid, folder, missing) })
	})
	// Slurm reports success too for a job that was cancelled while it waited. Such a job has written nothing at all.
	leftNoTrace := func() bool {
		return array.LacksLogs(job) && len(grid.StillMissing(folder, missing)) == len(missing)
	}
	if allSucceeded && leftNoTrace() {
		time.Sleep(slurmPollInterval)
		if leftNoTrace() {
			allSucceeded = false
			err = fmt.Errorf("job %s has ended without a log or a point, "+
				"so it may have been cancelled before it started; run the same command again", job)
		}
	}
	if allSucceeded && len(grid.StillMissing(folder, missing)) > 0 {
		// The points have been written, but cannot be seen from here yet. The watcher ends when they can.
		defer time.AfterFunc(longestFileDelay, stop).Stop()
		watcher.Wait()
	}
	stop()
	watcher.Wait()
	return err
}

const (
	// slurmPollInterval is the time between two looks for stored points. A cluster's file system is shared, and slow.
	slurmPollInterval = 2 * time.Second
	// longestFileDelay is a little more than the minute for which NFS may by default remember that a file is not there.
	longestFileDelay = 65 * time.Second
)

// watch shows how many of the missing points the job's tasks have stored, until that is all or the context ends.
func (o *runOptions) watch(ctx context.Context, grid *experiment.Grid, folder *experiment.Folder, missing []int) {
	progress := o.startPointCounter(len(missing))
	defer progress.close()
	progress.show("waiting for Slurm")
	for len(missing) > 0 {
		select {
		case <-ctx.Done():
			return
		case <-time.After(slurmPollInterval):
		}
		stillMissing := grid.StillMissing(folder, missing)
		for range len(missing) - len(stillMissing) {
			progress.countOne()
		}
		missing = stillMissing
	}
}
