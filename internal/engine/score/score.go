package score

import (
	"math"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// Score is what some stocks earned on the first scenarios of a sample.
type Score struct {
	Stock []int64
	*alloc.Tally
	system  *model.System
	goal    *goal.Goal
	spend   float64
	rewards stats.Series
	// shelves is nil unless the scorer follows all waits.
	shelves *shelves
	// sizes is the model's, or nil if the sample's design keeps every scenario's share of the orders the same.
	sizes *dist.Sizes
	// batch is the size of the sample's independent batches. It is 0 unless each scenario has the same full reward.
	batch int
	// certain says that every scenario that can be drawn has the same service.
	certain bool
}

// MeanReward estimates the reward a period.
func (s *Score) MeanReward() stats.Estimate {
	return stats.WithError(s.Reward()/float64(s.Scenarios), s.StandardError(0), s.Scenarios)
}

// Service estimates the service level, a ratio of two means, by the delta method. It is NaN without demand.
func (s *Score) Service() stats.Estimate {
	share := s.Reward() / s.Full()
	return stats.WithError(min(share, 1), s.StandardError(share)*float64(s.Scenarios)/s.Full(), s.Scenarios)
}

// Lead estimates how much more these stocks earn a period than others that were scored on the same sample.
func (s *Score) Lead(other *Score) stats.Estimate { return s.rewards.Lead(&other.rewards) }

// Figure adds up multiples of an outcome's figures, as [goal.Objective.Value] does.
type Figure func(goal.Outcome) float64

// Outcome holds the means over the scenarios. Its value on the shelves and its costs need [Score.HasShelves].
func (s *Score) Outcome() goal.Outcome {
	n := float64(s.Scenarios)
	o := goal.Outcome{OnHand: math.NaN(), HoldingCost: math.NaN(), BacklogCost: math.NaN()}
	if s.shelves != nil {
		o = s.shelves.fixed.Plus(1/n, s.shelves.sum)
	}
	fillRates := make([]float64, len(s.Served))
	for j, served := range s.Served {
		fillRates[j] = served / s.Ordered[j]
	}
	o.Spend, o.Reward, o.FillRate = s.spend, s.Reward()/n, s.goal.LowestFillRate(fillRates)
	return o
}

// Value is that of the objective.
func (s *Score) Value() float64 { return s.goal.Value(s.Outcome()) }

// Ideal is a value that no stocks beat on these scenarios: that of the minimum stocks, if they filled every order at
// once.
func (s *Score) Ideal() float64 {
	least := s.system.MinimumStocks()
	var o goal.Outcome
	if s.shelves != nil {
		o = s.shelves.rates.At(least)
	}
	o.Spend, o.Reward, o.FillRate = s.system.Spend(least), s.Full()/float64(s.Scenarios), 1
	return s.goal.Value(o)
}

// MeetsGoal reports whether the stocks meet every constraint on these scenarios.
func (s *Score) MeetsGoal() bool {
	return s.system.Affords(s.Stock) && s.KeepsPromises() && s.FitsShelves()
}

// KeepsPromises reports whether the stocks meet the service target and the floors on these scenarios.
func (s *Score) KeepsPromises() bool {
	return s.Reward() >= s.goal.LeastReward(s.Full()) && s.goal.FloorsMet(s.Served, s.Ordered)
}

// FitsShelves reports whether the stocks are within any budget for the shelves on these scenarios.
func (s *Score) FitsShelves() bool {
	return s.goal.OnHandBudget == nil || s.Outcome().OnHand <= s.goal.MostOnHand()
}

// series holds the part of a figure that varies from one scenario to the next, apart from any fill rate.
func (s *Score) series(figure Figure) *stats.Series {
	sum := new(stats.Series).Plus(figure(goal.Outcome{Reward: 1}), &s.rewards)
	if s.shelves != nil {
		sum = sum.Plus(figure(goal.Outcome{OnHand: 1}), &s.shelves.onHand).
			Plus(figure(goal.Outcome{HoldingCost: 1}), &s.shelves.holding).
			Plus(figure(goal.Outcome{BacklogCost: 1}), &s.shelves.backlog)
	}
	return sum
}

// Error is the standard error of a figure.
func (s *Score) Error(figure Figure) float64 { return s.series(figure).StandardError() }

// Gain estimates how much better these stocks are in the objective than others that were scored on the same sample.
func (s *Score) Gain(other *Score) stats.Estimate {
	gain := s.goal.Objective.Gain
	return stats.Estimate{
		Mean: s.goal.Objective.Lead(s.Value(), other.Value()), Margin: s.series(gain).Lead(other.series(gain)).Margin,
	}
}
