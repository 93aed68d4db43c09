package solve

// The replications share the time, and one warm start: the answer of a pilot, which
// searches the first sample for a fixed number of nodes. Each gets an equal share
// of the time left when it starts. One that runs out is solved again from the same
// start if the others leave enough, so a replication that reaches its gap has the
// same answer however the work was scheduled.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// pilotNodes is enough to solve a small sample outright, and to find good stocks for a large one.
	pilotNodes = 256
	// pilotShare of the time may go to the pilot, or one replication's share if that is more.
	pilotShare = 0.25
	// A pilot keeps about this many threads busy, which says how much longer a replication on one thread takes.
	pilotThreads = 4
	// A replication is not started with less than this fraction of the pilot's time, unless it is one of the first two.
	hopelessFraction = 4
	// A replication that ran out of time is solved again only if it gets retryFactor times as long.
	retryFactor = 1.5
)

// replication is one sample and its solution, whose status is empty until it has an answer.
type replication struct {
	Solution
	sample  *scenario.Sample
	allowed time.Duration // the time that its last attempt had
	err     error
}

func (a *approximation) replicate(ctx context.Context, starts [][]int64) error {
	a.replications = make([]replication, a.settings.Replications)
	a.report(func(p *Progress) { *p = Progress{Stage: "solving", Total: len(a.replications), Gap: math.NaN()} })
	started := time.Now()
	starts, err := a.pilot(ctx, starts)
	if err != nil {
		return err
	}
	// A few replications with useful bounds say more than many that were cut off at the root.
	least := clock.Scale(time.Since(started), float64(min(a.pool.Threads(), pilotThreads))/pilotThreads)
	if starts == nil && a.schedule.CutShort {
		least, _ = clock.Left(ctx)
	}
	// Samples that fill the memory take turns, each on all threads.
	a.lanes = a.pool
	if a.scorer.Structure().CheckSize(a.settings.Scenarios*a.pool.Threads()) != nil {
		a.lanes = parallel.NewPool(1)
	}
	for ctx.Err() == nil {
		waiting := a.unfinished(ctx)
		if len(waiting) == 0 {
			break
		}
		a.lanes.For(len(waiting), func(k int) { a.attempt(ctx, waiting[k], starts, len(waiting)-k, least) })
		for _, m := range waiting {
			if err := a.replications[m].err; err != nil {
				return err
			}
		}
	}
	a.replications = slices.DeleteFunc(a.replications, func(r replication) bool { return r.Status == "" })
	return nil
}

// pilot returns the warm start. Where its answer is final, that is the first replication's.
func (a *approximation) pilot(ctx context.Context, starts [][]int64) ([][]int64, error) {
	if len(a.replications) == 1 {
		return starts, nil
	}
	sample := a.drawToSolve(0)
	started := time.Now()
	ctx, cancel := clock.Share(ctx, max(pilotShare, 1/float64(len(a.replications))))
	defer cancel()
	problem := a.problem(sample, starts)
	problem.NodeLimit = min(cmp.Or(a.NodeLimit, pilotNodes), pilotNodes)
	problem.progress = a.reportGap
	found, err := Search().Solve(ctx, problem)
	a.reportGap(math.NaN(), math.NaN())
	timedOut := clock.Ended(ctx, err) || found.Status == TimeLimit || found.Status == Interrupted
	a.schedule.CutShort = a.schedule.CutShort || timedOut
	if clock.Ended(ctx, err) || errors.Is(err, model.ErrInfeasible) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if a.usesSearch() && (timedOut || found.Status == Optimal) {
		a.replications[0] = replication{Solution: found, sample: sample, allowed: time.Since(started)}
		a.report(func(p *Progress) { p.Done++ })
	}
	if found.Stock == nil {
		return nil, nil
	}
	return [][]int64{found.Stock}, nil
}

// unfinished lists the replications to try next. Those not yet tried come first. After them come those that ran out
// of time, as many as can each get much longer than before.
func (a *approximation) unfinished(ctx context.Context) []int {
	var untried, cut []int
	for m, r := range a.replications {
		if r.Status == "" && r.allowed == 0 {
			untried = append(untried, m)
		} else if r.Status == "" || r.Status == TimeLimit {
			cut = append(cut, m)
		}
	}
	if len(untried) > 0 {
		return untried
	}
	left, _ := clock.Left(ctx)
	for len(cut) > 0 && slices.ContainsFunc(cut, func(m int) bool {
		return clock.Scale(left, a.shareOf(len(cut))) < clock.Scale(a.replications[m].allowed, retryFactor)
	}) {
		cut = cut[:len(cut)-1]
	}
	return cut
}

// shareOf is the part of the time left that one of so many waiting replications may take.
func (a *approximation) shareOf(waiting int) float64 {
	return 1 / math.Ceil(float64(waiting)/float64(a.lanes.Threads()))
}

func (a *approximation) attempt(ctx context.Context, index int, starts [][]int64, waiting int, least time.Duration) {
	r := &a.replications[index]
	left, limited := clock.Left(ctx)
	r.allowed = max(clock.Scale(left, a.shareOf(waiting)), min(least, left), 1)
	if ctx.Err() != nil || limited && left < least/hopelessFraction && index > 1 {
		return
	}
	if limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.allowed)
		defer cancel()
	}
	r.sample = a.drawToSolve(index)
	found, err := a.solve(ctx, a.problem(r.sample, starts))
	switch {
	case errors.Is(err, model.ErrInfeasible):
		found = Solution{Status: Infeasible, Objective: math.NaN(), Bound: math.NaN()}
	case clock.Ended(ctx, err):
		return
	case err != nil:
		r.err = err
		return
	}
	if r.Status == "" {
		a.report(func(p *Progress) { p.Done++ })
	} else if found.Status == TimeLimit || found.Status == Interrupted {
		found = a.combine(r.Solution, found)
	}
	r.Solution = found
}

// replicationStocks lists the stocks of the replications that found any.
func (a *approximation) replicationStocks() [][]int64 {
	var stocks [][]int64
	for _, r := range a.replications {
		if r.Stock != nil {
			stocks = append(stocks, r.Stock)
		}
	}
	return stocks
}

// combine keeps the better stocks and the tighter bound of two attempts at one sample.
func (a *approximation) combine(first, second Solution) Solution {
	if a.better(first.Objective, second.Objective) {
		second.Stock, second.Objective, second.tally = first.Stock, first.Objective, first.tally
	}
	if a.better(second.Bound, first.Bound) {
		second.Bound = first.Bound
	}
	return second
}
