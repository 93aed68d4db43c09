package solve

// An SAA without promises goes in rounds (saa_gap.go). The first has the default sizes and plain samples. If its gap
// is too wide, later ones have larger samples, drawn in proportion to the reward (draw/sizebias.go), so that rare and
// valuable orders are in them.

import (
	"cmp"
	"context"
	"math"

	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/model"
)

const (
	// The first round's scoring takes at most about firstScoringWork nanoseconds, on at least fewestScored scenarios.
	firstScoringWork, fewestScored = 10e9, 500
	// Each round's samples are roundGrowth times as large as the last one's, which about halves the gap.
	roundGrowth = 4
	// A sample with waits holds each line of its BOMs several times, so it has at most so many in all its scenarios.
	mostWaitingUses = 2e6
)

// replicateInRounds is the SAA of a goal whose constraints need no sample.
func (a *approximation) replicateInRounds(ctx context.Context) (*Result, error) {
	if !a.hasStatedSamples() {
		a.sizeFirstRound()
	}
	a.useDefaultSizes()
	var best *Result
	starts := a.Starts
	for {
		kept := a.roundState
		if best != nil {
			a.round++
			a.settings.Scenarios *= roundGrowth
			a.settings.Evaluation = cmp.Or(a.stated.Evaluation, roundGrowth*a.settings.Evaluation)
			starts = [][]int64{best.Stock}
		}
		var next *Result
		err := a.schedule.Play(ctx, func(ctx context.Context) (err error) {
			next, err = a.replicatedRound(ctx, starts)
			return err
		})
		switch {
		case err != nil:
			return nil, err
		case best != nil && a.schedule.CutShort && !(next.Gap < best.Gap):
			a.roundState = kept
			return best, nil
		case !a.wantsRound(ctx, next.Gap):
			return next, nil
		}
		best = next
	}
}

// sizeFirstRound lowers the default sizes for a system whose scenarios are slow to score.
func (a *approximation) sizeFirstRound() {
	defaults := model.DefaultSAA()
	passes := float64(defaults.Replications + otherScoringPasses)
	work := a.scorer.Work() + rounds.AllocationWork(a.scorer.Structure())
	scored := max(int(firstScoringWork/passes/work), fewestScored)
	if scored < defaults.Evaluation {
		// A sample that is solved keeps its default size as long as it is the smaller by far.
		const leastRatio = 4
		a.settings.Scenarios = rounds.Rounded(min(scored/leastRatio, defaults.Scenarios))
		a.settings.Evaluation = cmp.Or(a.stated.Evaluation, rounds.Rounded(scored))
	}
}

func (a *approximation) wantsRound(ctx context.Context, gap float64) bool {
	if a.hasStatedSamples() || math.IsNaN(gap) || a.status(ctx) != Optimal {
		return false
	}
	room := float64(a.scorer.Structure().MostScenarios()) / float64(a.settings.Scenarios*a.settings.Replications)
	if a.goal.CountsWaits() {
		room = min(room, mostWaitingUses/float64(a.settings.Scenarios*a.scorer.Structure().Uses()))
	}
	return a.schedule.Allows(ctx, rounds.Standing{Gap: gap, HasAnswer: true, IsSettled: true, Room: room}, roundGrowth)
}
