package stages

// In a small network one unit can be a good part of a stock, and the best whole stocks need not be near the best
// fractions. A local search then tries steps of single stocks: it moves one, mends the constraints with the others, and
// takes off what is no longer needed.
//
// It compares stocks on a short run that is kept in memory. Differences between similar stocks are precise there, but
// the levels are not. So it corrects them by what a long run has shown for the stocks from which it starts.

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
)

const (
	// searchShare of the work is what the search may do besides. It expects to try triesPerPair times the square of the
	// number of stocks, and needs leastSearchPeriods for each.
	searchShare, triesPerPair, leastSearchPeriods = 0.5, 12, 4000
	// A stock moves in steps of its grain, or of this share of its spread. The search is for networks in which the
	// grains are worth at least half of such steps.
	stepShare = 0.03
	// leastSearchWork lets a quick solve of a few stocks search too.
	leastSearchWork = 4e8
	// mostSearchCells keeps the short run within about 100 MB.
	mostSearchCells = 8e6
	// mostMendings limits the steps that mend the constraints, and mostAnchors the long runs. Each of those may take
	// anchorShare of the work.
	mostMendings, mostAnchors, anchorShare = 12, 3, 0.15
)

// figures are what the search knows of some stocks: the loss, the value on the shelves, and then each promise's share.
type figures []float64

const lossFigure, onHandFigure, firstShare = 0, 1, 2

type search struct {
	*Solver
	stretches []*demand
	steps     []float64 // by stage
	tried     map[string]*estimate
	// triesLeft ends a search that goes on for much longer than expected.
	triesLeft int
	// corrections are added to the figures of the short run. bounds holds the most on hand, and the least shares.
	corrections, bounds figures
}

// newSearch returns nil if a search would not pay.
func (s *Solver) newSearch() *search {
	sr := &search{Solver: s, steps: make([]float64, len(s.stages)), tried: map[string]*estimate{}}
	w, coarseness := s.weightsAt(s.found), 0.0
	for _, k := range s.free {
		grain, fine := float64(s.stages[k].grain), float64(stepShare*s.stages[k].spread)
		sr.steps[k] = grain * math.Ceil(fine/grain)
		coarseness += float64(w.ofShelf(&s.stages[k]) * (grain - fine/2))
	}
	tries := triesPerPair * len(s.free) * len(s.free)
	cells := float64(len(s.streams)) + s.sequenceWork/workPerUnit*3
	work := max(searchShare*s.work, leastSearchWork)
	periods := min(work/s.passWork/float64(s.repeats*max(tries, 1)), mostSearchCells/cells)
	if coarseness < 0 || periods*float64(s.repeats) < leastSearchPeriods {
		return nil
	}
	sr.triesLeft = tries + tries/2
	sample := s.sample("search", min(int(periods), s.periodsFor(tuningShare)))
	batches, length := s.divide(sample.Len())
	sr.stretches = make([]*demand, batches)
	s.pool.For(batches, func(b int) {
		sr.stretches[b] = &demand{}
		sr.stretches[b].draw(s.network, sample, b, s.history+length+s.ahead, true)
	})
	return sr
}

// tuneBySearch searches from the known stocks, runs what it finds, and goes on from there until it finds nothing new.
func (tn *tuner) tuneBySearch(ctx context.Context, t test) *verdict {
	var best *verdict
	var bestKnown *estimate
	var bestStock []float64
	for anchors := 0; ; anchors++ {
		// The search moves the finished stocks itself.
		plain := *tn.known
		plain.needs = nil
		v := tn.judge(&plain, tn.knownStock, t, nil)
		if best == nil || v.isKept() && (!best.isKept() || tn.lossOf(tn.known) < tn.lossOf(bestKnown)) {
			best, bestKnown, bestStock = v, tn.known, tn.knownStock
		}
		if anchors == mostAnchors {
			break
		}
		found := tn.search.from(ctx, tn.knownStock, tn.known, t)
		if slices.Equal(found, tn.knownStock) {
			break
		}
		tn.measure(ctx, found)
	}
	tn.learn(bestKnown, bestStock)
	tn.wanted = slices.Clone(bestStock)
	return best
}

// lossOf is the objective's value, with the sign that makes less better.
func (s *Solver) lossOf(e *estimate) float64 {
	outcome := s.outcomeOf(e.total)
	outcome.FillRate = 1
	for j := range s.products {
		if fill := e.fillRate(j).Mean; s.isCommon(j) && fill < outcome.FillRate {
			outcome.FillRate = fill
		}
	}
	return -s.goal.Objective.Gain(outcome)
}

func (s *Solver) figuresOf(e *estimate) figures {
	f := figures{s.lossOf(e), e.onHand().Mean}
	for promise := range len(s.products) + 1 {
		f = append(f, e.promised(promise).Mean)
	}
	return f
}

