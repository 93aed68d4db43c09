package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/plan"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/internal/study/today"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

func newSolveCommand() *cobra.Command {
	o := &options{timeLimit: defaultTimeLimit}
	cmd := onOneModel(o.runSolve, &cobra.Command{
		Use:   "solve MODEL",
		Short: "Find the best base stocks",
		Long: `Find the base stocks that earn most within the budget, or that meet the service target and the
floors on fill rates at the least spend. ato fits the stocks to samples of demand, and scores them
on fresh demand. With --sample it solves that one sample. With --stock it compares the answer with
the stocks that you keep today, and with --keep it changes only those that are worth changing.

Ctrl-C or the time limit gives the best answer so far, and says what is known of its gap.`,
		Example: `  ato solve model.ato
  ato solve model.ato --set budget=9000 -o stock.csv
  ato solve model.ato --stock today.csv -o plan.xlsx --report plan.html
  ato solve model.ato --stock last-month.xlsx --keep -o this-month.xlsx
  ato solve model.ato --sample demand.csv --gap 0 --json`,
	})
	o.addOutput(cmd, stockOutputUsage)
	o.addFlags(cmd, "stock", "keep", "changes", "report", "report-sources", "json", "all", "set", "commonality",
		"replications", "scenarios", "evaluation", "seed", "sample", "decimal", "sheet",
		"tolerance", "gap", "time-limit", "node-limit", "solver", "formulation", "threads", "quiet")
	cmd.Flag("stock").Usage = "compare with today's base stocks: a `FILE` with the columns component and base_stock"
	o.addAllocations(cmd)
	return cmd
}

// shareBeforeToday of the time goes to a solve if today's stocks are scored after it.
const shareBeforeToday = 0.88

func (o *options) runSolve(ctx context.Context, path string) error {
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.prepareKeep(), o.checkChanges(), o.checkStockOutput(), o.checkSolvedAllocations()); err != nil {
		return err
	}
	a, score, err := o.solveAndCompare(ctx, m, system)
	if err != nil {
		return err
	}
	o.testOnHistory(ctx, m, system, score, a)
	a.Timing = answer.Since(started)
	allocationsErr := o.writeAllocations(system, score, o.givenSample)
	changesErr := o.writeChanges(system, a.Changes, a.Records())
	stocks := describe.Solve(system, a, o.limits())
	return cmp.Or(allocationsErr, changesErr, o.showStocks(ctx, path, m, a, stocks, solveOverScoring*score.Scenarios))
}

// testOnHistory adds to an answer what its model's history and forecast say against it. The work is small and counted,
// so the time limit does not cut it short.
func (o *options) testOnHistory(
	ctx context.Context, m *lang.Model, system *model.System, score *solve.Score, a *answer.Solve,
) {
	if o.sample != "" {
		return
	}
	var err error
	a.Contradiction, err = plan.Contradict(ctx, system, plan.Claim{
		Stock: score.Stock, ServiceLevel: float64(a.ServiceLevel), Period: m.Period, Seed: m.SAA.Seed,
		Threads: o.threads,
	})
	if err != nil && ctx.Err() == nil {
		o.warnf("the stocks could not be replayed on the history: %v", err)
	}
	for _, note := range describe.HistoryNotes(system, a) {
		// The text has these among its notes.
		if a.Warnings = append(a.Warnings, note.String()); o.json || o.output == standardOutput {
			warnAlways(note.String())
		}
	}
}

// solveAndCompare finds the best stocks, and compares them with those of --stock, if that is given.
func (o *options) solveAndCompare(
	ctx context.Context, m *lang.Model, system *model.System,
) (*answer.Solve, *solve.Score, error) {
	ctx, cancel := o.withTimeBeforeCauses(ctx)
	defer cancel()
	solving := ctx
	var todays *stockfile.File
	if o.stock != "" {
		var err error
		todays, err = o.readFixedStocks(system, stockfile.ReadToday)
		if err != nil {
			return nil, nil, err
		}
		share := shareBeforeToday
		if o.keep {
			share = shareBeforeKeep
		}
		solving, cancel = clock.Share(ctx, share)
		defer cancel()
	}
	if o.sample != "" {
		if _, err := o.firstSample(m, system); err != nil {
			return nil, nil, err
		}
	}
	result, err := o.solveSystem(solving, m, system)
	if err != nil {
		return nil, nil, err
	}
	warnAlways(result.Warnings...)
	var kept *answer.Keep
	if o.keep {
		if result, kept, err = o.keepNear(ctx, system, todays.Stock, result); err != nil {
			return nil, nil, err
		}
	}
	a := answer.OfResult(system, result, o.sample == "")
	a.Units, a.Keep = unitsOf(m), kept
	if todays == nil {
		return a, &result.Score, nil
	}
	q := today.Question{
		System: system, Found: &result.Score, Today: todays.Stock, Fresh: o.sample == "", Threads: o.threads,
	}
	return a, &result.Score, o.compareWithToday(ctx, q, todays, a)
}

// solveSystem solves the sample of --sample, which must have been read, or else runs the SAA.
func (o *options) solveSystem(ctx context.Context, m *lang.Model, system *model.System) (*solve.Result, error) {
	settings, err := o.solveOptions()
	if err != nil {
		return nil, err
	}
	progress := o.startSpinner("drawing demand")
	defer progress.close()
	settings.Progress = func(p solve.Progress) { progress.show(describeProgress(p)) }
	if o.givenSample != nil {
		return solve.Sample(ctx, system, o.givenSample, settings)
	}
	return solve.SAA(ctx, system, m.StatedSAA, settings)
}
