// Package firstcome finds optimal base stocks for a sample under first come, first served, by branch and bound on the
// stocks.
//
// Each followed unit u has a weight w_u and, for each part i, a threshold θ_ui (recourse/follow.go). It is late if any
// stock is below its threshold. Every constraint, and the objective too, is a row (rows.go):
//
//	Σ_i use_i·S_i + Σ_u value_u·w_u·late_u(S) ≤ limit
//
// The spend and the limits have only the first sum, and the lost reward and the floors only the second. The costs and
// the value on the shelves have both, and list a unit once for each period that it may wait.
//
// Share out the blame for each unit among its parts, with β_ui ≥ 0 and Σ_i β_ui = 1. Then for all stocks
//
//	late_u(S) ≥ Σ_i β_ui·[S_i < θ_ui]
//
// With that in the rows, and a multiplier for each row, the Lagrangian splits into one minimum for each
// component (lagrangian.go). Any blames and multipliers give a valid bound, and the best give that of the linear
// relaxation. They are improved in turn (ascent.go). A node keeps only the units that its box leaves undecided
// (units.go), so deep nodes are small.
//
// Work is divided in a way that does not depend on the number of threads.
package firstcome

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Supported lists the features that the search can combine with first come, first served.
var Supported = append(
	goal.Features(goal.MaxReward, goal.MinSpend, goal.MinOnHand, goal.MinCost, goal.MaxProfit, goal.MaxFillRate),
	goal.OnHandBudget, goal.Options,
)

// Options steers a search.
type Options struct {
	Gap       float64
	NodeLimit int // 0 for none
	// WorkLimit, if above 0, ends the search after about so many nanoseconds of work on a usual core. The work is
	// counted, not timed.
	WorkLimit float64
	Starts    [][]int64 // warm starts; they need not meet the goal
	Pool      *parallel.Pool
	// Cutoff, if set, is an objective value that is reached elsewhere. The search ends once it cannot beat that
	// value by the gap.
	Cutoff *float64
	// UntilBeaten ends the search, unfinished, once it has beaten the cutoff.
	UntilBeaten bool
	// Progress, if set, is told the incumbent's objective value and the bound now and then.
	Progress func(objective, bound float64)

	// WantPrices keeps the root's box wide. In a narrow one the box does the work of some promises, whose multipliers
	// then say nothing.
	WantPrices bool
	// Surrogate, if set, is a further constraint.
	Surrogate *Surrogate
}

// Surrogate demands that a weighted sum of the service level and the fill rates is at least Least.
type Surrogate struct {
	Prices
	Least float64
}

// Prices says what the objective loses when a promise is raised, per unit of the share that is promised.
type Prices struct {
	Service float64
	Floors  []float64 // by product
}

// Dearest names the product whose floor costs most at the margin. It returns "" if the service target costs more, or
// nothing has a price.
func (p Prices) Dearest(system *model.System) string {
	highest := slices.Max(p.Floors)
	if highest <= p.Service {
		return ""
	}
	return system.Products[slices.Index(p.Floors, highest)].Name
}

// Result is the best stocks found.
type Result struct {
	// Stock is nil, and Objective NaN, if none were found that meet the goal.
	Stock            []int64
	Objective, Bound float64
	// Finished says that the gap was reached.
	Finished bool
	// Prices are the multipliers of the root. They need [Options.WantPrices].
	Prices Prices
	// Work is in the unit of [Options.WorkLimit], and Passes is the same in drawings of the sample.
	Work, Passes float64
	// Held is the number of thresholds that the root kept.
	Held int

	// fillRates is by product, and NaN for one without orders.
	fillRates []float64
}

// Solve searches until the gap or a limit is reached or the context ends. It returns the context's error only if that
// came before the sample was read.
func Solve(ctx context.Context, system *model.System, sample *scenario.Sample, options Options) (*Result, error) {
	if err := goal.CheckMinimumStocks(system); err != nil {
		return nil, err
	}
	if err := sample.Covers(system); err != nil {
		return nil, err
	}
	if goal.Of(system).Objective.RaisesFloor() {
		return solveHighestFloor(ctx, system, sample, options)
	}
	p, err := newProblem(twins.Merge(system), sample, options)
	if err != nil {
		return nil, err
	}
	root, err := p.load(ctx, sample)
	if err != nil {
		return nil, err
	}
	return newTree(ctx, p).search(root)
}
