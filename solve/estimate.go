package solve

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/score"
)

// evaluationShare of the time left goes to the last scoring. The rest is for the side remarks, and for
// printing.
const evaluationShare = 0.7

// choice is the stocks of the answer, and others that are scored beside them.
type choice struct {
	stock []int64
	// ruleStock is nil if the percentile rule cannot meet the goal.
	ruleStock  []int64
	percentile float64
	// reference, if not nil, is what the gap compares the answer with.
	reference []int64
}

// estimate scores the chosen stocks on fresh demand. It also returns the scores of the answer and of the reference.
func (a *approximation) estimate(ctx context.Context, chosen choice) (*Result, []*score.Score, error) {
	a.reportStage("scoring")
	sample := a.scorer.Suited(a.draw(forEvaluation, 0, a.settings.Evaluation))
	stocks := slices.DeleteFunc([][]int64{chosen.stock, chosen.ruleStock, chosen.reference},
		func(stock []int64) bool { return stock == nil })
	scoring, cancel := clock.LastShare(ctx, evaluationShare)
	defer cancel()
	scores, err := a.reporter(true).Score(scoring, sample, sample.Len(), distinct(stocks)...)
	if err != nil {
		return nil, nil, err
	}
	winner := scores[0]
	a.schedule.CutShort = a.schedule.CutShort || winner.Scenarios < sample.Len()
	// Stocks that were not given count as the answer's.
	scoreOf := func(stock []int64) *score.Score {
		at := slices.IndexFunc(scores, func(s *score.Score) bool { return slices.Equal(s.Stock, stock) })
		return scores[max(at, 0)]
	}
	r := &Result{Score: a.publish(winner), Objective: winner.Value(), Percentile: math.NaN()}
	if chosen.ruleStock != nil {
		r.PercentileRule, r.Percentile = new(a.publish(scoreOf(chosen.ruleStock))), chosen.percentile
	}
	return r, []*score.Score{winner, scoreOf(chosen.reference)}, a.addSideRemarks(ctx, r, sample)
}

func distinct(stocks [][]int64) [][]int64 {
	var kept [][]int64
	for _, stock := range stocks {
		if !slices.ContainsFunc(kept, func(other []int64) bool { return slices.Equal(stock, other) }) {
			kept = append(kept, stock)
		}
	}
	return kept
}
