package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// ruleShare of the time limit may go to placing the percentile rule.
	ruleShare = 0.25
	// The solver leaves time to score the sample so many times, but keeps a tenth of the time for itself.
	scoringsAfterSolve, mostScoringShare = 3, 0.9
)

// Sample finds the best base stocks for one sample. Its error is a
// [model.ErrInfeasible] if no stocks meet the budget or the target.
func Sample(ctx context.Context, system *model.System, sample *scenario.Sample, options Options) (*Result, error) {
	j, err := newSolveJob(system, options)
	if err != nil {
		return nil, err
	}
	if j.engine.solveSample == nil {
		return nil, fmt.Errorf("a given sample cannot be solved with %s; leave it out, and let ato draw the demand",
			j.engine.plant)
	}
	return j.folded(j.engine.solveSample(ctx, j, sample))
}

func solveSample(ctx context.Context, j *job, sample *scenario.Sample) (*Result, error) {
	system := j.system
	err := errors.Join(sample.Covers(system), j.scorer.Structure().CheckSize(sample.Len()))
	if err != nil {
		return nil, err
	}
	j.reportStage("solving")
	percentiles := percentile.FromSample(ctx, system, sample, j.pool)
	rank, err := j.ruleRank(ctx, percentiles, sample)
	if err != nil {
		return nil, err
	}
	started := time.Now()
	rule, err := j.scoreWhole(ctx, sample, percentiles.Stock(rank))
	if err != nil {
		return nil, err
	}
	solving, cancel := clock.Reserving(ctx, scoringsAfterSolve*time.Since(started), mostScoringShare)
	defer cancel()
	problem := j.problem(sample, j.Starts)
	problem.progress = j.reportGap
	solution, err := j.solve(solving, problem)
	if errors.Is(err, j.goal.OverLimits()) {
		return nil, j.whichRoom(ctx, sample)
	}
	if clock.Ended(solving, err) {
		solution, err = j.withoutSolver(ctx, sample, rule)
		solution.Status = stopStatus(solving)
	}
	if err == nil && solution.Stock == nil {
		// The search has stopped with a bound but no stocks, and the percentile rule may yet have some.
		var known Solution
		known, err = j.withoutSolver(ctx, sample, rule)
		solution.Stock, solution.Objective = known.Stock, known.Objective
	}
	if err != nil {
		return nil, err
	}
	best, err := j.rescore(ctx, sample, solution)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Score: j.publish(best), Status: solution.Status, Solver: j.Solver.Name(),
		Objective: best.Value(), Bound: solution.Bound,
		BoundInterval: unknownInterval(), Percentile: math.NaN(), Warnings: j.warnings,
	}
	// The solver's sum and ours round differently, which must not show as a gap.
	if solution.Bound == solution.Objective || j.better(r.Objective, r.Bound) {
		r.Bound = r.Objective
	}
	r.Gap = goal.Gap(r.Objective, r.Bound)
	if rule.MeetsGoal() {
		r.PercentileRule, r.Percentile = new(j.publish(rule)), percentiles.Share(rank)
	}
	return r, j.addSideRemarks(ctx, r, sample)
}

// withoutSolver returns the better of the percentile rule and the first start, for when there was no time to solve.
func (j *job) withoutSolver(ctx context.Context, sample *scenario.Sample, best *score.Score) (Solution, error) {
	if len(j.Starts) > 0 && j.withinLimits(j.Starts[0]) {
		start, err := j.scoreWhole(ctx, sample, j.Starts[0])
		if err != nil {
			return Solution{}, err
		}
		if start.MeetsGoal() && (!best.MeetsGoal() || j.better(start.Value(), best.Value())) {
			best = start
		}
	}
	if !best.MeetsGoal() {
		return Solution{}, goal.ErrNoAnswerYet
	}
	return Solution{Stock: best.Stock, Objective: best.Value(), Bound: best.Ideal()}, nil
}

func unknownInterval() Interval { return Interval{math.NaN(), math.NaN()} }

// ruleRank places the percentile rule: as low as the promises allow or, if more stock can serve the objective, where
// that is best. If no percentile meets the goal, it is any.
func (j *job) ruleRank(ctx context.Context, rule *percentile.Rule, sample *scenario.Sample) (rank int, err error) {
	ctx, cancel := clock.Share(ctx, ruleShare)
	defer cancel()
	isExact := j.goal.Objective.IsExact()
	if isExact || j.goal.CountsWaits() && j.goal.HasPromises() {
		rank = min(rule.Top(), rule.Lowest(func(stock []int64) bool {
			scores, err := j.scorer.Score(ctx, sample, sample.Len(), stock)
			return err == nil && scores[0].Scenarios == sample.Len() && scores[0].KeepsPromises()
		}))
	}
	if !isExact {
		rank, err = j.scorer.BestRank(ctx, sample, rule, rank)
	}
	return max(rank, 0), err
}

// scoreWhole scores stocks on all of a sample, whatever becomes of the context.
func (j *job) scoreWhole(ctx context.Context, sample *scenario.Sample, stock []int64) (*score.Score, error) {
	scores, err := j.scorer.Score(context.WithoutCancel(ctx), sample, sample.Len(), stock)
	if err != nil {
		return nil, err
	}
	return scores[0], nil
}

// rescore scores a solution as Evaluate would, unless the search has allocated a hard scenario better.
func (j *job) rescore(ctx context.Context, sample *scenario.Sample, solution Solution) (*score.Score, error) {
	scored, err := j.scoreWhole(ctx, sample, solution.Stock)
	if err == nil && scored.Inexact > 0 && solution.tally != nil && solution.tally.Reward() > scored.Reward() {
		scored.Tally = solution.tally
	}
	return scored, err
}
