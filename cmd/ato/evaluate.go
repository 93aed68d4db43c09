package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/backend/solution"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

func newEvaluateCommand() *cobra.Command {
	o := &options{}
	cmd := onOneModel(o.runEvaluate, &cobra.Command{
		Use:   "evaluate MODEL (--stock FILE | --solution FILE)",
		Short: "Score given base stocks",
		Long: `Find what given base stocks cost and earn, on fresh demand or on the scenarios of --sample.

--solution takes them from a solver's answer to a program that ato compile wrote. Give the same
--set and --commonality as there. With the same --sample, the solver's objective is checked too.`,
		Example: `  ato evaluate model.ato --stock stock.csv
  ato evaluate model.ato --stock answer.json --evaluation 1000000
  ato evaluate model.ato --solution model.sol`,
	})
	o.addOutput(cmd, stockOutputUsage)
	o.addFlags(cmd, "stock")
	cmd.Flags().StringVar(&o.solution, "solution", "",
		"the base stocks: a solution `FILE` of CBC, CPLEX, Gurobi, HiGHS or SCIP")
	o.addFlags(cmd, "report", "report-sources", "json", "all", "set", "commonality", "evaluation", "seed",
		"sample", "decimal", "sheet", "time-limit", "threads", "quiet")
	o.addAllocations(cmd)
	return cmd
}

func (o *options) runEvaluate(ctx context.Context, path string) error {
	if o.stock != "" && o.solution != "" {
		return usageErrorf("give the stocks to score with either --stock or --solution")
	}
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	if o.stock == "" && o.solution == "" {
		return usageErrorf(`give the stocks to score with either --stock or --solution, or with "stock from" in the ` +
			`model`)
	}
	if err := cmp.Or(o.checkStockOutput(), o.checkAllocations()); err != nil {
		return err
	}
	given, err := o.readGivenStocks(system)
	if err != nil {
		return err
	}
	sample, err := o.scoringSample(m, system)
	if err != nil {
		return err
	}
	score, err := o.score(ctx, system, given.Stock, sample)
	if err != nil {
		return err
	}
	// A solver's objective can only be compared with an exact score on the whole of the solver's own sample.
	isComparable := o.sample != "" && score.Scenarios == sample.Len() && score.InexactScenarios == 0
	if o.solution != "" && isComparable {
		doubt := given.Doubt(system, answer.OutcomeOf(system, score), score.ServiceLevel, score.FillRate)
		if doubt != "" {
			warnAlways(o.solution + " " + doubt)
		}
	}
	if o.sample == "" {
		warnOfLumpyDemand(system, score.Scenarios)
	}
	e := o.evaluation(m, system, score)
	allocationsErr := o.writeAllocations(system, score, sample)
	return cmp.Or(allocationsErr, o.showStocks(ctx, path, m, e, describe.Evaluation(system, e), score.Scenarios))
}

// evaluation is the answer for given stocks, once they have been scored.
func (o *options) evaluation(m *lang.Model, system *model.System, s *solve.Score) *answer.Evaluation {
	e := answer.OfScore(system, s, o.sample == "")
	if o.sample == "" {
		e.Draws = &answer.Draws{Evaluation: s.Scenarios, Seed: o.scoringSizes(m).Seed}
	}
	e.Units, e.Timing = unitsOf(m), answer.Since(started)
	return e
}

func warnOfLumpyDemand(system *model.System, scenarios int) {
	if warning := score.LumpyDemandWarning(system, scenarios); warning != "" {
		warnAlways(warning)
	}
}

// readGivenStocks reads the file of --solution or, without that, of --stock.
func (o *options) readGivenStocks(system *model.System) (*solution.Solution, error) {
	if o.solution != "" {
		return solution.Read(o.solution, system)
	}
	stock, err := o.readStock(system)
	return &solution.Solution{Stock: stock}, err
}

// scoringSample returns the sample of --sample or, without that, the fresh demand on which solve scores its answer.
func (o *options) scoringSample(m *lang.Model, system *model.System) (*scenario.Sample, error) {
	if o.sample != "" {
		return o.firstSample(m, system)
	}
	return solve.EvaluationSample(system, o.scoringSizes(m))
}

// score scores stocks on as much of a sample as the time allows, and warns if that is not all of it.
func (o *options) score(
	ctx context.Context, system *model.System, stock []int64, sample *scenario.Sample,
) (*solve.Score, error) {
	ctx, cancel := o.withTimeBeforeCauses(ctx)
	defer cancel()
	progress := o.startSpinner("scoring")
	score, err := solve.Evaluate(ctx, system, stock, sample, solve.Options{Threads: o.threads})
	progress.close()
	if err != nil {
		return nil, err
	}
	if score.Scenarios < sample.Len() {
		warnEndedEarly(score.Scenarios, sample.Len(), "scenario")
	}
	return score, nil
}
