package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/explain"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// solvingShare of the time limit goes to the solve, if there are no stocks to explain yet. The default limit then
// gives it the time that solve itself has.
const solvingShare = 0.5

func newExplainCommand() *cobra.Command {
	o := &options{timeLimit: 2 * defaultTimeLimit}
	cmd := onOneModel(o.runExplain, &cobra.Command{
		Use:   "explain MODEL",
		Short: "Say why base stocks are as they are",
		Long: `Find which components make each product late, what a shorter or a steady lead time would save, and
what it would change to raise the target, a floor, the budget or a limit. With a budget, also find
what planning for mean demand would earn, and what knowing demand beforehand would.

Without --stock, ato solves the model first.`,
		Example: `  ato explain model.ato
  ato explain model.ato --stock plan.json --report why.html
  ato explain model.ato --sample demand.csv --json`,
	})
	o.addFlags(cmd, "stock")
	o.addOutput(cmd, stockOutputUsage)
	o.addFlags(cmd, "report", "report-sources", "json", "all", "set", "commonality",
		"replications", "scenarios", "evaluation", "seed", "sample", "decimal", "sheet",
		"tolerance", "gap", "time-limit", "node-limit", "solver", "formulation", "threads", "quiet")
	return cmd
}

func (o *options) runExplain(ctx context.Context, path string) error {
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	if err := o.checkStockOutput(); err != nil {
		return err
	}
	q, found, err := o.explain(ctx, m, system)
	if err != nil {
		return err
	}
	r := result{path: path, model: m}
	if q.Solved != nil {
		a := answer.OfResult(system, q.Solved, o.sample == "")
		a.Units, a.Timing = unitsOf(m), answer.Since(started)
		e := answer.OfExplanation(system, found, a.Intervals)
		r.answer = describe.Explanation(describe.Solve(system, a, o.limits()), e)
		r.json = answer.ExplainedSolve{Solve: a, Explanation: e}
	} else {
		a := o.evaluation(m, system, found.Score)
		e := answer.OfExplanation(system, found, a.Intervals)
		r.answer = describe.Explanation(describe.Evaluation(system, a), e)
		r.json = answer.ExplainedEvaluation{Evaluation: a, Explanation: e}
	}
	return o.show(r)
}

// explain reads the stocks of --stock or, without that, solves for some, and explains them.
func (o *options) explain(
	ctx context.Context, m *lang.Model, system *model.System,
) (q explain.Question, found *explain.Explanation, err error) {
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	q = explain.Question{System: system, SAA: m.StatedSAA, Scenarios: o.saa.Evaluation}
	q.Options, err = o.solveOptions()
	if err == nil && o.sample != "" {
		q.Sample, err = o.firstSample(m, system)
	}
	if err == nil {
		err = o.findStocksToExplain(ctx, m, &q)
	}
	if err != nil {
		return q, nil, err
	}
	progress := o.startSpinner("explaining")
	defer progress.close()
	q.Progress = progress.show
	found, err = explain.Explain(ctx, q)
	return q, found, err
}

func (o *options) findStocksToExplain(ctx context.Context, m *lang.Model, q *explain.Question) (err error) {
	if o.stock != "" {
		q.Stock, err = o.readStock(q.System)
		q.Scoring = o.scoringSizes(m)
		return err
	}
	ctx, cancel := clock.Share(ctx, solvingShare)
	defer cancel()
	q.Solved, err = o.solveSystem(ctx, m, q.System)
	if err != nil {
		return err
	}
	warnAlways(q.Solved.Warnings...)
	q.Stock, q.Scoring = q.Solved.Stock, q.Solved.Sizes
	return nil
}
