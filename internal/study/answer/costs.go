package answer

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Costs holds the figures of a [Score] that only some models have.
type Costs struct {
	// These are means for one period. They are nil unless the model has either kind of cost.
	HoldingCost *Number `json:"holding_cost,omitempty"`
	BacklogCost *Number `json:"backlog_cost,omitempty"`
	// commonFloor is the lowest fill rate of the products and choices without a floor. JSON has it as an objective.
	commonFloor Number
}

func costsOf(system *model.System, s *solve.Score) Costs {
	fillRates := option.Join(s.FillRate, s.OptionFillRate)
	c := Costs{commonFloor: Number(goal.Of(option.Unfold(system)).LowestFillRate(fillRates))}
	if system.HasCosts() {
		c.HoldingCost, c.BacklogCost = new(Number(s.HoldingCost)), new(Number(s.BacklogCost))
	}
	return c
}

// OutcomeOf returns the figures of which an objective is made, with all their digits.
func OutcomeOf(system *model.System, s *solve.Score) goal.Outcome {
	return goal.Outcome{
		Spend: s.Spend, OnHand: s.OnHandValue, Reward: s.Reward, HoldingCost: s.HoldingCost, BacklogCost: s.BacklogCost,
		FillRate: float64(costsOf(system, s).commonFloor),
	}
}

// Outcome returns the same figures as they are stored.
func (s *Score) Outcome() goal.Outcome {
	o := goal.Outcome{
		Spend: s.Spend.Rounded(), OnHand: s.OnHandValue.Rounded(), Reward: s.Reward.Rounded(),
		FillRate: s.commonFloor.Rounded(),
	}
	if s.HoldingCost != nil && s.BacklogCost != nil {
		o.HoldingCost, o.BacklogCost = s.HoldingCost.Rounded(), s.BacklogCost.Rounded()
	}
	return o
}

// addCostIntervals adds those of the value on the shelves, the costs and the objective.
func (all *Intervals) addCostIntervals(system *model.System, s *solve.Score) {
	add := func(field string, ends solve.Interval) { all.Figures[field] = Between(ends.Low, ends.High) }
	add("on_hand_value", s.OnHandInterval)
	if system.HasCosts() {
		add("holding_cost", s.HoldingCostInterval)
		add("backlog_cost", s.BacklogCostInterval)
	}
	add("objective", objectiveInterval(system, s))
}

// objectiveInterval adds up the intervals of the figures that the objective is made of. Where a score has one for a sum
// of figures, that is narrower, and so comes first.
func objectiveInterval(system *model.System, s *solve.Score) (total solve.Interval) {
	type outcome = goal.Outcome
	left := goal.Of(system).Objective.Coefficients()
	take := func(sum outcome, times float64, ends solve.Interval) {
		if times != 0 {
			low, high := float64(times*ends.Low), float64(times*ends.High)
			if times < 0 {
				low, high = high, low
			}
			total.Low, total.High, left = total.Low+low, total.High+high, left.Plus(-times, sum)
		}
	}
	if left.HoldingCost == left.BacklogCost {
		if left.Reward == -left.HoldingCost {
			take(goal.MaxProfit.Coefficients(), left.Reward, s.ProfitInterval)
		}
		take(goal.MinCost.Coefficients(), left.HoldingCost, s.CostInterval)
	}
	take(outcome{Spend: 1}, left.Spend, solve.Interval{Low: s.Spend, High: s.Spend})
	take(outcome{OnHand: 1}, left.OnHand, s.OnHandInterval)
	take(outcome{Reward: 1}, left.Reward, s.RewardInterval)
	take(outcome{HoldingCost: 1}, left.HoldingCost, s.HoldingCostInterval)
	take(outcome{BacklogCost: 1}, left.BacklogCost, s.BacklogCostInterval)
	take(outcome{FillRate: 1}, left.FillRate, commonFloorInterval(system, s))
	return total
}

// commonFloorInterval is that of the lowest fill rate. Among many that are nearly equal, one is low by chance. So the
// upper ends are first widened to hold for all together, by Bonferroni's inequality.
func commonFloorInterval(system *model.System, s *solve.Score) solve.Interval {
	const tail = 0.025
	fillRates := option.Join(s.FillRate, s.OptionFillRate)
	widening := dist.NormalQuantile(tail/float64(max(len(fillRates), 1))) / dist.NormalQuantile(tail)
	var lows, highs []float64
	for j, ends := range option.Join(s.FillRateIntervals, s.OptionFillRateIntervals) {
		if math.IsNaN(ends.Low) && !math.IsNaN(fillRates[j]) {
			return ends
		}
		lows, highs = append(lows, ends.Low), append(highs, fillRates[j]+float64(widening*(ends.High-fillRates[j])))
	}
	g := goal.Of(option.Unfold(system))
	return solve.Interval{Low: g.LowestFillRate(lows), High: g.LowestFillRate(highs)}
}
