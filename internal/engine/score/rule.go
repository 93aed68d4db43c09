package score

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/scenario"
)

const (
	// The best percentile is looked for between these, in standard deviations. Each pass scores so many, and the next
	// those between the neighbours of the best.
	lowestPercentile, highestPercentile, percentilesPerPass, percentilePasses = -3.5, 4.0, 8, 3
)

// BestRank places the percentile rule, from some rank up: where the objective is best on a sample, among the stocks
// that are within the budget and the limits. It returns -1 if none do.
func (s *Scorer) BestRank(ctx context.Context, sample *scenario.Sample, rule *percentile.Rule, first int) (int, error) {
	last := rule.Affordable()
	if last < first {
		return -1, nil
	}
	if !s.goal.CountsWaits() {
		// More stock then never does any harm.
		return last, nil
	}
	best, low, high := -1, lowestPercentile, highestPercentile
	var bestScore *Score
	for range percentilePasses {
		step, centre := (high-low)/(percentilesPerPass-1), math.NaN()
		var ranks []int
		var stocks [][]int64
		for k := range percentilesPerPass {
			rank := int(math.Ceil(dist.Phi(low+float64(step*float64(k))) * float64(rule.Top())))
			ranks = append(ranks, min(max(rank, first), last))
			stocks = append(stocks, rule.Stock(ranks[k]))
		}
		scores, err := s.Score(ctx, sample, sample.Len(), stocks...)
		if err != nil || scores[0].Scenarios < sample.Len() && bestScore != nil {
			return best, err
		}
		for k, score := range scores {
			if score.FitsShelves() && (bestScore == nil || s.goal.Objective.Better(score.Value(), bestScore.Value())) {
				best, bestScore, centre = ranks[k], score, low+float64(step*float64(k))
			}
		}
		if bestScore == nil || slices.Min(ranks) == slices.Max(ranks) {
			break
		}
		if math.IsNaN(centre) {
			centre = (low + high) / 2
		}
		low, high = centre-step, centre+step
	}
	return best, nil
}
