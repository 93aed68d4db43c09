package solve

import (
	"context"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// Status says why a solve ended.
type Status string

// The statuses. Later releases may add more.
const (
	Optimal          Status = "optimal" // within the gap asked for
	TimeLimit        Status = "time_limit"
	WorkLimit        Status = "work_limit" // a count of nodes, or the cap on the size of an SAA
	Interrupted      Status = "interrupted"
	Infeasible       Status = "infeasible"        // of one replication among several
	PartlyInfeasible Status = "partly_infeasible" // the target is met, but not on some of an SAA's samples
	Heuristic        Status = "heuristic"         // the engine has ended, but has no bound to prove anything by
	Unverified       Status = "unverified"        // the solver's claims did not survive scoring; see Result.Warnings
)

// stopStatus says why work that did not reach its gap has ended.
func stopStatus(ctx context.Context) Status {
	switch {
	case clock.Interrupted(ctx):
		return Interrupted
	case ctx.Err() != nil:
		return TimeLimit
	}
	return WorkLimit
}

// Interval is a 95% confidence interval.
type Interval struct{ Low, High float64 }

// Score is what base stocks cost and earn. Here and in [Result], NaN stands for unknown.
type Score struct {
	Stock        []int64 // by item of [model.System.Stocked]
	Spend        float64
	Reward       float64 // the mean a period
	ServiceLevel float64
	FillRate     []float64 // by product

	// The intervals hold if the stocks were not fitted to these scenarios.
	RewardInterval, ServiceInterval Interval
	FillRateIntervals               []Interval // by product

	// These are for the buyers of each choice, by product, slot and choice. They are nil without options.
	OptionFillRate          [][][]float64
	OptionFillRateIntervals [][][]Interval

	// OnHandValue and OnOrderValue are the means, at cost, of the parts on the shelves and of those on order.
	OnHandValue, OnOrderValue float64
	// With stages, InWorkValue is the mean value of the parts in work that has started, and Shelves holds the mean
	// units on each shelf, by item of [model.System.Stages].
	InWorkValue float64
	Shelves     []float64
	// HoldingCost and BacklogCost are means for one period.
	HoldingCost, BacklogCost float64
	// CostInterval is that of the two costs together, and ProfitInterval that of the reward less both.
	OnHandInterval, HoldingCostInterval, BacklogCostInterval, CostInterval, ProfitInterval Interval

	Scenarios int
	// InexactScenarios counts those whose best allocation was not proven. They may earn a little more.
	InexactScenarios int
}

// Result is the answer to a solve.
type Result struct {
	Score
	Status Status
	Solver string
	// Objective is the value of the system's objective, and no stocks do better than Bound. Under SAA they are
	// estimates.
	Objective, Bound float64
	// Gap is their difference over the larger in size. Under SAA it is the most that the stocks lose, with 95%
	// confidence.
	Gap float64

	// BoundInterval and Replications are set by SAA. Replications that there was no time to start are left out.
	BoundInterval Interval
	Replications  []Solution

	// PercentileRule, if not nil, scores stocking every component to one Percentile, between
	// 0 and 1, of its demand: the one that meets the goal with the best objective value.
	PercentileRule *Score
	Percentile     float64

	// FirstCome scores the same stocks first come, first served. It is nil if that is the system's own allocation.
	FirstCome *Score

	// Unconfirmed lists the products whose orders were too rare for SAA to confirm their floors, or those of a choice.
	Unconfirmed []int

	// Savings is set with stages, by stock. For an assembly or a product, it estimates how much worse the objective
	// would be if the item were not stockable. For the highest fill rate it is the further value on the shelves that
	// the same rate would take. It is +Inf if a promise could not be kept then, and NaN if it was not worked out.
	Savings []float64

	// Sizes are those that SAA used. With them, [EvaluationSample] returns the scenarios of the Score.
	Sizes model.SAA

	// Warnings says where a solver was contradicted, or a figure rests on too few scenarios.
	Warnings []string
}

// publish leaves the values on hand and on order, and the costs, unknown if the score lacks them.
func (j *job) publish(s *score.Score) Score {
	z, service := s.Z95(), s.ServiceShare()
	published := Score{
		Stock: s.Stock, Spend: j.system.Spend(s.Stock), Reward: s.MeanReward().Mean, ServiceLevel: service.Mean,
		Scenarios: s.Scenarios, InexactScenarios: s.Inexact,
	}
	published.RewardInterval.Low, published.RewardInterval.High = s.RewardLimits()
	published.ServiceInterval.Low, published.ServiceInterval.High = service.Limits(z)
	for product := range s.Served {
		fillRate := s.FillRate(product)
		low, high := fillRate.Limits(z)
		published.FillRate = append(published.FillRate, fillRate.Mean)
		published.FillRateIntervals = append(published.FillRateIntervals, Interval{low, high})
	}
	published.setShelves(s)
	return published
}

func (published *Score) setShelves(s *score.Score) {
	o := s.Outcome()
	published.OnHandValue, published.HoldingCost, published.BacklogCost = o.OnHand, o.HoldingCost, o.BacklogCost
	published.OnOrderValue = math.NaN()
	interval := func(figure score.Figure, least float64) Interval {
		if !s.HasShelves() {
			return unknownInterval()
		}
		low, high := s.Limits(figure, s.Z95())
		return Interval{math.Max(low, least), math.Max(high, least)}
	}
	published.OnHandInterval = interval(goal.MinOnHand.Value, 0)
	published.CostInterval = interval(goal.MinCost.Value, 0)
	published.HoldingCostInterval = interval(func(o goal.Outcome) float64 { return o.HoldingCost }, 0)
	published.BacklogCostInterval = interval(func(o goal.Outcome) float64 { return o.BacklogCost }, 0)
	published.ProfitInterval = interval(goal.MaxProfit.Value, math.Inf(-1))
	if s.HasShelves() {
		published.OnOrderValue = s.OnOrder()
	}
}
