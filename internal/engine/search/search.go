// Package search finds optimal base stocks for a sample, by branch and bound on the stocks.
//
// A node is a box: a range for each stock. Its bound comes from a cut, which limits the total reward R of every
// stock vector S in the box by a constant and one loss function for each component (cut.go):
//
//	R(S) ≤ K − Σ_i loss_i(S_i)
//
// With a budget B, costs c and any price of money μ ≥ 0, the Lagrangian bound of the cut is (lagrangian.go)
//
//	K + μ·B − Σ_i min over S_i of [loss_i(S_i) + μ·c_i·S_i]
//
// Each minimum concerns one component, so it is found exactly even though the losses are not convex. A stock whose
// term is so far above the minimum that it cannot beat the incumbent is removed from the box, as in reduced-cost
// fixing.
//
// The best such bound equals that of a relaxation in which each stock is a convex combination of the points of its
// range. The cuts approach it by block-coordinate Frank-Wolfe steps (relax.go):
//
//  1. A soft minimum in place of each minimum gives the weights of a convex combination (smooth.go).
//  2. The linear programs of a block of scenarios under that combination give a fresh cut for the block (cut.go).
//  3. A line search moves the block's cut towards the fresh one (smooth.go).
//
// A convex combination of cuts is a cut, so the bound is valid at every moment, and a node's children inherit it.
// A box in which few stocks pass the cut is closed by allocating each of them in whole numbers (enumerate.go).
// Where the linear programs gain much from fractions of a unit, the cuts are tightened against those (whole.go).
//
// The same search finds the least spend for a service target, by treating the incumbent's spend as the budget
// (objective.go), and the least cost (objective_net.go). It prices limits as further cuts (limit.go). Under first come,
// first served it hands the sample to package firstcome. Work is divided in a way that does not depend on the number
// of threads.
package search

import (
	"context"
	"math"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Supported lists the features that the search can combine with the optimal allocation.
var Supported = goal.Features(goal.MaxReward, goal.MinSpend, goal.MinCost, goal.MaxProfit)

// Options steers a search.
type Options struct {
	Gap       float64
	NodeLimit int // 0 for none
	// PassLimit, if above 0, ends the search after about so many passes through the sample. It does not apply under
	// first come, first served.
	PassLimit int
	Starts    [][]int64 // warm starts; they need not meet the goal
	Pool      *parallel.Pool
	// Cutoff, if set, is an objective value that is reached elsewhere. The search ends once it cannot beat that
	// value by the gap.
	Cutoff *float64
	// UntilBeaten ends the search, unfinished, once it has beaten the cutoff.
	UntilBeaten bool
	// Progress, if set, is told the incumbent's objective value and the bound now and then.
	Progress func(objective, bound float64)
}

// Result is the best stocks found.
type Result struct {
	Stock            []int64
	Objective, Bound float64
	// Tally is the optimal allocation behind the objective. It is nil unless that is made for the most reward.
	Tally *alloc.Tally
	// Finished says that the gap was reached.
	Finished bool
	// Passes is the work that was done, in the unit of [Options.PassLimit].
	Passes int
}

const (
	// limitedScenarioNodes caps the branching for one scenario's allocation when the search has a node limit, so
	// that the limit also bounds the time.
	limitedScenarioNodes = 100 * alloc.DefaultNodes
	// startingTemperature is the root's temperature, as a share of the full reward per component. It is high enough
	// that the first combination spreads over each whole range; the passes then cool it.
	startingTemperature = 0.03
	// leastMoneyAtStake keeps the temperature of a component whose range is a single point above 0.
	leastMoneyAtStake = 1e-9
)

// search is the state that all nodes share. None of it changes while they are processed.
type search struct {
	*problem
	scoring
	stopped func() bool
	single  singleLosses
	// mostScenarioNodes caps the effort for one scenario's allocation.
	mostScenarioNodes int
}

// Solve searches until the gap or the node limit is reached or the context ends. It returns the context's error
// only if that came before the sample was read. Under limits, it may end without any stocks that meet a target.
func Solve(ctx context.Context, system *model.System, sample *scenario.Sample, options Options) (*Result, error) {
	if system.FirstCome() {
		return solveFirstCome(ctx, system, sample, options)
	}
	if err := goal.CheckMinimumStocks(system); err != nil {
		return nil, err
	}
	p, err := newProblem(ctx, twins.Merge(system), sample, options.Pool)
	if err != nil {
		return nil, err
	}
	s := newSearch(ctx, p, options)
	best, err := s.firstIncumbent(options.Starts)
	if err != nil {
		return nil, err
	}
	t := newTree(s, best)
	for t.open.Len() > 0 && !s.stopped() && (options.NodeLimit == 0 || t.processed < options.NodeLimit) {
		if options.UntilBeaten && t.best.score >= s.above(s.givenCutoff) {
			break
		}
		if options.PassLimit > 0 && s.passes() >= options.PassLimit {
			break
		}
		t.processBatch(options.NodeLimit)
		if options.Progress != nil {
			options.Progress(s.value(t.best.score), s.value(t.bound()))
		}
		t.prune()
	}
	if t.best.stock == nil {
		return t.withoutIncumbent()
	}
	return t.result(), nil
}

func newSearch(ctx context.Context, p *problem, options Options) *search {
	s := &search{
		problem:           p,
		scoring:           newScoring(p, options),
		stopped:           func() bool { return ctx.Err() != nil },
		single:            p.newSingleLosses(),
		mostScenarioNodes: math.MaxInt32,
	}
	if options.NodeLimit > 0 || options.PassLimit > 0 {
		s.mostScenarioNodes = limitedScenarioNodes
	}
	return s
}

// rootNode starts with the cuts that hold for any stocks: no block earns more than its full reward.
func (s *search) rootNode() *node {
	root := &node{
		box:         s.root.clone(),
		bound:       s.scoreBound(rewardLine{intercept: s.totalFull + s.savings(s.root.lo)}, s.spend(s.root.lo)),
		grid:        s.newGrid(s.root, s.rootShifts(1)),
		shifts:      s.rootShifts(gridCells),
		temperature: startingTemperature * s.totalFull / float64(len(s.cost)+1),
	}
	// A component with more money at stake gets a wider combination at first. The scales average 1.
	total := 0.0
	for i, cost := range s.stakes {
		atStake := float64(cost * float64(s.root.hi[i]-s.leastClaim[i]))
		root.temperatureScale = append(root.temperatureScale, math.Sqrt(atStake+leastMoneyAtStake))
		total += root.temperatureScale[i]
	}
	for i := range s.cost {
		root.temperatureScale[i] *= float64(len(s.cost)) / total
	}
	for b := range s.blockCount() {
		full := s.fullBetween(s.blocks[b], s.blocks[b+1])
		root.cuts = append(root.cuts, cut{constant: full, loss: make([]float64, len(root.grid.points))})
	}
	for range s.limits {
		root.cuts = append(root.cuts, cut{loss: make([]float64, len(root.grid.points))})
	}
	if s.prices != nil {
		root.cuts = append(root.cuts, s.savingsCut(root.grid))
	}
	return root
}