func (sr *search) try(ctx context.Context, stock []float64) *estimate {
	key := fmt.Sprint(stock)
	if sr.tried[key] == nil {
		sr.triesLeft--
		kept := func(batch int, _ *demand) *demand { return sr.stretches[batch] }
		sr.tried[key] = sr.estimateOn(context.WithoutCancel(ctx), len(sr.stretches), stock, false, kept)
	}
	return sr.tried[key]
}

// candidate is stocks with their corrected loss, and the sum of the shares by which they break the constraints.
type candidate struct {
	stock           []float64
	loss, violation float64
}

func (c candidate) beats(other candidate) bool {
	return c.violation < other.violation || c.violation == other.violation && c.loss < other.loss
}

func (sr *search) rate(ctx context.Context, stock []float64) candidate {
	f := sr.figuresOf(sr.try(ctx, stock))
	c := candidate{stock: stock, loss: f[lossFigure], violation: sr.overLimits(stock)}
	if onHand := f[onHandFigure] + sr.corrections[onHandFigure]; onHand > sr.bounds[onHandFigure] {
		c.violation += (onHand - sr.bounds[onHandFigure]) / max(onHand, 1)
	}
	for at := firstShare; at < len(f); at++ {
		// A share that is NaN breaks nothing.
		if shortfall := sr.bounds[at] - f[at] - sr.corrections[at]; shortfall > 0 && sr.bounds[at] > 0 {
			c.violation += shortfall
		}
	}
	return c
}

// from returns the best stocks near some that a long run has estimated.
func (sr *search) from(ctx context.Context, start []float64, known *estimate, t test) []float64 {
	long, short := sr.figuresOf(known), sr.figuresOf(sr.try(ctx, start))
	sr.corrections, sr.bounds = make(figures, len(long)), make(figures, len(long))
	for at := range long {
		sr.corrections[at] = long[at] - short[at]
	}
	z, ratio := t.reach(known)
	sr.bounds[onHandFigure] = long[onHandFigure] - sr.judge(known, start, t, nil).overBudget
	for promise, level := range sr.levels() {
		if shortfall, _ := (standard{level, z, ratio}).shortfall(known.promised(promise)); level > 0 {
			sr.bounds[firstShare+promise] = long[firstShare+promise] + shortfall
		}
	}
	const timeShare = 0.15
	ctx, cancel := clock.Share(ctx, timeShare)
	defer cancel()
	best := sr.polish(ctx, sr.rate(ctx, start), -1)
	for improved := true; improved; {
		improved = false
		for _, k := range sr.free {
			for _, direction := range []float64{-1, 1} {
				if moved, ok := sr.move(ctx, best, k, direction); ok {
					if c := sr.polish(ctx, moved, k); c.beats(best) {
						best, improved = sr.polish(ctx, c, -1), true
					}
				}
			}
		}
	}
	return sr.passOnWhole(best.stock, sr.try(ctx, best.stock))
}

// move changes one stock by a step. It reports false if that is not allowed, or if the search is over.
func (sr *search) move(ctx context.Context, c candidate, k int, direction float64) (candidate, bool) {
	sr.CutShort = sr.CutShort || ctx.Err() != nil
	stock := slices.Clone(c.stock)
	stock[k] = sr.stages[k].clamp(stock[k] + float64(direction*sr.steps[k]))
	if stock[k] == c.stock[k] || ctx.Err() != nil || sr.triesLeft <= 0 && sr.tried[fmt.Sprint(stock)] == nil {
		return c, false
	}
	return sr.rate(ctx, stock), true
}

// polish takes the best single steps of all stocks but one. While constraints are broken, the best is the one that
// mends most for its loss.
func (sr *search) polish(ctx context.Context, c candidate, fixed int) candidate {
	directions := []float64{-1, 1}
	for mendings := 0; mendings < mostMendings; {
		best, bestPrice := c, math.Inf(1)
		for _, k := range sr.free {
			for _, direction := range directions {
				if k == fixed || !sr.mayHelp(c, direction) {
					continue
				}
				moved, ok := sr.move(ctx, c, k, direction)
				if !ok || !moved.beats(c) {
					continue
				}
				price := moved.loss
				if c.violation > 0 {
					price = (moved.loss - c.loss) / (c.violation - moved.violation)
				}
				if price < bestPrice {
					best, bestPrice = moved, price
				}
			}
		}
		if math.IsInf(bestPrice, 1) {
			break
		}
		if c.violation > 0 {
			mendings++
		}
		c = best
	}
	return c
}

// mayHelp rules out a direction where that is easy: with only promises to mend, less stock cannot mend them.
func (sr *search) mayHelp(c candidate, direction float64) bool {
	hasCeilings := sr.goal.OnHandBudget != nil || len(sr.uses) > 0
	return direction > 0 || c.violation == 0 || hasCeilings
}
