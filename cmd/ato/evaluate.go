package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/answer"
	"github.com/ato-lang/ato/internal/plain"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

func init() { commands = append(commands, newEvaluateCommand) }

func newEvaluateCommand() *cobra.Command {
	o := &options{}
	cmd := &cobra.Command{
		Use:   "evaluate MODEL --stock FILE",
		Short: "Score given base stocks",
		Long:  `Find what given base stocks cost and earn, on fresh demand or on the scenarios of --sample.`,
		Example: `  ato evaluate model.ato --stock stock.csv
  ato evaluate model.ato --stock answer.json --evaluation 1000000`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
		RunE:              func(cmd *cobra.Command, args []string) error { return o.runEvaluate(cmd.Context(), args[0]) },
	}
	o.addOutput(cmd, stockOutputUsage)
	o.addFlags(cmd, "stock", "json", "set", "commonality", "evaluation", "seed", "sample", "decimal", "sheet", "time-limit", "threads", "quiet")
	return cmd
}

func (o *options) runEvaluate(ctx context.Context, path string) error {
	if o.stock == "" {
		return usageErrorf("give the stocks to score with --stock")
	}
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	if err := o.checkStockOutput(m); err != nil {
		return err
	}
	stock, err := o.readStock(system)
	if err != nil {
		return err
	}
	score, err := o.score(ctx, m, system, stock)
	if err != nil {
		return err
	}
	e := answer.OfScore(system, score, o.sample == "")
	e.Timing = answer.Since(started)
	return o.printStocks(e, func() string { return plain.Evaluation(system, e) }, system, &e.Score, &e.Setting)
}

func (o *options) score(ctx context.Context, m *lang.Model, system *model.System, stock []int64) (*solve.Score, error) {
	sample, err := solve.EvaluationSample(system, m.SAA)
	if o.sample != "" {
		sample, err = o.firstSample(m, system)
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	progress := o.startMeter("scoring")
	score, err := solve.Evaluate(ctx, system, stock, sample, solve.Options{Threads: o.threads})
	if progress.close(); err == nil && score.Scenarios < sample.Len() {
		alarm("the run ended after " + plain.Count(score.Scenarios) + " of " + plain.Counted(sample.Len(), "scenario"))
	}
	return score, err
}
