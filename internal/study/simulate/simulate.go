// Package simulate runs given base stocks through the plant, as an independent check on the scenario model.
package simulate

import (
	"context"
	"io"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// MaxPeriods limits the length of a run.
const MaxPeriods = measure.MaxPeriods

// PeriodsForIntervals is the length of the shortest run of a valid system that gets intervals.
func PeriodsForIntervals(system *model.System) int { return measure.PeriodsForIntervals(system) }

// Options describes a run. See [measure.Options].
type Options struct {
	Periods int
	Seed    uint64
	Threads int
	// Trace, if set, gets each measured period as a row of CSV.
	Trace io.Writer
}

// Result is what a run has measured, and the same as a score. The score's scenarios are the measured periods.
type Result struct {
	solve.Score
	*measure.Result
}

// Run simulates a system with base stocks that the caller has validated. If the context ends first, the result is that
// of the periods so far.
func Run(ctx context.Context, system *model.System, stock []int64, options Options) (*Result, error) {
	if err := system.Validate(); err != nil {
		return nil, err
	}
	settings := measure.Options{
		Periods: options.Periods,
		Stream:  draw.Simulation(options.Seed),
		Threads: options.Threads,
	}
	if options.Trace != nil {
		settings.Watch = (&trace{w: options.Trace, system: option.Unfold(system)}).write
	}
	m, err := measure.Run(ctx, system, stock, settings)
	if err != nil {
		return nil, err
	}
	interval := func(e measure.Estimate) solve.Interval { return solve.Interval{Low: e.Low, High: e.High} }
	score := solve.Score{
		Stock: stock, Spend: system.Spend(stock),
		Reward: m.MeanReward.Mean, RewardInterval: interval(m.MeanReward),
		ServiceLevel: m.Service.Mean, ServiceInterval: interval(m.Service),
		Scenarios: m.Periods, InexactScenarios: m.InexactPeriods,
	}
	money := &m.Money
	score.OnHandValue, score.OnHandInterval = money.OnHandValue.Mean, interval(money.OnHandValue)
	score.OnOrderValue = money.OnOrderValue
	if system.HasStages() {
		score.InWorkValue, score.Shelves = money.InWorkValue, m.OnHand
	}
	score.HoldingCost, score.HoldingCostInterval = money.HoldingCost.Mean, interval(money.HoldingCost)
	score.BacklogCost, score.BacklogCostInterval = money.BacklogCost.Mean, interval(money.BacklogCost)
	score.CostInterval, score.ProfitInterval = interval(money.Cost), interval(money.Profit)
	for _, fill := range m.FillRates {
		score.FillRate = append(score.FillRate, fill.Mean)
		score.FillRateIntervals = append(score.FillRateIntervals, interval(fill))
	}
	score.FillRate, score.OptionFillRate = option.Fold(system, score.FillRate)
	score.FillRateIntervals, score.OptionFillRateIntervals = option.Fold(system, score.FillRateIntervals)
	return &Result{Score: score, Result: m}, nil
}
