package search

import (
	"math"

	"github.com/ato-lang/ato/internal/engine/frontier"
	"github.com/ato-lang/ato/internal/goal"
)

const (
	// mostHeldPoints is the size of the open nodes' cuts at which the search turns depth first. It holds memory at
	// about 400 MB.
	mostHeldPoints = 50_000_000
	// A batch takes a quarter of the open nodes, within these limits. Larger batches keep more threads busy, but
	// their nodes do not see each other's incumbents.
	batchShare, smallestBatch, largestBatch = 4, 2, 64
	// passesPerNode is a rough count, for deciding whether a node is worth a thread.
	passesPerNode = 10
)

// tree is the open nodes and the incumbent.
type tree struct {
	*search
	best incumbent
	open frontier.Frontier[*node]

	// prunedBound bounds the score of all stocks that were given up as within the gap.
	prunedBound float64
	// undecidedBound bounds the score of stocks whose allocations were too hard to finish.
	undecidedBound float64

	// probes says what minding whole units would have gained so far.
	probes probes

	processed int
}

func newTree(s *search, best incumbent) *tree {
	t := &tree{search: s, best: best, prunedBound: math.Inf(-1), undecidedBound: math.Inf(-1)}
	t.open.Room = mostHeldPoints
	t.push(s.rootNode())
	t.prune()
	return t
}

func (t *tree) push(n *node) { t.open.Push(n, n.bound, n.size()) }

// prune drops the nodes at the head of the queue that cannot reach the cutoff.
func (t *tree) prune() {
	cutoff := t.cutoffFor(t.best.score)
	for t.open.Len() > 0 && t.open.NextBound() < cutoff.leastScore {
		t.prunedBound = max(t.prunedBound, min(t.open.Pop().bound, cutoff.prunedScore))
	}
}

// processBatch processes some of the best nodes side by side, and takes in their results in a fixed order.
func (t *tree) processBatch(nodeLimit int) {
	size := min(max(t.open.Len()/batchShare, smallestBatch), largestBatch)
	if nodeLimit > 0 {
		size = min(size, nodeLimit-t.processed)
	}
	var batch []*nodeSolver
	for len(batch) < size && t.open.Len() > 0 {
		n := t.newNodeSolver(t.open.Pop(), t.best, t.processed)
		n.mindsWholeUnits = t.probes.favourWholeUnits()
		batch = append(batch, n)
		t.processed++
		t.prune()
	}
	t.spread(len(batch), passesPerNode*t.scenarios.Len(), func(k int) { batch[k].run() })
	for _, n := range batch {
		if n.best.score > t.best.score {
			t.best = n.best
		}
		t.prunedBound = max(t.prunedBound, min(n.cutoff.prunedScore, n.inheritedBound))
		t.probes.add(n.probed)
		t.undecidedBound = max(t.undecidedBound, n.undecidedBound)
		for _, child := range n.children {
			t.push(child)
		}
	}
}

// bound is the best score that any stocks may have.
func (t *tree) bound() float64 {
	bound := max(t.prunedBound, t.undecidedBound, t.open.HighestBound())
	return max(t.floorToGrain(bound), t.best.score)
}

// withoutIncumbent ends a search that has found no stocks within the limits that meet the target.
func (t *tree) withoutIncumbent() (*Result, error) {
	finished := t.open.Len() == 0 && math.IsInf(t.undecidedBound, -1)
	if finished && math.IsInf(t.givenCutoff, -1) {
		return nil, goal.Of(t.merged.Original).OverLimits()
	}
	return &Result{Objective: math.NaN(), Bound: t.value(t.bound()), Finished: finished, Passes: t.passes()}, nil
}

func (t *tree) result() *Result {
	stock, tally := t.trim(t.best)
	bound := t.bound()
	// Trimming keeps the allocations, and may lower the spend and add to the savings.
	score := t.score(stock, t.best.reward+(t.savings(stock)-t.savings(t.best.stock)))
	if t.prices != nil {
		tally = nil
	}
	if bound < t.above(score) {
		bound = score
	}
	return &Result{
		Stock:     t.merged.Expand(stock),
		Objective: t.value(score),
		Bound:     t.value(bound),
		Tally:     tally,
		Passes:    t.passes(),
		Finished:  t.open.Len() == 0 && t.undecidedBound < t.cutoffFor(score).leastScore,
	}
}
