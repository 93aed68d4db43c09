package search

import "slices"

const (
	// An axis starts with about gridCells cells, and is refined up to mostGridPoints where that tightens the bound.
	gridCells, mostGridPoints = 16, 256
	// A grid is refined once its error is this share of the other errors, or of the distance to the cutoff.
	refineShare = 0.2
	// A box gets a new grid once a range has shrunk below so many tenths of its axis.
	regridTenths = 9
	// The temperature keeps the error of smoothing in step with the Frank-Wolfe gap: it falls when the gap is the
	// smaller, and rises when the gap is above heatingRatio times that error, where steps would be too short.
	cooling, heating, heatingRatio = 0.6, 1.5, 6
)

// relaxation improves the cuts of a box, and narrows the box with them. Its methods that return a bool report
// whether the box still has stocks that may reach the cutoff.
type relaxation struct {
	node
	owner  *search
	cutoff cutoff

	smooth smoothedBound
	dual   dualBound
	// primalValue estimates the reward of the latest convex combination. No cut can bring the bound below it.
	primalValue float64

	mindsWholeUnits bool
	corner          *corner // nil unless it minds whole units (whole.go)

	combination combination
	fresh       []freshCut // one for each block of a wave
	gridErrors  []float64  // by component, over the present pass
}

func (s *search) newRelaxation(n node, c cutoff) relaxation {
	n.shifts = slices.Clone(n.shifts)
	n.temperatureScale = slices.Clone(n.temperatureScale)
	return relaxation{node: n, owner: s, cutoff: c, smooth: smoothedBound{
		price:            n.price,
		temperature:      n.temperature,
		temperatureScale: n.temperatureScale,
		lastStep:         1,
		stepVariance:     make([]float64, len(n.lo)),
		passVariance:     make([]float64, len(n.lo)),
	}}
}

// tighten applies a new box or a new cutoff.
func (r *relaxation) tighten() bool {
	return r.owner.raiseLowestStocks(r.box, r.cutoff.leastReward) &&
		r.owner.fitToBudget(r.box, r.cutoff.mostSpend) &&
		r.regrid()
}

// regrid moves the cuts to a grid of the present box, and narrows the box until it stops shrinking.
func (r *relaxation) regrid() bool {
	for {
		if r.mindsWholeUnits {
			r.owner.lowerToWholeUnits(r.box)
		}
		for i := range r.shifts {
			r.shifts[i] = min(r.shifts[i], r.owner.shiftFor(r.box, i, gridCells))
		}
		g := r.owner.newGrid(r.box, r.shifts)
		r.cuts = transfer(r.cuts, r.grid, g)
		r.grid, r.smooth.grid = g, g
		r.sumCuts()
		if !r.narrow() {
			return false
		}
		if !r.hasShrunk() {
			r.smooth.restart()
			return !r.mindsWholeUnits || r.updateCorner()
		}
	}
}

func (r *relaxation) sumCuts() {
	total := &r.smooth.total
	total.constant = r.cuts[0].constant
	total.loss = append(total.loss[:0], r.cuts[0].loss...)
	for _, c := range r.cuts[1:] {
		total.constant += c.constant
		for k, loss := range c.loss {
			total.loss[k] += loss
		}
	}
}

// narrow computes the Lagrangian bound, and removes the stocks that it rules out.
func (r *relaxation) narrow() bool {
	s := &r.smooth
	s.spare = r.cutoff.mostSpend - r.grid.leastSpend
	r.dual = bestDualBound(r.grid, &s.total, s.spare, s.price)
	line := rewardLine{intercept: r.dual.value - float64(r.dual.price*r.cutoff.mostSpend), price: r.dual.price}
	r.bound = min(r.bound, r.owner.scoreBound(line, r.grid.leastSpend))
	if r.dual.value < r.cutoff.leastReward {
		return false
	}
	changed := fixByReducedCost(r.box, r.grid, &s.total, r.dual.price, r.dual.value-r.cutoff.leastReward)
	return !changed || r.owner.fitToBudget(r.box, r.cutoff.mostSpend)
}

// hasShrunk reports whether a range is much smaller than its axis.
func (r *relaxation) hasShrunk() bool {
	for i, a := range r.grid.axes {
		if 10*(r.hi[i]-r.lo[i]) < regridTenths*(a.hi-a.lo) {
			return true
		}
	}
	return false
}

// pass improves every block's cut once.
func (r *relaxation) pass() bool {
	s := &r.smooth
	gap := r.improveCuts()
	meanValue := s.meanValue()
	smoothingError := dualBoundAt(r.grid, &s.total, s.spare, s.price).value - meanValue
	if !r.narrow() {
		return false
	}
	gridError, refined := r.refine(gap + smoothingError)
	r.primalValue = meanValue - gap - gridError
	s.adaptTemperatureScales()
	if gap < smoothingError {
		s.temperature = max(s.temperature*cooling, r.owner.rewardNoise)
	} else if gap > heatingRatio*smoothingError {
		s.temperature = min(s.temperature*heating, r.owner.totalFull)
	}
	if refined || r.hasShrunk() {
		return r.regrid()
	}
	s.restart()
	return true
}

// improveCuts takes a Frank-Wolfe step for each block, and returns the sum of their Frank-Wolfe gaps.
func (r *relaxation) improveCuts() (gap float64) {
	p := r.owner.problem
	if r.fresh == nil {
		r.fresh = make([]freshCut, p.waveSize())
		r.gridErrors = make([]float64, len(p.cost))
	}
	clear(r.gridErrors)
	for first := 0; first < p.blockCount() && !r.owner.stopped(); first += len(r.fresh) {
		count := min(len(r.fresh), p.blockCount()-first)
		r.combination.set(r.grid, r.smooth.weights)
		p.each(count, p.blockSize(), func(k int) { p.buildCut(&r.combination, r.corner, first+k, &r.fresh[k]) })
		for k := range count {
			gap += r.smooth.lineSearch(&r.cuts[first+k], &r.fresh[k].cut)
			for i, amount := range r.fresh[k].gridErrors {
				r.gridErrors[i] += amount
			}
		}
		if first+count < p.blockCount() {
			r.priceLimits()
		} else {
			gap += r.priceLimits()
		}
		r.smooth.balanceBudget()
	}
	return gap
}

// refine halves the spacing of the axes with the largest errors, if the grid's error matters. It returns the error
// of the axes that can still be refined.
func (r *relaxation) refine(otherErrors float64) (total float64, refined bool) {
	count := 0
	for i, a := range r.grid.axes {
		if a.end-a.first > mostGridPoints || r.gridErrors[i] <= 0 {
			r.gridErrors[i] = 0
			continue
		}
		total += r.gridErrors[i]
		count++
	}
	if total < refineShare*max(otherErrors, r.dual.value-r.cutoff.leastReward) {
		return total, false
	}
	for i, amount := range r.gridErrors {
		atLeastHalfTheMean := 2*amount*float64(count) >= total
		if amount > 0 && atLeastHalfTheMean && r.shifts[i] > 0 {
			r.shifts[i]--
			refined = true
		}
	}
	return total, refined
}
