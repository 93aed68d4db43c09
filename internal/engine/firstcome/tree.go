package firstcome

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/frontier"
	"github.com/ato-lang/ato/internal/goal"
)

const (
	// mostHeldArcs keeps the subproblems of the open nodes within about 300 MB. Past that, a node starts from the
	// subproblem of an earlier ancestor. mostHeldNumbers does the same for the nodes themselves.
	mostHeldArcs, mostHeldNumbers = 12_000_000, 30_000_000
	// gapMargin keeps the search just inside the gap, so that rounding cannot report a larger one.
	gapMargin = 1e-6
	// noisesPerGrain is how far above the rounding error a grain must be for bounds to be rounded to it.
	noisesPerGrain = 4
	// A node takes about as much work as so many restrictions of its source. Below that, none is started.
	restrictionsPerNode = 8
)

// tree is the open nodes and the incumbent. It minimises a cost: the sum in the objective's row.
type tree struct {
	*problem
	stopped func() bool
	grain   float64

	best []int64
	// bestLate is the weight of its late units, by tier.
	bestLate []float64
	// bestCost is the incumbent's, and givenCost is one that is reached elsewhere. Either may be +Inf.
	bestCost, givenCost float64
	// prunedCost is the least cost of the stocks that were given up as within the gap.
	prunedCost float64

	open                frontier.Frontier[*node]
	processed, heldArcs int
	prices              Prices
}

func newTree(ctx context.Context, p *problem) *tree {
	t := &tree{problem: p, bestCost: infinity, givenCost: infinity, prunedCost: infinity}
	t.stopped = func() bool { return ctx.Err() != nil }
	t.open.Room = mostHeldNumbers
	t.prices.Floors = make([]float64, len(p.ordered))
	return t
}

func (t *tree) search(r *root) (*Result, error) {
	t.grain = t.problem.grain(r.wholeWeights)
	held := r.arcs
	if err := t.checkLargestStocks(r); err != nil {
		return nil, err
	}
	t.firstIncumbent(r)
	b := r.clone()
	for i := range b.lo {
		if t.isFree(i) {
			b.lo[i] = b.hi[i]
		}
	}
	t.push(&node{box: b, bound: t.objective.at(b.lo, r.lost()), source: r.subproblem})
	for t.open.Len() > 0 && !t.mustStop() {
		n := t.open.Pop()
		if n.bound <= *t.cutoff() && t.processed > 0 &&
			t.outOfWork(restrictionsPerNode*restrictWork*float64(n.source.arcs)) {
			t.push(n)
			break
		}
		if n.bound <= *t.cutoff() {
			t.process(n)
			t.report(infinity)
		}
		t.release(n.source)
	}
	return t.result(held)
}

func (t *tree) mustStop() bool {
	beaten := t.UntilBeaten && t.bestCost+t.noise(t.bestCost) < t.givenCost
	return t.stopped() || beaten || t.NodeLimit > 0 && t.processed >= t.NodeLimit
}

// checkLargestStocks returns an error if the stock limits keep a promise out of reach.
func (t *tree) checkLargestStocks(r *root) error {
	lost := r.lost()
	for _, promise := range t.promises {
		switch lost := promise.lost(lost); {
		case lost <= promise.limit:
		case promise.product != noProduct:
			return t.goal.FloorUnreachable(t.merged.System, promise.product, 1-lost/t.ordered[promise.product])
		case promise == t.service:
			return t.goal.Unreachable(1 - lost/t.full)
		}
	}
	return nil
}

// firstIncumbent tries the percentile rule, the largest stocks and the warm starts.
func (t *tree) firstIncumbent(r *root) {
	if t.objective.use != nil {
		// No stocks use more than the largest, or lose more than the lowest.
		most := t.objective.used(r.hi)
		if t.objective.terms != nil {
			most += t.objective.lost(t.late(r.subproblem, r.lo))
		}
		*t.cutoff() = float64(most * (1 + roomAllowance))
	}
	if t.Cutoff != nil {
		t.givenCost = t.costOf(*t.Cutoff)
		t.lowerCutoff(t.givenCost)
	}
	if r.rule != nil {
		t.accept(r.rule, r.ruleLate)
	}
	t.offer(r.subproblem, r.hi)
	for _, start := range t.Starts {
		stock := t.merged.Contract(start)
		for i := range stock {
			stock[i] = min(max(stock[i], r.lo[i]), r.hi[i])
		}
		t.offer(r.subproblem, stock)
	}
}

