package solve

// This file joins the engine for allocation = priority. No formula scores stocks under that rule, so a scenario is one
// period of a run of the plant.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/priority"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func solvePriority(ctx context.Context, j *job, settings model.SAA) (*Result, error) {
	// These are shares of the time that is left when each step begins.
	const searchShare, scoringShare = 0.85, 0.6
	j.reportStage("finding a first guess")
	guesses, isCutShort := j.guessWithHoldback(ctx, settings.Seed)
	j.reportStage("searching by simulation")
	searching, cancel := clock.Share(ctx, searchShare)
	defer cancel()
	found, err := priority.Solve(searching, j.system, priority.Options{
		Pool: j.pool, Seed: settings.Seed, Guesses: slices.Concat(guesses, j.Starts), Effort: effortFor(j.Tolerance),
	})
	if err != nil {
		return nil, err
	}
	r := &Result{
		Status: Heuristic, Solver: j.Solver.Name(), Bound: math.NaN(), Gap: math.NaN(), Percentile: math.NaN(),
		BoundInterval: Interval{math.NaN(), math.NaN()}, Unconfirmed: found.Unconfirmed,
		Sizes: model.SAA{
			Replications: 1, Scenarios: found.Periods, Seed: settings.Seed,
			Evaluation: cmp.Or(settings.Evaluation, measure.SuitablePeriods(j.system)),
		},
	}
	if settings.Replications > 0 || settings.Scenarios > 0 {
		r.Warnings = append(r.Warnings, "replications and scenarios have no effect under allocation = priority, "+
			"whose search chooses the lengths of its own runs")
	}
	if found.IsUnsure {
		r.Warnings = append(r.Warnings, "there was no time to confirm on fresh demand that these stocks meet the goal")
	}

	j.reportStage("scoring")
	isCutShort = isCutShort || found.CutShort
	score := func(system *model.System, share float64) (*Score, error) {
		scoring, cancel := clock.LastShare(ctx, share)
		defer cancel()
		stream := draw.Stream{Seed: settings.Seed, Purpose: forEvaluation}
		run, err := priority.Measure(scoring, system, found.Stock, stream, r.Sizes.Evaluation, j.Threads)
		if err != nil {
			return nil, err
		}
		isCutShort = isCutShort || run.CutShort
		return scoreOfRun(system, found.Stock, run), nil
	}
	own, err := score(j.system, scoringShare)
	if err != nil {
		return nil, err
	}
	firstCome := *j.system
	firstCome.Allocation = model.FirstCome
	if r.FirstCome, err = score(&firstCome, 1); err != nil {
		return nil, err
	}
	r.Score = *own
	r.Objective = j.goal.Value(goal.Outcome{
		Spend: r.Spend, OnHand: r.OnHandValue, Reward: r.Reward,
		HoldingCost: r.HoldingCost, BacklogCost: r.BacklogCost,
	})
	if isCutShort {
		if r.Status = TimeLimit; clock.Interrupted(ctx) {
			r.Status = Interrupted
		}
	}
	return r, nil
}

// effortFor scales the search to a stated tolerance. It has no gap to compare with that, but the loss from fitting
// noise falls in proportion to the length of its runs.
func effortFor(tolerance float64) float64 {
	const usualLoss, mostEffort = 0.002, 20
	return min(usualLoss/cmp.Or(tolerance, usualLoss), mostEffort)
}

// guessWithHoldback solves roughly under the allocation that the system would have without priority. That search sees
// what a local one does not, such as which products are best given up. It returns no stocks if it fails.
func (j *job) guessWithHoldback(ctx context.Context, seed uint64) (guesses [][]int64, isCutShort bool) {
	const share, gap, nodeLimit = 0.2, 0.005, 20
	ctx, cancel := clock.Share(ctx, share)
	defer cancel()
	other := *j.stated
	other.Allocation = ""
	sizes := model.SAA{Replications: 2, Scenarios: 1000, Evaluation: 5000, Seed: seed}
	r, err := SAA(ctx, &other, sizes, Options{Gap: gap, NodeLimit: nodeLimit, Threads: j.Threads})
	if err != nil {
		return nil, ctx.Err() != nil
	}
	return [][]int64{r.Stock}, r.Status == TimeLimit || r.Status == Interrupted
}

func evaluatePriority(ctx context.Context, j *job, stock []int64, sample *scenario.Sample) (*Score, error) {
	drawn := (*draw.Sample)(sample)
	if drawn.IsStored() {
		return nil, errors.New("a given sample cannot be scored with allocation = priority, which needs long runs " +
			"of demand; leave it out, and let ato draw the demand")
	}
	if err := sample.Covers(j.system); err != nil {
		return nil, err
	}
	run, err := priority.Measure(ctx, j.system, stock, drawn.Stream(), sample.Len(), j.Threads)
	if err != nil {
		return nil, err
	}
	return scoreOfRun(j.system, stock, run), nil
}

func scoreOfRun(system *model.System, stock []int64, run *measure.Result) *Score {
	split := func(e measure.Estimate) (float64, Interval) { return e.Mean, Interval{e.Low, e.High} }
	s := &Score{Stock: stock, Spend: system.Spend(stock), Scenarios: run.Periods, OnOrderValue: run.Money.OnOrderValue}
	s.Reward, s.RewardInterval = split(run.MeanReward)
	s.ServiceLevel, s.ServiceInterval = split(run.Service)
	s.OnHandValue, s.OnHandInterval = split(run.Money.OnHandValue)
	s.HoldingCost, s.HoldingCostInterval = split(run.Money.HoldingCost)
	s.BacklogCost, s.BacklogCostInterval = split(run.Money.BacklogCost)
	_, s.CostInterval = split(run.Money.Cost)
	_, s.ProfitInterval = split(run.Money.Profit)
	for _, fillRate := range run.FillRates {
		mean, interval := split(fillRate)
		s.FillRate, s.FillRateIntervals = append(s.FillRate, mean), append(s.FillRateIntervals, interval)
	}
	return s
}
