package commonality

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// full is the index of the entry in which every component is shared.
const full = 0

// scoringShare is the part of the time left that the ranking may spend on scoring. The rest is for the output.
const scoringShare = 0.8

// leadFunc estimates by how much one entry's objective is better than another's. Both must have stocks.
type leadFunc func(a, b *entry) stats.Estimate

// ahead reports whether one entry leads another by more than noise.
func (lead leadFunc) ahead(a, b *entry) bool { return lead(a, b).Low() > 0 }

// rank fills in the configurations, their gains over full, and the best of them.
func (q *Question) rank(ctx context.Context, entries []*entry, c *answer.Commonality) (err error) {
	ranked := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.result == nil })
	g := goal.Of(q.System)
	lead := exactLead(g.Objective)
	if q.SAA != nil && !g.Objective.IsExact() && !g.Objective.RaisesFloor() {
		lead, err = q.pairedLead(ctx, ranked)
		if err != nil {
			return err
		}
	}
	if q.SAA != nil && g.NeedsConfirming() {
		lead = withGaps(lead)
	}
	shared := entries[full]
	best := recommend(ranked, shared, lead)
	for _, e := range entries {
		one := q.describe(e, ranked[0].result.Solver)
		if e.result != nil {
			one.TiesWithBest = e != best && !lead.ahead(e, best) && !lead.ahead(best, e)
		}
		if e.result != nil && shared.result != nil {
			setGain(&one, lead(e, shared))
		}
		c.Configurations = append(c.Configurations, one)
	}
	c.Best = c.Configurations[slices.Index(entries, best)]
	if q.SAA != nil {
		c.Significant = new(shared.status == solve.Infeasible || shared.result != nil && lead.ahead(best, shared))
	}
	return nil
}

// describe returns an entry's answer, without what compares it with the others.
func (q *Question) describe(e *entry, solver string) answer.Configuration {
	one := answer.Configuration{
		Name: e.Name, Splits: e.Splits, Pools: len(e.system.Components), Gain: answer.Number(math.NaN()),
	}
	if e.result == nil {
		one.Solve, one.Error = *answer.Unanswered(e.system, solver, e.status), e.failure.Error()
	} else {
		one.Solve = *answer.OfResult(e.system, e.result, q.SAA != nil)
	}
	return one
}

func setGain(one *answer.Configuration, gain stats.Estimate) {
	one.Gain = answer.Number(gain.Mean)
	if one.Intervals != nil {
		one.Intervals.Figures["gain"] = answer.Between(gain.Low(), gain.High())
	}
}

// exactLead compares the entries' objectives as if they had no noise. Those that differ only by rounding tie.
func exactLead(objective goal.Objective) leadFunc {
	return func(a, b *entry) stats.Estimate {
		x, y := a.objective(), b.objective()
		if !beats(objective, x, y) && !beats(objective, y, x) {
			return stats.Estimate{}
		}
		return stats.Estimate{Mean: objective.Lead(x, y)}
	}
}

// recommend returns the entry with the fewest pools, among those that cannot be told from the leader. An entry other
// than full and the leader must also be ahead of full.
func recommend(entries []*entry, shared *entry, lead leadFunc) *entry {
	leader := entries[0]
	for _, e := range entries {
		if lead(e, leader).Mean > 0 {
			leader = e
		}
	}
	best := leader
	// Going backwards lets the earlier entry win a tie.
	for _, e := range slices.Backward(entries) {
		isCandidate := !lead.ahead(leader, e) && (e == shared || shared.result == nil || lead.ahead(e, shared))
		if isCandidate && len(e.system.Components) <= len(best.system.Components) {
			best = e
		}
	}
	return best
}

// withGaps widens the margin of each lead, for a goal with promises. Stocks keep those with a reserve for the noise of
// their own solve, which no pairing removes. But each true optimum lies within its entry's gap, so the reserves move a
// lead by at most the larger gap.
func withGaps(lead leadFunc) leadFunc {
	return func(a, b *entry) stats.Estimate {
		estimate := lead(a, b)
		if a.result != b.result {
			estimate.Margin += max(answer.GapValue(a.result), answer.GapValue(b.result))
		}
		return estimate
	}
}

// pairedLead compares the entries' objectives scenario by scenario, on the longest of the fresh samples that they were
// scored on.
func (q *Question) pairedLead(ctx context.Context, entries []*entry) (leadFunc, error) {
	q.show("ranking")
	sizes := *q.SAA
	for _, e := range entries {
		sizes.Evaluation = max(sizes.Evaluation, e.result.Sizes.Evaluation)
	}
	sample, err := solve.EvaluationSample(q.System, sizes)
	if err != nil {
		return nil, err
	}
	pool, scores, complete := parallel.NewPool(q.Options.Threads), map[*entry]*score.Score{}, true
	for k, e := range entries {
		scoring, cancel := clock.LastShare(ctx, scoringShare/float64(len(entries)-k))
		scores[e], err = e.score(scoring, sample, pool)
		cancel()
		if err != nil {
			return nil, err
		}
		complete = complete && scores[e].Scenarios == sample.Len() && e.result.Scenarios == sample.Len()
		if scores[e].Scenarios < sample.Len() && e.result.Status == solve.Optimal {
			e.result.Status = stopStatus(ctx, true)
		}
	}
	return func(a, b *entry) stats.Estimate {
		paired := scores[a].Gain(scores[b])
		if complete {
			// This is the same difference, but one that is only a rounding error counts as a tie.
			paired.Mean = exactLead(goal.Of(q.System).Objective)(a, b).Mean
		}
		return paired
	}, nil
}

func (e *entry) score(ctx context.Context, sample *scenario.Sample, pool *parallel.Pool) (*score.Score, error) {
	scorer, err := score.New(e.system, pool)
	if err != nil {
		return nil, err
	}
	if goal.Of(e.system).CountsWaits() {
		scorer = scorer.Estimating()
	}
	scores, err := scorer.Score(ctx, sample, sample.Len(), e.result.Stock)
	if err != nil {
		return nil, err
	}
	return scores[0], nil
}
