package promise

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/scenario"
)

const (
	// The rule is ranked and calibrated on one in so many of the last calibration's scenarios.
	rankedOneIn, ruleOneIn = 10, 5
	// mostRankedStocks limits the memory of a ranking to 160 MB.
	mostRankedStocks = 20_000_000
	// ruleShare of the time left may go to the rule. The rest is for scoring the answer. The ranking may take
	// rankingShare of that.
	ruleShare, rankingShare = 0.4, 0.4
	// The rule's grid has rulePoints, evenly spaced in standard deviations between these.
	rulePoints, lowestRule, highestRule = 512, -3.0, 5.0
)

// placeRule finds the best common percentile that keeps the promises. It becomes the answer if it spends less.
func (s *solver) placeRule(ctx context.Context) error {
	s.Result.Rule = math.NaN()
	ctx, cancel := clock.LastShare(ctx, ruleShare)
	defer cancel()
	rule := s.finerRule(ctx)
	g, ranks := s.ruleGrid(rule)
	if s.isSpendAlone() {
		// No percentile that spends less than the bound can keep the promises, and low stocks take longest to score.
		tooLow := sort.Search(g.top(), func(point int) bool { return s.system.Spend(g[point+1]) >= s.Bound })
		g, ranks = g[tooLow:], ranks[tooLow:]
	}
	s.candidate = nil
	scenarios := max(s.Result.Calibration/ruleOneIn, s.fewestToConfirm())
	point, cal, err := s.lowestRule(ctx, g, s.sample("rule", 0, scenarios), quantile(risk))
	if err != nil || cal == nil {
		return err
	}
	if s.Stock != nil {
		// Stocks above the answer's keep the promises too.
		covering := slices.IndexFunc(g[:point], func(stock []int64) bool { return covers(stock, s.Stock) })
		if covering >= 0 {
			point = covering
		}
	}
	if s.isSpendAlone() && (s.Stock == nil || s.system.Spend(g[point]) < s.value) {
		// The answer has less risk to spend than the comparison has.
		sample := s.sample("rule", 1, max(s.Result.Calibration, scenarios))
		point, cal, err = s.lowestRule(ctx, g, sample, quantile(lastShare*s.riskLeft))
		if err != nil || cal == nil {
			return err
		}
		s.offer(g[point], s.system.Spend(g[point]), cal.unconfirmed)
	}
	rank := ranks[point]
	if !s.isSpendAlone() {
		rank, err = s.Scorer.BestRank(ctx, s.sample("rule", 2, scenarios/rankedOneIn+fewestFirst), rule, rank)
		s.CutShort = s.CutShort || ctx.Err() != nil
	}
	if rank < 0 || err != nil {
		return err
	}
	if stock := s.withAssured(rule.Stock(rank)); s.system.Affords(stock) {
		s.Result.Rule, s.RuleStock = rule.Share(rank), stock
	}
	return nil
}

// lowestRule returns no calibration if no percentile keeps the promises, or there is no time to tell.
func (s *solver) lowestRule(
	ctx context.Context, g grid, sample *scenario.Sample, z float64,
) (int, *calibration, error) {
	cal, err := s.method.calibrate(ctx, g, sample, z)
	s.CutShort = s.CutShort || clock.Ended(ctx, err) || err == nil && cal.scenarios < sample.Len()
	switch {
	case clock.Ended(ctx, err):
		return 0, nil, nil
	case err != nil || len(cal.broken) > 0:
		return 0, nil, err
	}
	return cal.point, cal, nil
}

// finerRule ranks more scenarios than the first rule did, if the rounds had many. A rule with noisy percentiles would
// make the answer's saving look larger than it is.
func (s *solver) finerRule(ctx context.Context) *percentile.Rule {
	count := min(max(s.Result.Calibration/rankedOneIn, s.fewestToConfirm()), mostRankedStocks/len(s.system.Components))
	if count <= s.Options.Rule.Top() || ctx.Err() != nil {
		return s.Options.Rule
	}
	sample := s.Generator.Sample(draw.Stream{Seed: s.Seed, Purpose: "percentile"}, draw.Plain, count)
	ctx, cancel := clock.Share(ctx, rankingShare)
	defer cancel()
	finer := percentile.FromScenarios(ctx, s.system, (*scenario.Sample)(sample), count, s.Pool)
	s.CutShort = s.CutShort || finer.Top() < count
	if finer.Top() < s.Options.Rule.Top() {
		return s.Options.Rule
	}
	return finer
}

// ruleGrid returns the stocks of rising percentiles, and their ranks.
func (s *solver) ruleGrid(rule *percentile.Rule) (g grid, ranks []int) {
	g, ranks = grid{s.withAssured(rule.Stock(0))}, []int{0}
	for k := range rulePoints + 1 {
		position := lowestRule + (highestRule-lowestRule)*float64(k)/rulePoints
		rank := int(math.Ceil(dist.Phi(position) * float64(rule.Top())))
		if stock := s.withAssured(rule.Stock(rank)); !slices.Equal(stock, g[g.top()]) {
			g, ranks = append(g, stock), append(ranks, rank)
		}
	}
	return g, ranks
}

func covers(stock, other []int64) bool {
	for i, units := range other {
		if stock[i] < units {
			return false
		}
	}
	return true
}
