package search

import (
	"math"

	"github.com/ato-lang/ato/internal/goal"
)

// objective is all that the search does differently for one objective or another. The search always maximises a
// score: the total reward, or the negated spend.
type objective interface {
	// score is that of stocks with this total reward.
	score(stock []int64, reward float64) float64
	// value turns a score into the goal's objective value, and scoreOf turns it back.
	value(score float64) float64
	scoreOf(value float64) float64
	// scoreGrain divides every score, or is 0. scoreNoise is the rounding error allowed for in one.
	scoreGrain() float64
	scoreNoise(score float64) float64
	// withinGap is the highest score that is within a relative gap of the given one.
	withinGap(score, gap float64) float64
	// toReach returns the least reward and the most spend of stocks that meet the goal with at least this score.
	toReach(score float64) (reward, spend float64)
	// scoreBound is the best score that a line allows in a box whose cheapest stocks cost leastSpend.
	scoreBound(line rewardLine, leastSpend float64) float64
	// incumbentLimitsSpend says that a better incumbent leaves less money, so that work done for the old amount is
	// out of date. Otherwise it raises the reward to reach, and that work still holds.
	incumbentLimitsSpend() bool

	// tryPercentileRule finds the first incumbent, or the reason why there is none.
	tryPercentileRule(s *search) (incumbent, error)
	// tryRounding offers whole stocks near the centres of a relaxation's convex combination.
	tryRounding(n *nodeSolver, r *relaxation, centres []float64)
}

// scoring compares stocks with each other and with bounds.
type scoring struct {
	objective
	gap float64
	// givenCutoff is a score that is reached elsewhere, or -Inf.
	givenCutoff float64
	// worstScore is below that of any stocks.
	worstScore float64
	// leastReward is the total reward that the goal demands, and rewardNoise the rounding error of such a total.
	leastReward, rewardNoise float64
}

// cutoff is what stocks must reach to beat the incumbent by more than the gap.
type cutoff struct {
	leastReward, mostSpend float64
	// Stocks that reach the cutoff score at least leastScore, and all others at most prunedScore.
	leastScore, prunedScore float64
}

// rewardLine says that no stocks in a box earn more than intercept + price × spend.
type rewardLine struct{ intercept, price float64 }

const (
	// budgetAllowance covers the difference between the search's sums and those of System.Affords.
	budgetAllowance = 2e-13
	// gapMargin keeps the search just inside the gap, so that rounding cannot report a larger one.
	gapMargin = 1e-6
	// noisesPerGrain is how far above the rounding error a grain must be for bounds to be rounded to it.
	noisesPerGrain = 4
)

func newScoring(p *problem, options Options) scoring {
	asked := goal.Of(p.merged.System)
	s := scoring{
		gap:         options.Gap,
		givenCutoff: math.Inf(-1),
		leastReward: asked.LeastReward(p.totalFull),
		rewardNoise: p.totalNoise(),
		worstScore:  math.Inf(-1),
	}
	grain := p.rewardGrain
	if s.leastReward > 0 && grain > noisesPerGrain*s.rewardNoise {
		s.leastReward = float64(math.Ceil(s.leastReward/grain)*grain) - s.rewardNoise
	}
	budget := float64(asked.Budget*(1+budgetAllowance)) - p.merged.FixedSpend
	switch {
	case asked.Objective.ChargesWaiting():
		s.objective = p.newNetReward(asked.Objective, budget)
	case asked.Objective.CountsReward():
		s.objective = &mostReward{problem: p, budget: budget, noise: s.rewardNoise}
	default:
		s.objective = &leastSpend{problem: p, reward: s.leastReward - s.rewardNoise}
		// Until there is an incumbent, the search may spend what the largest stocks cost.
		s.worstScore = -float64(2*p.spend(p.root.hi)) - 1
	}
	if options.Cutoff != nil {
		s.givenCutoff = s.scoreOf(*options.Cutoff)
	}
	return s
}

// floorToGrain lowers a bound to the largest score that it allows.
func (s *scoring) floorToGrain(bound float64) float64 {
	grain, noise := s.scoreGrain(), s.scoreNoise(bound)
	if grain > noisesPerGrain*noise && !math.IsInf(bound, 0) {
		return float64(math.Floor((bound+noise)/grain) * grain)
	}
	return bound
}

// above returns the least score that counts as better than the given one: a grain more, or more than rounding
// errors could account for.
func (s *scoring) above(score float64) float64 {
	if math.IsInf(score, -1) {
		return score
	}
	const leastStep = 1e-300 // for a score of 0, which has no rounding error
	noise := s.scoreNoise(score)
	return score + max(s.scoreGrain()-noise, 3*noise, leastStep)
}

// cutoffFor returns the cutoff that an incumbent with this score sets.
func (s *scoring) cutoffFor(score float64) cutoff {
	gap := float64(min(s.gap, 1) * (1 - gapMargin))
	c := cutoff{prunedScore: s.worstScore}
	if known := max(score, s.givenCutoff); known > s.worstScore {
		c.prunedScore = s.floorToGrain(s.withinGap(known, gap))
	}
	c.leastScore = s.above(c.prunedScore)
	c.leastReward, c.mostSpend = s.toReach(c.leastScore)
	return c
}
