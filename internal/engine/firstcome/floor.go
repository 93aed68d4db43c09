package firstcome

// The highest floor that a budget affords is found by bisection. Each step gives the products without a floor of their
// own a common one, and looks for the least that the budget would have to pay, until some stocks fit or none can.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// Once the bisection is within narrowRange, each step asks for just more than the best so far. A sample has only so
	// many fill rates, and justMore tells them apart.
	narrowRange, justMore = 1e-3, 1e-9
)

func solveHighestFloor(
	ctx context.Context, system *model.System, sample *scenario.Sample, options Options,
) (*Result, error) {
	g, best := goal.Of(system), &Result{Objective: math.NaN(), Bound: 1}
	// Floors below low are of no interest, and those from high on are out of reach or too hard to decide.
	low, high, floor := 0.0, 1+justMore, 0.0
	if options.Cutoff != nil {
		floor = g.Objective.WithinGap(*options.Cutoff, options.Gap)
		low = floor
	}
	for {
		found, err := reachFloor(ctx, system, sample, floor, options)
		if err != nil && floor == 0 || err != nil && !errors.Is(err, model.ErrInfeasible) && ctx.Err() == nil {
			return nil, err
		}
		if found != nil {
			best.Work, best.Passes = best.Work+found.Work, best.Passes+found.Passes
		}
		switch {
		case found != nil && found.Stock != nil:
			best.Stock, best.Objective = found.Stock, g.LowestFillRate(found.fillRates)
			low = min(g.Objective.WithinGap(best.Objective, options.Gap*(1-gapMargin)), 1) + justMore
			options.Starts = append(slices.Clip(options.Starts), found.Stock)
		case errors.Is(err, model.ErrInfeasible) || found != nil && found.Finished:
			if floor == 0 {
				return nil, g.OverLimits()
			}
			best.Bound, high = floor-justMore, floor
		default:
			high = floor
		}
		if best.Stock != nil && best.Bound < best.Objective+justMore {
			best.Bound = best.Objective
		}
		if options.Progress != nil {
			options.Progress(best.Objective, best.Bound)
		}
		best.Finished = best.Bound < low
		if high <= low || ctx.Err() != nil || options.UntilBeaten && best.Stock != nil {
			return best, nil
		}
		floor = low
		if high-low > narrowRange {
			floor = (low + high) / 2
		}
	}
}

// reachFloor looks for any stocks within the budget that keep a common floor.
func reachFloor(
	ctx context.Context, system *model.System, sample *scenario.Sample, floor float64, options Options,
) (*Result, error) {
	outlay, budget := goal.Of(system).Outlay()
	floored := goal.Stated(system)
	floored.Objective, floored.Products = model.Objective(outlay), slices.Clone(system.Products)
	for j := range floored.Products {
		if floored.Products[j].MinFillRate == 0 {
			floored.Products[j].MinFillRate = floor
		}
	}
	// The budget stays a constraint, so the cutoff only has to let through all stocks that meet it.
	const margin = 1e-6
	options.Cutoff, options.UntilBeaten = new(float64(budget*(1+margin))+margin), true
	options.Gap, options.Progress = 0, nil
	return Solve(ctx, floored, sample, options)
}
