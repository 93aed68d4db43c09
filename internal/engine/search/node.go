package search

import "math"

const (
	// A dive costs about as much as several nodes, so it runs at every diveEvery-th node, and only in systems of at
	// least diveFrom stocks, where plain rounding is not enough.
	diveEvery, diveFrom = 16, 8
	// mostEnumerated is the number of stock vectors that are cheaper to allocate one by one than to bound.
	mostEnumerated = 20
	// firstRounding is the first pass whose combination is worth rounding. Later roundings come at powers of two.
	firstRounding = 4
	// The progress of the bound is measured over the last third of the passes, and over at least leastWindow.
	leastWindow = 3
	// mostPasses ends a node whose bound keeps creeping.
	mostPasses = 1000
	// widthWeight lets a wide range be branched on even if its combination has settled on one point.
	widthWeight = 0.02
	// unstockedWeight is the weight on a component's lowest stock from which not stocking it is a real option.
	unstockedWeight = 0.02
)

// node is a box still to be searched, with the cuts that it inherits.
type node struct {
	box
	bound float64 // on the score

	grid   *grid
	shifts []uint8 // the coarsest spacing that its grids may have
	cuts   []cut   // by block; shared with its sibling
	// These are the parent's, as a warm start for the smoothed bound.
	price, temperature float64
	temperatureScale   []float64
}

// size is about the memory that the node holds, in numbers. It counts half of the cuts that it shares.
func (n *node) size() int { return len(n.cuts)*len(n.grid.points)/2 + 10*len(n.lo) + 50 }

// nodeSolver is the work on one node. Several run side by side, and meet only through their results.
type nodeSolver struct {
	*search
	relaxation
	number int // how many nodes were processed before
	best   incumbent
	// inheritedBound holds for the whole box. Later bounds hold only for what is left of it, and not for the stocks
	// that were removed as within the gap.
	inheritedBound float64

	children []*node
	// undecidedBound is the node's bound if it had stocks whose allocations were too hard to finish, or -Inf.
	undecidedBound float64
	probed         probes
}

func (s *search) newNodeSolver(n *node, best incumbent, number int) *nodeSolver {
	return &nodeSolver{
		search:         s,
		relaxation:     s.newRelaxation(*n, s.cutoffFor(best.score)),
		number:         number,
		best:           best,
		inheritedBound: n.bound,
		undecidedBound: math.Inf(-1),
	}
}

// run closes the node, or leaves its children.
func (n *nodeSolver) run() {
	var bounds []float64 // on the reward, after each pass
	mayDive := len(n.cost) >= diveFrom && n.number%diveEvery == 0
	open := n.tighten()
	for open && !n.closeIfSmall() {
		if n.stopped() {
			n.requeue()
			return
		}
		if !n.pass() {
			return
		}
		bounds = append(bounds, n.dual.value)
		stalled := n.hasStalled(bounds)
		if !stalled && !roundsAfter(len(bounds)) {
			continue
		}
		before := n.best.score
		n.roundRelaxation(&n.relaxation)
		if stalled && mayDive {
			n.dive()
			mayDive = false
		}
		if n.best.score > before {
			n.cutoff = n.cutoffFor(n.best.score)
			if n.incumbentLimitsSpend() {
				bounds = bounds[:0]
			}
			open = n.tighten()
		}
		if open && stalled && n.hasStalled(bounds) {
			n.branch()
			return
		}
	}
}

func roundsAfter(passes int) bool { return passes >= firstRounding && passes&(passes-1) == 0 }

// PassesPerNode is about how many passes through the sample a node is worth. Larger systems converge more slowly, and
// gain less from one branching.
func PassesPerNode(components int) float64 { return float64(components+4) / 2 }

// hasStalled reports whether further passes are unlikely to close the node.
func (n *nodeSolver) hasStalled(bounds []float64) bool {
	passes := len(bounds)
	if passes == 0 {
		return false
	}
	toCutoff := n.dual.value - n.cutoff.leastReward
	if n.dual.value-n.primalValue < toCutoff/2 {
		return true
	}
	// At the recent pace, the cutoff must be nearer than a further node is.
	patience := PassesPerNode(len(n.cost))
	window := min(max(leastWindow, passes/3), passes-1)
	progress := bounds[passes-1-window] - bounds[passes-1]
	return passes > leastWindow && progress*patience < toCutoff*float64(window) || passes >= mostPasses
}

// snapshot returns the node as it now is, with a box of its own.
func (n *nodeSolver) snapshot() node {
	now := n.node
	now.box = n.clone()
	now.price, now.temperature = n.smooth.price, n.smooth.temperature
	return now
}

// requeue hands a snapshot back to the tree, and returns it.
func (n *nodeSolver) requeue() *node {
	child := n.snapshot()
	n.children = append(n.children, &child)
	return &child
}

// branch splits the range whose convex combination spreads the most money, at its mean.
func (n *nodeSolver) branch() {
	n.probeWholeUnits()
	chosen, split, mostMoney := -1, int64(0), -1.0
	for i := range n.grid.axes {
		if n.lo[i] == n.hi[i] {
			continue
		}
		mean, spread := n.meanAndSpread(i)
		money := n.stakes[i] * (spread + float64(widthWeight*float64(n.hi[i]-n.lo[i])))
		if money > mostMoney {
			chosen, mostMoney = i, money
			split = min(max(int64(mean), n.lo[i]), n.hi[i]-1)
		}
	}
	if chosen < 0 {
		n.requeue()
		return
	}
	// Whether a component is stocked at all matters more than how much of it is.
	claim := n.leastClaim[chosen]
	if n.lo[chosen] < claim && claim < n.hi[chosen] && n.smooth.weights[n.grid.axes[chosen].first] > unstockedWeight {
		split = claim
	}
	n.requeue().hi[chosen] = split
	n.requeue().lo[chosen] = max(split, min(claim, n.hi[chosen]-1)) + 1
}

// closeIfSmall closes a box in which few stocks pass the cut, by allocating each.
func (n *nodeSolver) closeIfSmall() bool {
	stocks, small := n.enumerate(mostEnumerated)
	if !small {
		return false
	}
	before := n.best.score
	for _, stock := range stocks {
		reward := n.try(&n.relaxation, stock)
		if !n.incumbentLimitsSpend() {
			n.cutoff = n.cutoffFor(n.best.score)
		}
		reward, nodes := n.decideReward(stock, reward, n.cutoff.leastReward)
		if n.stopped() {
			n.requeue()
			return true
		}
		n.best = n.betterIncumbent(n.best, stock, reward.reached, nodes)
		switch {
		case n.incumbentLimitsSpend() && n.best.score > before:
			// Only stocks that spend all the money were listed, and now there is less of it. The same box
			// again might save only a grain each time, whereas its lower half saves much more.
			n.branch()
			return true
		case reward.straddles(n.cutoff.leastReward):
			n.undecidedBound = n.bound
		}
	}
	return true
}

// try allocates stocks from a relaxation's box, unless its cuts rule them out, and keeps them if they are the best.
func (n *nodeSolver) try(r *relaxation, stock []int64) rewardRange {
	wanted, _ := n.toReach(n.above(n.best.score))
	var blockBounds [mostBlocks]float64
	for b := range n.blockCount() {
		blockBounds[b] = r.cuts[b].at(r.grid, stock)
	}
	reward := n.sampleReward(stock, quickNodes, blockBounds[:n.blockCount()], wanted)
	n.best = n.betterIncumbent(n.best, stock, reward.reached, quickNodes)
	return reward
}
