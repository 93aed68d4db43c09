package main

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/study/experiment"
)

const (
	// defaultPointNodes ends the search on a hard sample. A time limit would make the results depend on the machine.
	defaultPointNodes = 2000
	// defaultShards is a number of tasks that even a small cluster accepts.
	defaultShards = 16
	// maxShards catches a slip of the keyboard before it reaches the cluster.
	maxShards = 100_000
)

// runOptions adds the flags that only run has.
type runOptions struct {
	options
	check, slurm  bool
	export        string
	shard         shard
	shards        int
	sbatchOptions []string
}

func newRunCommand() *cobra.Command {
	o := &runOptions{shards: defaultShards}
	cmd := &cobra.Command{
		Use:   "run MODEL [EXPERIMENT] -o DIR",
		Short: "Run an experiment",
		Long: `Solve or backtest every point of an experiment block, and write results.csv, results.json,
results.tex, report.html and the figures into a folder. They are the same on any machine and any
number of threads.

Each point is stored as it finishes, and the same command does only what is missing. So
--time-limit and Ctrl-C only pause a run. A sample ends at its gap or, unless the block or
--node-limit says otherwise, after ` + fmt.Sprint(defaultPointNodes) + ` nodes.`,
		Example: `  ato run model.ato budgets -o results
  ato run model.ato budgets -o results --check
  ato run model.ato budgets -o results --slurm --shards 32 -- --partition=short --time=20`,
		ValidArgsFunction: completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			dash := cmd.ArgsLenAtDash()
			if dash > 0 {
				args, o.sbatchOptions = args[:dash], args[dash:]
			}
			return o.runExperiment(cmd.Context(), args)
		},
	}
	o.addOutput(cmd, "keep the points and the results in this `DIR`")
	f := cmd.Flags()
	f.BoolVar(&o.check, "check", false, "solve every point again, write nothing, and fail if a stored figure differs")
	addChoice(cmd, &o.export, "export",
		"solve nothing, but write every point's programs in this `FORMAT`", programFormats...)
	f.Var(&o.shard, "shard", "solve only share I of N, written `I/N`, with I from 1")
	f.BoolVar(&o.slurm, "slurm", false,
		"submit the shards as a job array, wait, and gather them; options after -- go to sbatch")
	f.Var(count{&o.shards, 1, maxShards}, "shards", "with --slurm, divide the points among `N` tasks")
	o.addFlags(cmd, "report-sources", "json", "set", "commonality", "replications", "scenarios", "evaluation", "seed",
		"tolerance", "gap", "node-limit", "time-limit", "solver", "formulation", "threads", "quiet")
	cmd.MarkFlagsMutuallyExclusive("check", "export", "slurm")
	cmd.MarkFlagsMutuallyExclusive("shard", "export", "slurm")
	return cmd
}

func (o *runOptions) runExperiment(ctx context.Context, args []string) error {
	switch {
	case len(args) == 0 || len(args) > 2:
		return usageErrorf("name a model and, if it has several, one of its experiments")
	case !namesFile(o.output):
		return usageErrorf("name the folder for the results, as in -o results")
	case !o.slurm && (len(o.sbatchOptions) > 0 || o.flags.Changed("shards")):
		return usageErrorf("--shards and options after -- need --slurm")
	}
	request, err := o.request(args[0], args[1:])
	if err != nil {
		return err
	}
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	grid := o.loadGrid(ctx, request)
	if o.check {
		return o.checkResults(ctx, grid)
	}
	folder, err := experiment.OpenFolder(o.output)
	if err != nil {
		return err
	}
	if o.export != "" {
		return o.exportPrograms(ctx, grid, folder)
	}
	if err := o.checkOutput(folder.Path(experiment.ResultsCSV)); err != nil {
		return err
	}
	return o.solvePoints(ctx, grid, folder)
}

// loadGrid reads the model for each point of the experiment.
func (o *runOptions) loadGrid(ctx context.Context, request *experiment.Request) *experiment.Grid {
	progress := o.startSpinner("")
	defer progress.close()
	var loaded atomic.Int64
	return experiment.NewGrid(ctx, *request, func(total int) {
		progress.show(fmt.Sprintf("reading the model for point %d of %d", loaded.Add(1), total))
	})
}
