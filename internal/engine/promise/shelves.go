package promise

// Only a sample can say what some stocks leave on the shelves, so a budget for that is confirmed as a promise is: on
// fresh demand, by a confidence limit. The value need not rise along a path, since parts wait longer for each other
// where stocks are low. So the test goes down from the top, to the highest point that passes.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// Each pass after the first tries so many positions between the highest that fits and the next.
	refinedPositions = 5
	// Passes are few if each must score a sample.
	scoredPasses, freePasses = 3, 7
)

// noiseOf measures the noise of a figure that waiting adds to.
func noiseOf(s *score.Score, figure score.Figure) noise {
	spread := s.Error(figure)
	return noise{variance: spread * spread * float64(s.Scenarios), resolution: math.Abs(s.Delay(figure))}
}

// shiftOnHand moves a system's budget for the shelves, if it has one.
func shiftOnHand(system *model.System, by float64) {
	if system.OnHandBudget != nil {
		system.OnHandBudget = new(max(*system.OnHandBudget+by, 0))
	}
}

// fitShelves moves stocks along their path, but not below the least, until the budget for the shelves is confirmed. It
// raises them only for more reward. It returns nil if no point is confirmed.
func (s *solver) fitShelves(ctx context.Context, r round, stock, least []int64) ([]int64, error) {
	through := s.paths.Through(stock).WithinLimits(s.system)
	stockAt := func(position float64) []int64 {
		moved := through(position)
		for i := range moved {
			moved[i] = max(moved[i], least[i])
		}
		return moved
	}
	positions := []float64{-4, -1, -0.25, 0, 0.25, 1}
	if objective := s.goal.Objective; !objective.CountsReward() || objective.ChargesWaiting() {
		positions = positions[:slices.Index(positions, 0)+1]
	}
	position, err := s.highestFitting(ctx, s.sample("shelves", r.number, r.calibration), r.answerZ, positions, stockAt)
	if err == nil && math.IsNaN(position) && s.system.Spend(least) <= s.goal.MostOnHand() {
		// No shelf holds more than its base stock, which needs no sample.
		return least, nil
	}
	if err != nil || math.IsNaN(position) {
		s.growCautious()
		return nil, err
	}
	return stockAt(position), nil
}

// highestFitting returns about the highest position, within some rising ones, whose stocks are within the budget and
// the limits, or NaN. A position may have no stocks.
func (s *solver) highestFitting(
	ctx context.Context, sample *scenario.Sample, z float64, positions []float64, stockAt func(float64) []int64,
) (float64, error) {
	passes := freePasses
	if s.goal.OnHandBudget != nil {
		passes = scoredPasses
	}
	low, high := math.NaN(), math.NaN()
	for pass := range passes {
		var affordable []float64
		var stocks [][]int64
		for _, position := range positions {
			if stock := stockAt(position); stock != nil && s.system.Affords(stock) {
				affordable, stocks = append(affordable, position), append(stocks, stock)
			}
		}
		sharing, cancel := clock.LastShare(ctx, calibrationShare/float64(passes-pass+1))
		count, err := s.lastOnShelves(sharing, sample, z, stocks)
		cancel()
		if err != nil {
			return 0, err
		}
		if count > 0 {
			low = affordable[count-1]
		}
		if above := slices.IndexFunc(positions, func(position float64) bool { return position > low }); above >= 0 {
			high = positions[above]
		}
		if math.IsNaN(high) {
			break
		}
		positions = make([]float64, refinedPositions)
		for k := range positions {
			positions[k] = low + (high-low)*float64(k+1)/(refinedPositions+1)
		}
	}
	return low, nil
}

// lastOnShelves counts some stocks up to the last for which a sample confirms any budget for the shelves.
func (s *solver) lastOnShelves(ctx context.Context, sample *scenario.Sample, z float64, stocks [][]int64) (int, error) {
	if s.goal.OnHandBudget == nil || len(stocks) == 0 {
		return len(stocks), nil
	}
	scores, err := s.Scorer.Estimating().Score(ctx, sample, sample.Len(), stocks...)
	if err != nil {
		return 0, err
	}
	// Further stocks share the draws, which are about half of the work.
	s.count(scores[0].Scenarios * (len(stocks) + 1) / 2)
	s.CutShort = s.CutShort || scores[0].Scenarios < sample.Len()
	for k, scored := range slices.Backward(scores) {
		if _, most := scored.Limits(goal.MinOnHand.Value, z); most <= s.goal.MostOnHand() {
			s.onHandNoise = noiseOf(scored, goal.MinOnHand.Value)
			return k + 1, nil
		}
	}
	return 0, nil
}
