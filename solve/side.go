package solve

import (
	"cmp"
	"context"

	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/scenario"
)

// Figures that the goal does not count are side remarks, so they take one in sideOneIn of the scenarios
// that were scored, but between fewestAside and mostAside.
const sideOneIn, fewestAside, mostAside = 16, 500, 20_000

func sideCount(scored int) int {
	return min(max(scored/sideOneIn, fewestAside), mostAside, scored)
}

// reporter is the scorer for the figures that are reported on a sample. Where the goal counts the value on the shelves
// or the costs, a sample that stocks may be fitted to has them as its problem states them.
func (j *job) reporter(isFresh bool) *score.Scorer {
	if isFresh && j.goal.CountsWaits() {
		return j.scorer.Estimating()
	}
	return j.scorer
}

// addShelves fills in the values on hand and on order, and the costs, of stocks that were scored on a sample.
func (j *job) addShelves(ctx context.Context, s *Score, sample *scenario.Sample) error {
	if j.goal.CountsWaits() {
		return nil
	}
	scored, err := j.scorer.Shelves(ctx, sample, sideCount(s.Scenarios), s.Scenarios, s.Stock)
	if err == nil {
		s.setShelves(scored)
	}
	return err
}

// addSideRemarks fills in a result's shelves, and what its stocks give first come, first served.
func (j *job) addSideRemarks(ctx context.Context, r *Result, sample *scenario.Sample) error {
	firstCome := j.scorer.FirstCome()
	if firstCome == nil {
		return j.addShelves(ctx, &r.Score, sample)
	}
	// Planners compare this figure with the main one, so it gets more scenarios than the shelves do.
	const timesAsMany = 4
	count, stock := min(timesAsMany*sideCount(r.Scenarios), r.Scenarios), r.Stock
	var shelvesErr, err error
	var scores []*score.Score
	j.pool.For(2, func(k int) {
		if k == 0 {
			shelvesErr = j.addShelves(ctx, &r.Score, sample)
		} else {
			scores, err = firstCome.Score(ctx, firstCome.Suited(sample), count, stock)
		}
	})
	if err := cmp.Or(shelvesErr, err); err != nil {
		return err
	}
	r.FirstCome = new(j.publish(scores[0]))
	return nil
}
