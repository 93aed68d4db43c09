// Package today compares an answer with the base stocks that a plant keeps now.
package today

import (
	"context"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// Question holds the two sets of stocks, and the scenarios on which the new ones were scored.
type Question struct {
	System *model.System
	Found  *solve.Score
	Today  []int64
	Sample *scenario.Sample
	// Fresh says that the new stocks were not fitted to the sample, so that intervals hold.
	Fresh   bool
	Threads int
}

// Compare scores today's stocks, and adds them and the difference to the answer for the new ones.
// If the context ends first, they are scored on fewer scenarios.
func Compare(ctx context.Context, q Question, found *answer.Solve) error {
	scored, err := solve.Evaluate(ctx, q.System, q.Today, q.Sample, solve.Options{Threads: q.Threads})
	if err != nil {
		return err
	}
	found.Today = answer.OfScore(q.System, scored, q.Fresh)
	found.Today.Units = found.Units
	found.AgainstToday = found.Against(&found.Today.Score)
	if !q.Fresh {
		return nil
	}
	found.Today.Draws = &answer.Draws{Evaluation: scored.Scenarios, Seed: found.Sizes.Seed}
	significant, err := q.differsBeyondNoise(ctx, scored)
	found.AgainstToday.Significant = &significant
	return err
}

// differsBeyondNoise tests the difference of the rewards, at 95%. Where the two intervals leave that open, it compares
// the stocks scenario by scenario, which cancels the noise that they share.
func (q Question) differsBeyondNoise(ctx context.Context, today *solve.Score) (bool, error) {
	found := q.Found
	if found.RewardInterval.Low > today.RewardInterval.High || today.RewardInterval.Low > found.RewardInterval.High {
		return true, nil
	}
	if goal.WithoutScenarios(q.System) != "" {
		return false, nil
	}
	scorer, err := score.New(q.System, parallel.NewPool(q.Threads))
	if err != nil {
		return false, err
	}
	scores, err := scorer.Score(ctx, q.Sample, q.Sample.Len(), found.Stock, today.Stock)
	if err != nil {
		return false, err
	}
	lead := scores[0].Lead(scores[1])
	return lead.Low() > 0 && found.Reward > today.Reward || lead.High() < 0 && found.Reward < today.Reward, nil
}
