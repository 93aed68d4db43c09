package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/promise"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/model"
)

const (
	// replicationsShare of the time may go to the replications, where they only supply candidates.
	replicationsShare = 0.5
	// Stocks that truly keep a promise often seem to miss it on fewer scenarios than calibrated them. So they are
	// scored on up to mostEvaluationFactor times as many, within evaluationWork nanoseconds. A large system gets at
	// least one for every evaluatedOneIn that the last round has had.
	mostEvaluationFactor, evaluationWork, evaluatedOneIn = 4, 200e6, 6
)

// keepPromises is the SAA of a goal whose stocks must be confirmed on fresh demand.
func (a *approximation) keepPromises(ctx context.Context) (*Result, error) {
	options := promise.Options{
		Method: a.engine.promises, Generator: a.generator, Scorer: a.scorer, Pool: a.pool, Rule: a.rule,
		Seed: a.settings.Seed, Gap: a.sampleGap(), NodeLimit: a.NodeLimit, Starts: a.Starts,
		Progress: func(gap float64) { a.report(func(p *Progress) { *p = Progress{Stage: "solving", Gap: gap} }) },
	}
	if a.hasStatedSamples() {
		a.useDefaultSizes()
		solving, cancel := clock.Share(ctx, replicationsShare)
		defer cancel()
		if err := a.replicate(solving, a.Starts); err != nil {
			return nil, err
		}
		options.Candidates = a.replicationStocks()
		options.Scenarios = a.settings.Replications * a.settings.Scenarios
		options.Calibration = min(a.settings.Evaluation, model.MaxScenarios)
	}
	found, err := promise.Solve(ctx, a.system, &a.schedule, options)
	if err != nil {
		return nil, err
	}
	if found.IsGuess {
		a.warnings = append(a.warnings, "there was no time to confirm that any stocks keep the promises on service, "+
			"so these cover all the demand that was drawn; allow more time for cheaper ones")
	}
	a.settings.Evaluation = cmp.Or(a.settings.Evaluation, a.evaluationSize(found.Scenarios, found.Calibration))
	stock := a.system.InWholePieces(found.Stock)
	if found.RuleStock != nil {
		found.RuleStock = a.system.InWholePieces(found.RuleStock)
	}
	r, _, err := a.estimate(ctx, choice{stock: stock, ruleStock: found.RuleStock, percentile: found.Rule})
	if err != nil {
		return nil, err
	}
	r.Bound, r.Gap, r.Unconfirmed = found.Bound, found.Gap, found.Unconfirmed
	if a.better(r.Objective, r.Bound) {
		r.Bound = r.Objective
	}
	if !slices.Equal(stock, found.Stock) {
		a.countRounding(r)
	}
	r.BoundInterval = Interval{Low: math.Min(r.Bound, r.Objective), High: math.Max(r.Bound, r.Objective)}
	if !a.hasStatedSamples() {
		// The last round stands for the replications.
		last := Solution{Status: a.status(ctx), Stock: r.Stock, Objective: r.Objective, Bound: r.Bound}
		r.Replications = []Solution{last}
		a.settings.Replications, a.settings.Scenarios = 1, found.Scenarios
	}
	return r, nil
}

func (a *approximation) evaluationSize(solved, calibration int) int {
	cheap := int(evaluationWork / a.scorer.Work())
	// Rounding takes off less than a tenth.
	lumpy := score.ScenariosForIntervals(a.system) / 9 * 10
	wanted := max(mostEvaluationFactor*calibration, model.DefaultSAA().Evaluation, lumpy)
	return rounds.Rounded(max(min(wanted, cheap), (solved+calibration)/evaluatedOneIn))
}
