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

// Question holds the two sets of stocks, and the scenarios on which the plan was scored.
type Question struct {
	System *model.System
	Plan   *solve.Score
	Today  []int64
	Sample *scenario.Sample
	// Fresh says that the plan was not fitted to the sample, so that intervals hold.
	Fresh   bool
	Threads int
}

// Compare scores today's stocks, and adds them and the difference to the plan's answer.
// If the context ends first, they are scored on fewer scenarios.
func Compare(ctx context.Context, q Question, plan *answer.Solve) error {
	scored, err := solve.Evaluate(ctx, q.System, q.Today, q.Sample, solve.Options{Threads: q.Threads})
	if err != nil {
		return err
	}
	plan.Today = answer.OfScore(q.System, scored, q.Fresh)
	plan.Today.Units = plan.Units
	plan.AgainstToday = plan.Against(&plan.Today.Score)
	if !q.Fresh {
		return nil
	}
	plan.Today.Draws = &answer.Draws{Evaluation: scored.Scenarios, Seed: plan.Sizes.Seed}
	significant, err := q.differsBeyondNoise(ctx, scored)
	plan.AgainstToday.Significant = &significant
	return err
}

// differsBeyondNoise tests the difference of the rewards, at 95%. Where the two intervals leave that open, it compares
// the stocks scenario by scenario, which cancels the noise that they share.
func (q Question) differsBeyondNoise(ctx context.Context, today *solve.Score) (bool, error) {
	plan := q.Plan
	if plan.RewardInterval.Low > today.RewardInterval.High || today.RewardInterval.Low > plan.RewardInterval.High {
		return true, nil
	}
	if goal.WithoutScenarios(q.System) != "" {
		return false, nil
	}
	scorer, err := score.New(q.System, parallel.NewPool(q.Threads))
	if err != nil {
		return false, err
	}
	scores, err := scorer.Score(ctx, q.Sample, q.Sample.Len(), plan.Stock, today.Stock)
	if err != nil {
		return false, err
	}
	lead := scores[0].Lead(scores[1])
	return lead.Low() > 0 && plan.Reward > today.Reward || lead.High() < 0 && plan.Reward < today.Reward, nil
}
