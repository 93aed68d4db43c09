package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/describe/sweep"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/report"
	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/experiment"
)

// solvePoints solves the points that are not yet stored, and writes the results if that completes them.
func (o *runOptions) solvePoints(ctx context.Context, grid *experiment.Grid, folder *experiment.Folder) error {
	share := experiment.Shard(o.shard)
	missing := grid.Missing(folder, share)
	if err := o.solveMissing(ctx, grid, folder, missing); err != nil {
		return fmt.Errorf("%w; the points done so far are kept", err)
	}
	// What is done is gathered even after the time limit or Ctrl-C.
	results, stillMissing := grid.Gather(context.WithoutCancel(ctx), folder)
	pointErr := o.reportProblems(grid, results, share)
	if len(stillMissing) > 0 {
		return cmp.Or(o.printUnfinished(ctx, grid.Len(), len(stillMissing)), pointErr)
	}
	if err := o.writeResults(grid, folder, results); err != nil {
		return err
	}
	// The timing is added only now, because the files must not depend on the clock.
	results.Timing = answer.Since(started)
	printErr := o.print(results, func() string {
		return fmt.Sprintf("%s\nSolved %s, and reused %d. The results are in %s: open %s there.\n",
			terminal.Screen{}.Draw(sweep.Text(results)), plain.Counted(len(missing), "point"),
			grid.Reused(results, missing), o.output, experiment.Report)
	})
	return cmp.Or(printErr, pointErr)
}

// solveMissing solves and stores the points with the given indices, here or through Slurm.
func (o *runOptions) solveMissing(
	ctx context.Context, grid *experiment.Grid, folder *experiment.Folder, missing []int,
) error {
	if o.slurm && len(missing) > 0 && ctx.Err() == nil {
		return o.solveOnSlurm(ctx, grid, folder, missing)
	}
	progress := o.startPointCounter(len(missing))
	defer progress.close()
	return grid.Run(ctx, folder, missing, progress.countOne)
}

// writeResults writes the tables, the report and the figures of a finished experiment.
func (o *runOptions) writeResults(grid *experiment.Grid, folder *experiment.Folder, results *answer.Results) error {
	if err := folder.WriteResults(&outputs, results); err != nil {
		return err
	}
	if written, err := folder.WriteLaTeX(&outputs, sweep.LaTeX(results)); err != nil {
		return err
	} else if !written {
		o.warnf("%s was not written by ato run, so it is left as it is; move it to get ato's table",
			folder.Path(experiment.ResultsLaTeX))
	}
	origin := view.NewOrigin(grid.Command, grid.Path, grid.Files(), o.reportSources)
	origin.Title, origin.Dates = grid.Model.Title, describe.DataDates(grid.Model.System)
	page := sweep.Page(results, unitsOf(grid.Model))
	writePage := func(w io.Writer) error { return report.Write(w, page, origin) }
	if err := writeFile(folder.Path(experiment.Report), writePage); err != nil {
		return err
	}
	return report.WriteFigures(&outputs, folder.Path(experiment.Figures), page, sweep.FigureNames())
}

// reportProblems prints the errors and warnings of a shard's points. It returns an error if any point failed.
// A point whose goal is out of reach is a result, and only gets a warning.
func (o *runOptions) reportProblems(grid *experiment.Grid, results *answer.Results, share experiment.Shard) error {
	var failure error
	for _, index := range grid.Points(share) {
		point := &results.Points[index]
		for _, warning := range point.Warnings {
			warnAlways(grid.Describe(index) + ": " + warning)
		}
		if point.Status == answer.Failed {
			printError(grid.Describe(index) + ": " + point.Error)
			failure = errReported
		} else if point.Error != "" {
			o.warnf("%s: %s", grid.Describe(index), point.Error)
		}
	}
	return failure
}

// printUnfinished says how far a run has come that left some points missing. That is an error only if a Slurm job ended
// by itself, since it should have done them all.
func (o *runOptions) printUnfinished(ctx context.Context, points, missing int) error {
	wasStopped := ctx.Err() != nil
	if o.slurm && !wasStopped {
		return fmt.Errorf("the job ended with %d of %s not done; "+
			"see the logs in %s, and run the same command again to redo them",
			missing, plain.Counted(points, "point"), o.slurmFolder())
	}
	status, next := "paused", "Run the same command again to go on."
	if !wasStopped {
		status = "shard_done"
		next = "This shard is done. The last to finish writes the results, and so does a run without --shard."
	}
	state := struct {
		Format int            `json:"format"`
		Status string         `json:"status"`
		Done   int            `json:"done"`
		Total  int            `json:"total"`
		Timing *answer.Timing `json:"timing"`
	}{answer.Format, status, points - missing, points, answer.Since(started)}
	return o.print(state, func() string {
		return fmt.Sprintf("%d of %s are known to be done, "+
			"so the results in %s are not yet written or brought up to date.\n%s\n",
			state.Done, plain.Counted(points, "point"), o.output, next)
	})
}
