package keep

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// rescore returns the solve's result with other stocks. They are scored as its own were, on demand that has had no
// part in choosing them, and their gap is measured from the same bound.
func (j *judge) rescore(ctx context.Context, stock []int64) (*solve.Result, error) {
	r := *j.Best
	if slices.Equal(stock, r.Stock) {
		return &r, nil
	}
	ctx, cancel := clock.LastShare(clock.WithGrace(ctx), 1)
	defer cancel()
	score, err := j.scoreLikeBest(ctx, j.System, stock, r.Scenarios)
	if err != nil {
		return nil, err
	}
	if r.FirstCome != nil {
		inOrder := *j.System
		inOrder.Allocation = model.FirstCome
		if r.FirstCome, err = j.scoreLikeBest(ctx, &inOrder, stock, r.FirstCome.Scenarios); err != nil {
			return nil, err
		}
	}
	objective := j.goal.Objective
	r.Score, r.Objective = *score, j.value(score)
	if objective.IsExact() && objective.Better(r.Objective, r.Bound) {
		// A floor that is only nearly met can cost less than any stocks that meet it.
		r.Bound = r.Objective
	}
	r.Gap = goal.Gap(r.Objective, r.Bound)
	if !objective.IsExact() && j.Sample == nil {
		// The solve's gap allows for the noise of its estimate, which the loss against its stocks does not share.
		loss := max(objective.Lead(j.Best.Objective, r.Objective), 0)
		r.Gap = (answer.GapValue(j.Best) + loss) / max(math.Abs(r.Objective), math.Abs(r.Bound))
	} else if j.Sample == nil {
		r.BoundInterval = solve.Interval{Low: min(r.Bound, r.Objective), High: max(r.Bound, r.Objective)}
	}
	if r.Status == solve.Optimal && r.Gap > max(j.Best.Gap, j.OptimalWithin) {
		r.Status = answer.Kept
	}
	return &r, nil
}

func (j *judge) scoreLikeBest(
	ctx context.Context, system *model.System, stock []int64, scenarios int,
) (*solve.Score, error) {
	options := solve.Options{Threads: j.Threads}
	if j.Sample != nil {
		return solve.Evaluate(context.WithoutCancel(ctx), system, stock, j.Sample, options)
	}
	sample, err := solve.EvaluationSample(system, model.SAA{Seed: j.Best.Sizes.Seed, Evaluation: scenarios})
	if err != nil {
		return nil, err
	}
	return solve.Evaluate(ctx, system, stock, sample, options)
}
