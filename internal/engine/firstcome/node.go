package firstcome

import "slices"

const (
	// A child goes on as if after so many steps, which lets its blames move again.
	childSteps = 12
	// Every node takes fewestSteps. After that it goes on while, at the pace of the last third of its steps, the bound
	// would reach the cutoff within patience times its steps so far. The root is worth more patience, and more steps.
	fewestSteps, mostSteps, patience         = 6, 300, 1.5
	fewestRootSteps, rootPatience, rootSteps = 24, 40, 1000
	// With many floors the bound stays flat until the multipliers have found the few that bind. So a root has not
	// stalled before takeOffSteps, unless it has closed takeOffShare of its gap.
	takeOffSteps, takeOffShare = 100, 0.05
	// The root rounds after firstRounding steps, and then after twice as many each time. Others round at their end.
	firstRounding = 8
	// A subproblem is restricted once one of so many levels can be dropped.
	restrictOneIn = 4
	// widthWeight lets a wide range be branched on even if the smoothed solution has settled on one level.
	widthWeight = 0.002
)

// node is a box still to be searched.
type node struct {
	box
	bound float64
	// source is the subproblem of a box that contains this one.
	source *subproblem
	// own and other hold the parent's multipliers. Both are empty for the root.
	own, other multipliers
}

// nodeSolver is the work on one node.
type nodeSolver struct {
	ascent
	tree   *tree
	node   *node
	isRoot bool
	// bounds holds the best bound after each step.
	bounds []float64
}

// process closes a node, or pushes its children.
func (t *tree) process(n *node) {
	s := &nodeSolver{tree: t, node: n, isRoot: t.processed == 0}
	s.lagrangian = t.newLagrangian()
	if s.staysWide() {
		s.subproblem = t.restrict(n.source, n.box, true)
	} else {
		s.subproblem = t.tighten(n.source, n.box, s.isRoot)
	}
	t.processed++
	if s.subproblem == nil || s.isSettled() {
		return
	}
	if s.isRoot {
		s.start()
	} else {
		s.own.multipliers, s.other.multipliers, s.steps = n.own.clone(), n.other.clone(), childSteps
		s.refresh()
	}
	s.evaluate()
	open := s.ascend()
	if s.isRoot {
		t.notePrices(s.sides())
	}
	if open {
		s.branch()
	}
}

func (s *nodeSolver) staysWide() bool { return s.isRoot && s.WantPrices }

// isSettled closes a box whose best corner meets the goal: its lowest stocks if no lateness in it costs anything, or
// its highest if stock does not.
func (s *nodeSolver) isSettled() bool {
	switch {
	case s.arcs == 0 || s.objective.terms == nil:
		return s.tree.offer(s.subproblem, s.lo) || s.arcs == 0
	case s.objective.use == nil:
		return s.tree.offer(s.subproblem, s.hi)
	}
	return false
}

// ascend raises the bound until that stalls, and reports whether the node is still open.
func (s *nodeSolver) ascend() bool {
	for {
		s.node.bound = max(s.node.bound, s.bound())
		s.bounds = append(s.bounds, s.node.bound)
		if s.node.bound > *s.cutoff() {
			return false
		}
		steps, stalled := len(s.bounds), s.hasStalled()
		if stalled || s.isRoot && steps >= firstRounding && steps&(steps-1) == 0 {
			s.tryRounding()
		}
		if stalled || s.node.bound > *s.cutoff() {
			return s.node.bound <= *s.cutoff()
		}
		if !s.staysWide() && !s.narrow() {
			return false
		}
		s.step()
	}
}

func (s *nodeSolver) tryRounding() {
	before := *s.cutoff()
	s.tree.offer(s.subproblem, s.round())
	// The bound stays where it is, so its excess grows by what the cutoff falls.
	s.excess += before - *s.cutoff()
	s.refresh()
	s.tree.report(s.node.bound)
}

func (s *nodeSolver) hasStalled() bool {
	steps := len(s.bounds)
	fewest, most, horizon := fewestSteps, mostSteps, patience
	if s.isRoot {
		fewest, most, horizon = fewestRootSteps, rootSteps, rootPatience
	}
	if steps >= most || s.tree.stopped() || steps >= firstRounding && s.outOfWork(0) {
		return true
	}
	window := max(steps/3, 1)
	if steps < fewest {
		return false
	}
	pace := (s.bounds[steps-1] - s.bounds[steps-1-window]) / float64(window)
	if s.isRoot && steps < takeOffSteps && s.bounds[steps-1]-s.bounds[0] < takeOffShare*(*s.cutoff()-s.bounds[0]) {
		return false
	}
	return pace*horizon*float64(steps) < *s.cutoff()-s.node.bound
}

// narrow drops the stocks that the bound rules out, if they are many. It reports whether the node is still open.
func (s *nodeSolver) narrow() bool {
	b, removed := s.fixByReducedCost()
	if restrictOneIn*removed < len(s.levels.least) {
		return true
	}
	s.subproblem = s.tighten(s.subproblem, b, true)
	if s.subproblem == nil || s.isSettled() {
		return false
	}
	s.refresh()
	s.evaluate()
	return true
}

// branch splits the range in which the smoothed solution spreads the most money, at its mean.
func (s *nodeSolver) branch() {
	b, _ := s.fixByReducedCost()
	chosen, split, mostMoney := -1, int64(0), -1.0
	for i := range b.lo {
		if b.lo[i] == b.hi[i] {
			continue
		}
		above, spread := s.meanAndSpread(i)
		money := s.price(i) * (spread + float64(widthWeight*float64(b.hi[i]-b.lo[i])))
		if money > mostMoney {
			chosen, mostMoney = i, money
			split = min(max(s.lo[i]+int64(above), b.lo[i]), b.hi[i]-1)
		}
	}
	if chosen < 0 {
		s.tree.offer(s.subproblem, b.lo)
		return
	}
	low, high := b, b.clone()
	low.hi[chosen], high.lo[chosen] = split, s.nextThreshold(chosen, split)
	source := s.tree.hold(s.subproblem, s.node.source, s.isRoot)
	for _, child := range []box{low, high} {
		s.tree.push(&node{
			box: child, bound: s.node.bound, source: source, own: s.own.multipliers, other: s.other.multipliers,
		})
	}
}

// nextThreshold skips the stocks above a given one that serve no more than it does.
func (s *nodeSolver) nextThreshold(component int, stock int64) int64 {
	first, end := s.levels.of(component)
	at, _ := slices.BinarySearch(s.levels.most[first:end], stock+1)
	return max(s.levels.least[int(first)+at], stock+1)
}
