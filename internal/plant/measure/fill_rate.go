package measure

// A fill rate's interval must hold for a product with a handful of orders, for one whose orders come in lumps, and for
// one that was never late. The variance of the batches is not enough there, because it knows only what has happened.
//
// So the lower limit supposes one more block of orders, as large as any, that is wholly late. Let p be the fill rate
// that was seen, v its variance by the method of batch means, and w that block's size as a share of all units ordered.
// With the block, the fill rate has the mean and the variance
//
//	m = p / (1 + w)
//	s = (v + w² m² (1 + w)) / (1 + w)²
//
// The limit is a quantile of the beta distribution with the parameters m n and (1 - m) n, where n = m (1 - m) / s. The
// upper limit likewise supposes a block that is wholly in time. For independent orders of one unit, these are exactly
// the limits of Clopper and Pearson.

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

const (
	// significance is the chance that an interval misses, and that any floor that truly holds is refuted.
	significance = 0.05
	// limitSteps rounds a limit outwards to six decimals, because its last digits differ between processors.
	limitSteps = 1_000_000
	// nearlyNormal is the size of both parameters from which a beta distribution is taken to be normal. The
	// incomplete beta function converges too slowly for much larger ones.
	nearlyNormal = 1e4
	// mostFillBatches is lower than mostBatches, because every product has batches of its own.
	mostFillBatches = 128
)

// FloorCheck says what a run shows about the floors on fill rates. It lists products by index. A product whose demand
// is always 0 has no floor.
type FloorCheck struct {
	Floors int // the number of products that have one
	// Refuted lists the products whose fill rate is below their floor, with 95% confidence for all of them together.
	Refuted []int
	// TooFewOrders lists the other products whose floor the run could not have confirmed, even with no late unit.
	TooFewOrders []int
}

// fillRecord collects the evidence on one product's fill rate.
type fillRecord struct {
	batches // of the units in time, out of the units ordered
	// A block is so many consecutive periods that one shortage can make all of its orders late.
	block, largestBlock int64
	largestOrder        int64 // the most units in one period
}

// addPeriod records a period's orders.
func (f *fillRecord) addPeriod(inTime, ordered int64, startsBlock bool) {
	f.add(tally{earned: float64(inTime), full: float64(ordered)}, 1)
	if startsBlock {
		f.block = 0
	}
	f.block += ordered
	f.largestBlock = max(f.largestBlock, f.block)
	f.largestOrder = max(f.largestOrder, ordered)
}

func (f *fillRecord) addRound(round *fillRecord) {
	f.batches.addRound(&round.batches)
	f.largestBlock = max(f.largestBlock, round.largestBlock)
	f.largestOrder = max(f.largestOrder, round.largestOrder)
}

// fillEstimate is what a run says about a fill rate or the service level. It has no batches if the run is too
// short for an interval.
type fillEstimate struct {
	rate, standardError float64
	batches             int
	blockShare          float64 // w in the formulas above
}

// estimateShare estimates earned / full. Lumpy demand can have much of its volume in orders so rare that the run has
// met none of them, and unseen is the mean of those a period.
func (b *batches) estimateShare(largestBlock, unseen float64) fillEstimate {
	total := b.total()
	rate := min(total.earned/total.full, 1)
	if total.full == 0 || len(b.complete) < fewestBatches {
		return fillEstimate{rate: rate}
	}
	return fillEstimate{
		rate:          rate,
		standardError: b.standardError(rate) * float64(b.periods) / total.full,
		batches:       len(b.complete),
		blockShare:    max(largestBlock, float64(b.periods)*unseen) / total.full,
	}
}

// meanInOrdersAbove is the mean demand of a period, counting only demands above a size. That is
// size × P(demand > size) plus the sum of P(demand > k) from k = size on. The sum is taken in ever longer steps, which
// errs on the high side.
func meanInOrdersAbove(demand *model.Demand, size int64) float64 {
	const negligible = 1e-15 // a probability that rounding errors can account for
	atMost := dist.CDF(demand)
	mean := float64(float64(size) * (1 - atMost(size)))
	for k := size; k < model.MaxDemand; {
		above := 1 - atMost(k)
		if above < negligible {
			break
		}
		step := 1 + (k-size)/4
		mean += float64(float64(step) * above)
		k += step
	}
	return mean
}

func (e fillEstimate) known() bool { return e.batches > 0 }

func (e fillEstimate) interval() Estimate {
	if !e.known() {
		return Estimate{Mean: e.rate, Low: math.NaN(), High: math.NaN()}
	}
	return Estimate{Mean: e.rate, Low: e.lowerLimit(significance / 2), High: e.upperLimit(significance / 2)}
}

// upperLimit returns a figure that the true fill rate exceeds with at most the given chance.
func (e fillEstimate) upperLimit(chance float64) float64 {
	e.rate = 1 - e.rate
	return math.Round((1-e.lowerLimit(chance))*limitSteps) / limitSteps
}

// lowerLimit returns a figure that the true fill rate is below with at most the given chance.
func (e fillEstimate) lowerLimit(chance float64) float64 {
	if e.rate <= 0 {
		return 0
	}
	// The variance is itself an estimate, so it is widened as Student's t widens the normal distribution.
	deviation := e.standardError * studentQuantile(1-chance, e.batches-1) / dist.NormalQuantile(1-chance)
	w := e.blockShare
	mean := e.rate / (1 + w)
	variance := (deviation*deviation + w*w*mean*mean*(1+w)) / ((1 + w) * (1 + w))
	a, b := mean*mean*(1-mean)/variance, mean*(1-mean)*(1-mean)/variance
	atMost := func(x float64) float64 {
		if min(a, b) >= nearlyNormal {
			return dist.Phi((x - mean) / math.Sqrt(variance))
		}
		return mathext.RegIncBeta(a, b, x)
	}
	steps := sort.Search(limitSteps, func(k int) bool { return atMost(float64(k+1)/limitSteps) > chance })
	return float64(steps) / limitSteps
}

// checkFloors tests every floor. By Bonferroni's inequality, each may take an equal share of the significance.
func checkFloors(system *model.System, estimates []fillEstimate) *FloorCheck {
	if !system.HasFloors() {
		return nil
	}
	var products []int
	for j := range system.Products {
		owner, _ := option.Owner(system, j)
		if system.Products[j].MinFillRate > 0 && dist.CDF(&system.Products[owner].Demand)(0) < 1 {
			products = append(products, j)
		}
	}
	check := &FloorCheck{Floors: len(products)}
	for _, j := range products {
		floor, seen := system.Products[j].MinFillRate, estimates[j]
		flawless := fillEstimate{rate: 1, batches: seen.batches, blockShare: seen.blockShare}
		switch {
		case !seen.known():
			check.TooFewOrders = append(check.TooFewOrders, j)
		case floor == 1 && seen.rate < 1, seen.upperLimit(significance/float64(len(products))) < floor:
			check.Refuted = append(check.Refuted, j)
		case flawless.interval().Low < floor:
			check.TooFewOrders = append(check.TooFewOrders, j)
		}
	}
	return check
}
