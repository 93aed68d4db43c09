// Package keep changes as few of today's base stocks as it can, while the stocks keep every promise and stay within a
// tolerance of the objective that a solve has reached.
//
// Two solves of the same model differ in nearly every stock, because many stocks are about equally good. So this
// package starts from today's, and every candidate is judged on one large sample of its own (judge.go):
//
//  1. If today's stocks pass, nothing changes.
//  2. Where units can be followed part by part, a search with a charge for each change finds a candidate (fit.go). It
//     learns from each verdict how far its own sample was off.
//  3. Until the candidate passes, more and more of its stocks take the solve's values (swap.go). That ends at the
//     latest with the solve's own stocks.
//
// The number of changes is not proven to be the least.
package keep

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// Question holds today's stocks, and the answer of a solve that paid them no heed.
type Question struct {
	System *model.System
	Today  []int64
	Best   *solve.Result
	// Tolerance is the share of the best objective that may be given up.
	Tolerance float64
	// OptimalWithin is the gap up to which stocks are called optimal.
	OptimalWithin float64
	// Sample, if not nil, is the one that was solved. The promises then hold on it exactly.
	Sample *scenario.Sample
	// SearchShare of the time left may go to the search. The rest is for scoring.
	SearchShare float64
	Threads     int
}

// Find returns the result of the stocks to keep from now on. They are the solve's own if no others pass in time.
func Find(ctx context.Context, q Question) (*solve.Result, *answer.Keep, error) {
	j, err := newJudge(q)
	if err != nil {
		return nil, nil, err
	}
	kept := &answer.Keep{
		Tolerance: answer.Number(q.Tolerance), Objective: answer.Number(q.Best.Objective),
		Changes: q.changes(q.Best.Stock),
	}
	searching, cancel := clock.Share(ctx, q.SearchShare)
	defer cancel()
	v, err := j.search(searching)
	if clock.Ended(searching, err) {
		result := *q.Best
		result.Status, kept.CutShort = solve.TimeLimit, true
		if clock.Interrupted(ctx) {
			result.Status = solve.Interrupted
		}
		return &result, kept, nil
	} else if err != nil {
		return nil, nil, err
	}
	for _, k := range v.unconfirmed {
		if k == j.service() {
			kept.Target = true
		} else {
			kept.Floors = append(kept.Floors, j.unfolded.Products[k].Name)
		}
	}
	slices.Sort(kept.Floors)
	result, err := j.rescore(ctx, v.stock)
	return result, kept, err
}

// search returns the verdict on the first candidate that passes, unless the solve's own stocks change no more.
func (j *judge) search(ctx context.Context) (*verdict, error) {
	v, err := j.first(ctx)
	if err == nil && !v.passes() && canFollowUnits(j.System) {
		v, err = j.fit(ctx, v)
	}
	for round := 0; err == nil && !v.passes(); round++ {
		v, err = j.judge(ctx, j.swapped(v, round))
	}
	if err == nil && j.changes(v.stock) >= j.changes(j.Best.Stock) {
		return j.judge(ctx, j.Best.Stock)
	}
	return v, err
}

func (q *Question) changes(stock []int64) (count int) {
	for i, units := range stock {
		if units != q.Today[i] {
			count++
		}
	}
	return count
}
