package solve

import (
	"context"
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/stages"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// With fewer periods than fewestPeriods, the margin that confirms a promise would take much of the stock. A model may
// well state fewer scenarios, since that is enough where each is independent.
const fewestPeriods = 20_000

// placeStock counts periods as scenarios.
func placeStock(ctx context.Context, j *job, settings model.SAA) (*Result, error) {
	options := stages.Options{Pool: j.pool, Seed: settings.Seed, Progress: j.reportStage}
	if settings.Scenarios > 0 {
		options.Periods = max(settings.Scenarios, fewestPeriods)
	}
	solver, err := stages.NewSolver(j.system, options)
	if err != nil {
		return nil, err
	}
	stock, unconfirmed, err := solver.Solve(ctx)
	if err != nil {
		return nil, err
	}
	j.reportStage("scoring")
	sample := solver.EvaluationSample(draw.Stream{Seed: settings.Seed, Purpose: forEvaluation}, settings.Evaluation)
	const scoringShare, savingsShare = 0.7, 0.8 // of the time that is left
	scoring, cancel := clock.LastShare(ctx, scoringShare)
	defer cancel()
	scored := solver.Score(scoring, stock, sample)
	saving, cancel := clock.Share(ctx, savingsShare)
	defer cancel()

	nan := math.NaN()
	r := &Result{
		Score: j.publishStages(stock, scored), Savings: solver.Savings(saving, stock, scored),
		Status: Heuristic, Solver: j.Solver.Name(), Unconfirmed: unconfirmed,
		Bound: nan, Gap: nan, BoundInterval: Interval{nan, nan}, Percentile: nan,
		Sizes: model.SAA{Scenarios: solver.Periods(), Evaluation: sample.Len(), Seed: settings.Seed},
	}
	r.Objective = j.goal.Value(stagesOutcome(j.system, &r.Score))
	switch {
	case clock.Interrupted(ctx):
		r.Status = Interrupted
	case solver.CutShort || scored.Periods < sample.Len():
		r.Status = TimeLimit
	}
	if settings.Replications > 0 || settings.Scenarios < options.Periods {
		r.Warnings = []string{fmt.Sprintf("with stages, the replications have no effect, and the scenarios are the "+
			"periods of a run, which has at least %d; without both, ato chooses", fewestPeriods)}
	}
	return r, nil
}

func evaluateStages(ctx context.Context, j *job, stock []int64, sample *scenario.Sample) (*Score, error) {
	if err := sample.Covers(j.system); err != nil {
		return nil, err
	}
	scored, err := stages.Evaluate(ctx, j.system, stock, (*draw.Sample)(sample), j.pool)
	if err != nil {
		return nil, err
	}
	return new(j.publishStages(stock, scored)), nil
}

func (j *job) publishStages(stock []int64, s *stages.Score) Score {
	p := Score{
		Stock: stock, Spend: j.system.Spend(stock), ServiceLevel: s.Service.Mean, Scenarios: s.Periods,
		Shelves: s.Shelves, OnHandValue: max(s.OnHand.Mean, 0), OnOrderValue: s.OnOrder, InWorkValue: s.InWork,
		HoldingCost: max(s.HoldingCost.Mean, 0), BacklogCost: s.BacklogCost.Mean,
		OnHandInterval: notNegative(s.OnHand), CostInterval: notNegative(s.Cost),
		HoldingCostInterval: notNegative(s.HoldingCost),
		BacklogCostInterval: notNegative(s.BacklogCost),
	}
	p.ServiceInterval.Low, p.ServiceInterval.High = s.Service.Limits(s.Z95)
	// The mean of all rewards is known, so the service level gives the reward with less noise than the run does.
	if !math.IsNaN(p.ServiceLevel) {
		p.Reward = s.MeanFull * p.ServiceLevel
		p.RewardInterval = Interval{s.MeanFull * p.ServiceInterval.Low, s.MeanFull * p.ServiceInterval.High}
	} else {
		p.RewardInterval.High = s.MeanFull
	}
	profit := stats.Estimate{Mean: p.Reward - p.HoldingCost - p.BacklogCost, Margin: s.Profit.Margin}
	p.ProfitInterval = Interval{profit.Low(), profit.High()}
	for _, share := range s.FillRates {
		low, high := share.Limits(s.Z95)
		p.FillRate = append(p.FillRate, share.Mean)
		p.FillRateIntervals = append(p.FillRateIntervals, Interval{low, high})
	}
	return p
}

func stagesOutcome(system *model.System, s *Score) goal.Outcome {
	o := goal.Outcome{
		OnHand: s.OnHandValue, Reward: s.Reward, HoldingCost: s.HoldingCost, BacklogCost: s.BacklogCost, FillRate: 1,
	}
	for j, rate := range s.FillRate {
		if system.Products[j].MinFillRate == 0 && rate < o.FillRate {
			o.FillRate = rate
		}
	}
	return o
}

func notNegative(e stats.Estimate) Interval { return Interval{max(e.Low(), 0), max(e.High(), 0)} }
