package solve

// Without promises, the gap follows Mak, Morton and Wood (1999). Take stocks x that are independent of the samples.
// On sample m, with the bound U_m and the mean value R_m(x) of an objective that is maximised, the mean
// of U_m − R_m(x) is at least what x truly loses
// against the optimum. The winner w was chosen from those samples, so it is not independent of them. The first
// replication's stocks x are independent of the other samples, so
//
//	loss(w) ≤ mean over m > 1 of [U_m − R_m(x)] − (R(w) − R(x))
//
// where the last difference is estimated on fresh demand, with paired scenarios.

import (
	"context"
	"math"
	"time"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/engine/leftover"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

// The shares of the time left that choosing the winner, and scoring the samples for the gap, may take.
const choosingShare, lossesShare = 0.35, 0.5

const (
	// mostReservedShare of the time limit is kept for the steps after the replications.
	mostReservedShare = 0.25
	// Their time is guessed from so many scenarios, in at most this share of the time limit.
	timedScenarios, timingShare = 512, 0.01
	// Each replication's stocks are scored, and otherScoringPasses more: their average, the rule, and three at the end.
	otherScoringPasses = 5
	// Money that is left over is spent on the evidence of so many scenarios, which show a gain of a few percent.
	leftoverScenarios = 200
)

// gapRound is one round of such an SAA.
type gapRound struct {
	*approximation
	// losses holds U_m − R_m(x) for the samples after the first.
	losses []float64
	// selection is the sample on which the winner is chosen.
	selection *scenario.Sample
	starts    [][]int64
}

// replicatedRound plays a round from some warm starts.
func (a *approximation) replicatedRound(ctx context.Context, starts [][]int64) (*Result, error) {
	b := &gapRound{approximation: a, starts: starts}
	b.selection = a.drawForRound(forSelection, 0, max(a.settings.Evaluation, min(a.round, 1)*b.solvedScenarios()))
	r, err := b.play(ctx)
	scenarios := (a.settings.Replications/2 + otherScoringPasses) * b.selection.Len()
	for _, replication := range a.replications {
		scenarios += replication.passes * a.settings.Scenarios
	}
	a.schedule.Work += float64(float64(scenarios) * a.scorer.Work())
	return r, err
}

func (b *gapRound) solvedScenarios() int { return b.settings.Replications * b.settings.Scenarios }

func (b *gapRound) play(ctx context.Context) (*Result, error) {
	scoring, err := b.scoringTime(ctx)
	if err != nil {
		return nil, err
	}
	solving, cancel := clock.Reserving(ctx, scoring, mostReservedShare)
	defer cancel()
	if err := b.replicate(solving, b.starts); err != nil {
		return nil, err
	}
	b.reportStage("choosing")
	chosen, err := b.choose(ctx)
	if err != nil {
		return nil, err
	}
	chosen.reference, err = b.reference(ctx)
	if err != nil {
		return nil, err
	}
	var scores []*score.Score
	if b.round > 0 && chosen.reference != nil {
		// The gap gains as much from size-biased scenarios as the stocks do.
		comparing, cancel := clock.LastShare(ctx, choosingShare)
		defer cancel()
		sample := b.drawForRound(forGap, 0, b.selection.Len())
		scores, err = b.scorer.Score(comparing, sample, sample.Len(), chosen.stock, chosen.reference)
		if err != nil {
			return nil, err
		}
		b.schedule.CutShort, chosen.reference = b.schedule.CutShort || scores[0].Scenarios < sample.Len(), nil
	}
	r, plain, err := b.estimate(ctx, chosen)
	if err != nil {
		return nil, err
	}
	if scores == nil {
		scores = plain
	}
	b.bound(r, scores[0], scores[1])
	return r, nil
}

// scoringTime guesses, from a few scenarios, how long the steps after the replications will take.
func (b *gapRound) scoringTime(ctx context.Context) (time.Duration, error) {
	if _, limited := clock.Left(ctx); !limited {
		return 0, nil
	}
	ctx, cancel := clock.Share(ctx, timingShare)
	defer cancel()
	started := time.Now()
	rule := b.rule.Stock(b.rule.Affordable())
	scores, err := b.scorer.Score(ctx, b.selection, min(b.selection.Len(), timedScenarios), rule)
	scenarios := float64(b.settings.Replications+otherScoringPasses)*float64(b.settings.Evaluation) +
		float64(b.settings.Replications)*float64(b.settings.Scenarios)
	return clock.Scale(time.Since(started), scenarios/math.Max(float64(scores[0].Scenarios), 1)), err
}

// choose returns the candidate that is best on the selection sample. The candidates are the replications' stocks,
// their average, which is less fitted to any one sample, and the percentile rule.
func (b *gapRound) choose(ctx context.Context) (choice, error) {
	candidates := b.replicationStocks()
	if len(candidates) > 0 {
		average := path.New(b.system, b.rule).Through(candidates...)
		// Where waiting is weighed against stock, the average is not raised to fill the budget.
		end := 1.0
		if b.goal.CountsWaits() {
			end = 0
		}
		if position, ok := average.Last(end, b.system.Affords); ok {
			candidates = append(candidates, average(position))
		}
	}
	if b.round > 0 {
		candidates = append(candidates, b.starts...)
	}
	ctx, cancel := clock.LastShare(ctx, choosingShare)
	defer cancel()
	rank, err := b.scorer.BestRank(ctx, b.drawForRound(forPercentile, 1, b.settings.Scenarios), b.rule, 0)
	if err != nil {
		return choice{}, err
	}
	best, finished, err := b.scorer.Best(ctx, b.selection, distinct(append(candidates, b.rule.Stock(rank))))
	if err != nil {
		return choice{}, err
	}
	b.schedule.CutShort = b.schedule.CutShort || !finished
	chosen := choice{stock: best.Stock, ruleStock: b.rule.Stock(rank), percentile: b.rule.Share(rank)}
	if finished && !b.goal.CountsWaits() {
		sample := byUnit(b.draw(forLeftover, 0, leftoverScenarios))
		chosen.stock, err = leftover.Spend(b.scorer.Structure(), sample, best.Stock)
	}
	return chosen, err
}

// reference returns the first replication's stocks, and records how far they fall below each other sample's bound.
func (b *gapRound) reference(ctx context.Context) ([]int64, error) {
	// An interval needs two samples beside the first.
	if len(b.replications) <= 2 {
		return nil, nil
	}
	ctx, cancel := clock.LastShare(ctx, lossesShare)
	defer cancel()
	stock := b.replications[0].Stock
	for _, r := range b.replications[1:] {
		scores, err := b.scorer.Score(ctx, r.sample, r.sample.Len(), stock)
		if err != nil {
			return nil, err
		}
		if scores[0].Scenarios < r.sample.Len() {
			b.schedule.CutShort = true
			break
		}
		const roundingShare = 1e-12
		loss := b.goal.Objective.Lead(r.Bound, scores[0].Value())
		if loss < roundingShare*math.Abs(r.Bound) {
			loss = 0
		}
		b.losses = append(b.losses, loss)
	}
	return stock, nil
}

func (b *gapRound) bound(r *Result, winner, reference *score.Score) {
	var bounds []float64
	for _, replication := range b.replications {
		bounds = append(bounds, replication.Bound)
	}
	bound := stats.Mean(bounds)
	objective := b.goal.Objective
	r.Bound, r.BoundInterval = bound.Mean, Interval{bound.Low(), bound.High()}
	value := stats.WithError(winner.Value(), winner.Error(objective.Value), winner.Scenarios)
	loss := bound.Minus(value)
	loss.Mean = objective.Lead(bound.Mean, value.Mean)
	if len(b.losses) > 1 {
		loss = stats.Mean(b.losses).Minus(winner.Gain(reference))
	}
	r.Gap = math.Max(loss.High(), b.unseenLoss(winner))
	if r.Gap > 0 {
		r.Gap = math.Min(r.Gap/max(math.Abs(r.Objective), math.Abs(r.Bound)), 1)
	}
	if objective.ChargesWaiting() {
		return
	}
	// No stocks earn less than nothing, or do better than to fill every order.
	r.BoundInterval.Low = max(r.BoundInterval.Low, 0)
	if unfilled := 1 - winner.ServiceShare().Low(winner.Z95()); unfilled < r.Gap {
		r.Gap = unfilled
	}
}

// unseenLoss is what stocks may lose on days that are too rare for any of the samples to hold one. That is Wilson's
// limit for no events, z²/n, times what a large day loses by being late.
func (b *gapRound) unseenLoss(winner *score.Score) float64 {
	const zSquared = 3.84
	objective, resolution := b.goal.Objective, winner.ServiceShare().Resolution
	if !objective.ChargesWaiting() && winner.Value() == 0 && goal.EarnsNothing(b.system) {
		return 0
	}
	largeDay := objective.Gain(goal.Outcome{Reward: resolution * winner.Full()})
	if objective.ChargesWaiting() {
		largeDay -= float64(resolution * float64(winner.Scenarios) * winner.Delay(objective.Gain))
	}
	if !(largeDay > 0) {
		return 0
	}
	return zSquared * largeDay / float64(max(len(b.replications), 1)*b.settings.Scenarios)
}
