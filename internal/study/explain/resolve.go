package explain

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// A system is small enough to be solved again for every price if it has at most so many lines of BOM, and prices.
const mostLinesToSolve, mostPricesToSolve = 30, 6

// solvePrices finds prices by solving again. A small system gets all of them so, because its whole units and given-up
// products do not follow a smooth curve. A larger one gets only those that cannot be estimated.
func (q *Question) solvePrices(ctx context.Context, prices []Price, lines int) (finished bool, err error) {
	isSmall := lines <= mostLinesToSolve && len(prices) <= mostPricesToSolve
	var waiting []*Price
	for k := range prices {
		if kind := prices[k].Kind; isSmall || kind == Limit || kind != Floor && !isSmooth(goal.Of(q.System)) {
			waiting = append(waiting, &prices[k])
		}
	}
	if waiting == nil {
		return true, nil
	}
	base := q.Solved
	if base == nil {
		base, err = q.solveIn(ctx, 1/float64(len(waiting)+1), q.System, q.Stock)
		if err != nil || base == nil {
			return err != nil, ignoreInfeasible(err)
		}
	}
	for k, p := range waiting {
		hasRoom := p.Kind == Limit && q.System.Used(p.Index, base.Stock) <= p.From-(p.To-p.From)
		if hasRoom && !isSmall {
			p.Change, p.Solved = 0, true
			continue
		}
		raised, err := q.solveIn(ctx, 1/float64(len(waiting)-k), p.apply(q.System), base.Stock)
		switch {
		case errors.Is(err, model.ErrInfeasible):
			p.OutOfReach, p.Solved = true, true
		case err != nil:
			return false, err
		case raised != nil:
			p.Change, p.Solved = p.change(goal.Of(q.System).Objective, base.Objective, raised.Objective), true
		}
	}
	return !slices.ContainsFunc(waiting, func(p *Price) bool { return !p.Solved }), nil
}

// ignoreInfeasible drops the error for a goal that is out of reach, since given stocks can be explained even then.
func ignoreInfeasible(err error) error {
	if errors.Is(err, model.ErrInfeasible) {
		return nil
	}
	return err
}

// solveIn solves a system in a fraction of the time left. It returns nil if that was not enough, because the
// difference between two unfinished answers means nothing.
func (q *Question) solveIn(
	ctx context.Context, fraction float64, system *model.System, start []int64,
) (r *solve.Result, err error) {
	ctx, cancel := clock.Share(ctx, fraction)
	defer cancel()
	if ctx.Err() != nil {
		return nil, nil
	}
	options := q.Options
	options.Starts = [][]int64{start}
	if q.Sample != nil {
		r, err = solve.Sample(ctx, system, q.Sample, options)
	} else {
		r, err = solve.SAA(ctx, system, q.SAA, options)
	}
	hasNoAnswer := errors.Is(err, goal.ErrNoAnswerYet) || err != nil && ctx.Err() != nil
	if hasNoAnswer || err == nil && (r.Status == solve.TimeLimit || r.Status == solve.Interrupted) {
		return nil, nil
	}
	return r, err
}

// apply returns the system with the constraint raised.
func (p *Price) apply(system *model.System) *model.System {
	raised := *system
	switch p.Kind {
	case Budget:
		raised.Budget = p.To
	case OnHand:
		raised.OnHandBudget = &p.To
	case Target:
		raised.ServiceTarget = p.To
	case Limit:
		raised.Limits = slices.Clone(system.Limits)
		raised.Limits[p.Index].AtMost = p.To
	case Floor:
		raised.Products = slices.Clone(system.Products)
		raised.Products[p.Index].MinFillRate = p.To
	}
	return &raised
}

// change compares two objectives. More room cannot make the optimum worse, nor a higher promise better, so a
// difference of that sign comes from the solves' gaps.
func (p *Price) change(objective goal.Objective, before, after float64) float64 {
	givesRoom := p.Kind != Floor && p.Kind != Target
	if givesRoom == objective.Maximizes() {
		return math.Max(after-before, 0)
	}
	return math.Min(after-before, 0)
}