// offer reports whether stocks in a subproblem's box meet the goal, and keeps them if they are the best so far.
func (t *tree) offer(s *subproblem, stock []int64) bool {
	late := t.late(s, stock)
	if t.goal.CountsWaits() {
		// Stock that serves no unit would count against these stocks.
		stock = s.trim(stock)
	}
	if !t.meetsGoal(stock, late) {
		return false
	}
	if t.objective.at(stock, late) < t.bestCost {
		t.accept(s.trim(stock), late)
	}
	return true
}

func (t *tree) accept(stock []int64, late []float64) {
	t.best, t.bestLate, t.bestCost = slices.Clone(stock), late, t.objective.at(stock, late)
	t.lowerCutoff(t.bestCost)
}

// noise is the rounding error allowed for in a cost.
func (t *tree) noise(cost float64) float64 {
	return arith.Noise(max(cost, t.goal.Objective.Gain(goal.Outcome{Reward: t.full})))
}

// ceilToGrain raises a bound to the least cost that it allows.
func (t *tree) ceilToGrain(bound float64) float64 {
	if t.grain > noisesPerGrain*t.noise(bound) {
		return float64(math.Ceil((bound-t.noise(bound))/t.grain) * t.grain)
	}
	return bound
}

// lowerCutoff gives up all stocks that do not beat a cost by more than the gap.
func (t *tree) lowerCutoff(cost float64) {
	const leastStep = 1e-300 // for a cost of 0, which has no rounding error
	within := t.costOf(t.goal.Objective.WithinGap(t.value(cost), float64(min(t.Gap, 1)*(1-gapMargin))))
	t.prunedCost = min(t.prunedCost, t.ceilToGrain(min(within, cost)))
	noise := t.noise(t.prunedCost)
	*t.cutoff() = min(*t.cutoff(), t.prunedCost-max(t.grain-noise, 3*noise, leastStep))
}

func (t *tree) push(n *node) {
	n.source.users++
	const overhead = 50
	t.open.Push(n, -n.bound, 2*len(n.lo)+2*len(t.promises)+overhead)
}

// hold returns the subproblem that a node's children start from: its own if there is room, or else its source.
func (t *tree) hold(own, source *subproblem, isRoot bool) *subproblem {
	if !isRoot && t.heldArcs+own.size() > mostHeldArcs {
		return source
	}
	t.heldArcs += own.size()
	return own
}

func (t *tree) release(s *subproblem) {
	s.users--
	if s.users == 0 && t.processed > 1 {
		t.heldArcs -= s.size()
	}
}

// size is about the memory of a subproblem, in arcs.
func (s *subproblem) size() (size int) {
	const tierOverhead = 8
	for t := range s.tiers {
		size += cap(s.tiers[t].arcs) + cap(s.tiers[t].ends) + tierOverhead
	}
	return size + cap(s.levels.least) + len(s.lo)
}

// bound is the least cost that any stocks may have, given that of a node which is being processed.
func (t *tree) bound(processing float64) float64 {
	return min(t.ceilToGrain(min(processing, -t.open.HighestBound())), t.prunedCost, t.bestCost)
}

func (t *tree) report(processing float64) {
	if t.Progress != nil && t.best != nil {
		t.Progress(t.value(t.bestCost), t.value(t.bound(processing)))
	}
}

// notePrices turns the multipliers of the promises into prices of the shares that they promise.
func (t *tree) notePrices(sides [2]*side) {
	for _, s := range sides {
		for k, r := range s.rows {
			if r.product != noProduct {
				t.prices.Floors[r.product] = s.values[k] * t.ordered[r.product] / t.scale
			} else if r == t.service {
				t.prices.Service = s.values[k] * t.full / t.scale
			}
		}
	}
}

func (t *tree) result(held int) (*Result, error) {
	bound := t.bound(infinity)
	r := &Result{
		Objective: math.NaN(), Prices: t.prices, Work: t.work, Held: held,
		Passes:   t.work / DrawWork(t.structure) / float64(t.scenarios),
		Finished: t.open.Len() == 0 || -t.open.HighestBound() > *t.cutoff(),
	}
	if t.best == nil && r.Finished && t.Cutoff == nil {
		return nil, t.goal.OverLimits()
	}
	if t.best != nil {
		r.Stock, r.Objective = t.merged.Expand(t.best), t.value(t.bestCost)
		r.fillRates = make([]float64, len(t.ordered))
		for k, tier := range t.structure.Tiers {
			r.fillRates[tier.Product] = 1 - t.bestLate[k]/t.ordered[tier.Product]
		}
		if t.bestCost-bound <= noisesPerGrain*t.noise(bound) {
			bound = t.bestCost
		}
	}
	r.Bound = t.value(max(bound, 0))
	return r, nil
}
