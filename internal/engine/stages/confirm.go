package stages

// Stocks that were fitted to a run miss a promise about half the time. So they are tested on fresh demand, and a
// promise counts as kept only if the lower confidence limit of its share reaches it. The tests of one solve share a
// risk of 5% for each promise. No fill rate falls when a stock rises, so a promise that has been confirmed stays so.
//
// A finished item's stock is not tested, but read off the run: it is the least whose limit reaches the floor.

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
)

const (
	// The first test takes firstRisk, and each later one half of what is left.
	risk, firstRisk = 0.05, 0.035
	normal95        = 1.959964
	// testsInARow is how many tests the stocks of one descent may get.
	testsInARow = 3
)

// test describes a run that is to confirm stocks.
type test struct {
	periods int
	z       float64
	// caution is how many standard errors stocks should have in hand before they are put to the test.
	caution float64
}

// reach returns how many of its own standard errors a test should find between a figure and its bound, going by an
// estimate. The caution is against the errors of both. It also returns the length of the estimate over that of the
// test.
func (t test) reach(e *estimate) (z, ratio float64) {
	ratio = float64(e.periods) / float64(t.periods)
	return float64(t.z*e.z95()/normal95) + float64(t.caution*math.Sqrt(1+1/ratio)), ratio
}

// verdict is what a run says about some stocks.
type verdict struct {
	stock []float64
	// excess is by promise. It is the logarithm of the factor by which too much is late, or 0 if the promise is kept.
	excess []float64
	// overBudget is by how much the value on the shelves may pass its budget. It is negative if it does not.
	overBudget  float64
	overLimit   bool
	unconfirmed []int
}

func (v *verdict) isKept() bool {
	return v.overBudget <= 0 && !v.overLimit && slices.Max(v.excess) == 0
}

// levels lists the promises: each product's floor, and then the service target. It has 0 where there is none.
func (s *Solver) levels() []float64 {
	levels := make([]float64, len(s.products)+1)
	for j := range s.products {
		if s.products[j].mean > 0 {
			levels[j] = s.system.Products[j].MinFillRate
		}
	}
	if s.meanFull > 0 {
		levels[s.servicePrice()] = s.goal.Service
	}
	return levels
}

func (e *estimate) promised(promise int) score.Share {
	if promise == e.servicePrice() {
		return e.serviceLevel()
	}
	return e.fillRate(promise)
}

func (tn *tuner) nextTest() test {
	t := test{periods: tn.periodsFor(testShare), caution: 1}
	taken := firstRisk
	if tn.tests > 0 {
		taken = (risk - firstRisk) / float64(int(1)<<tn.tests)
	}
	switch {
	case tn.search != nil:
		// In a small network a failed test costs little time, and one unit more costs much.
		t.caution = 0.5 * float64(1+tn.tests)
	case tn.tests > 0:
		t.periods, t.caution = max(t.periods/2, fewestBatches), 1.5
	}
	t.z = -dist.NormalQuantile(taken)
	return t
}

// settle makes the stocks of the last descent whole, and tunes and tests them until they keep the promises.
func (s *Solver) settle(ctx context.Context) *verdict {
	tn := s.newTuner(ctx)
	var confirmed *verdict
	for range testsInARow {
		t := tn.nextTest()
		v := tn.tune(ctx, t, confirmed)
		if !s.goal.HasPromises() && s.goal.OnHandBudget == nil || !v.isKept() && !tn.isClose(v) {
			return v
		}
		const timeShare = 0.55
		sample := s.sample(fmt.Sprint("test ", s.tests), t.periods)
		s.tests++
		e := s.run(ctx, timeShare, sample, v.stock, s.readsFinishedStocks())
		t.caution, t.periods = 0, e.periods
		if confirmed = s.judge(e, v.stock, t, confirmed); confirmed.isKept() {
			break
		}
		tn.learn(e, v.stock)
	}
	return confirmed
}

// readsFinishedStocks reports whether the best stock of a finished item is simply the least that keeps its floor.
func (s *Solver) readsFinishedStocks() bool {
	return s.goal.Objective == goal.MinOnHand && s.aims.service() == 0 && s.goal.OnHandBudget == nil
}

// judge says what a test would make of stocks, if it showed what an estimate of them does. The earlier verdict may be
// nil. If the stocks are nowhere below its own, its promises that were kept still are.
func (s *Solver) judge(e *estimate, stock []float64, t test, earlier *verdict) *verdict {
	v := &verdict{stock: slices.Clone(stock), excess: make([]float64, len(s.products)+1)}
	covers := earlier != nil
	for k := 0; k < len(stock) && covers; k++ {
		covers = stock[k] >= earlier.stock[k]
	}
	z, ratio := t.reach(e)
	levels := s.levels()
	for _, promise := range append(slices.Clone(s.whole.products), s.servicePrice()) {
		level, isUnconfirmed := levels[promise], false
		switch {
		case level == 0:
		case covers && earlier.excess[promise] == 0:
			isUnconfirmed = slices.Contains(earlier.unconfirmed, promise)
		default:
			isUnconfirmed = s.judgePromise(e, v, promise, standard{level: level, z: z, ratio: ratio})
		}
		if isUnconfirmed && promise < len(s.products) {
			v.unconfirmed = append(v.unconfirmed, promise)
		}
	}
	slices.Sort(v.unconfirmed)
	v.overBudget = math.Inf(-1)
	if s.goal.OnHandBudget != nil {
		onHand := e.onHand()
		v.overBudget = onHand.Mean + float64(z*math.Sqrt(ratio)*onHand.Margin/e.z95()) - *s.goal.OnHandBudget
	}
	v.overLimit = s.overLimits(v.stock) > 0
	return v
}

// standard is what a share must show to confirm a promise.
type standard struct {
	level, z float64
	// ratio is the length of the run that has measured the share, over that of the test.
	ratio float64
}

// shortfall is by how much a share fails. If the test has too few orders to confirm the promise even with none late,
// then none may be late.
func (st standard) shortfall(share score.Share) (shortfall float64, tooFew bool) {
	if math.IsNaN(share.Mean) {
		return 0, true
	}
	share.Error, share.Resolution = share.Error*math.Sqrt(st.ratio), share.Resolution*st.ratio
	if share.Mean >= 1-arith.Noise(1) && share.Low(st.z) < st.level {
		return 0, true
	}
	return st.level - share.Low(st.z), false
}

// judgePromise sets a promise's excess, and perhaps its finished stock. It reports whether it has too few orders.
func (s *Solver) judgePromise(e *estimate, v *verdict, promise int, st standard) bool {
	if promise < len(s.products) && e.needs != nil && s.products[promise].finished >= 0 {
		k := s.products[promise].finished
		change, tooFew := e.leastChange(promise, st)
		grain := float64(s.stages[k].grain)
		stock := max(grain*math.Ceil((v.stock[k]+change)/grain), s.stages[k].least())
		if stock <= s.roomFor(v.stock, k) {
			v.stock[k] = stock
			return tooFew
		}
	}
	shortfall, tooFew := st.shortfall(e.promised(promise))
	if shortfall > 0 {
		v.excess[promise] = arith.Log(1+shortfall/(1-st.level)) + arith.Noise(1)
	}
	return tooFew
}

// leastChange returns the least change of a product's finished stock that meets a standard, or +Inf.
func (e *estimate) leastChange(j int, st standard) (change float64, tooFew bool) {
	reach, change, surplus := len(e.needs[j])/2, math.Inf(1), 0.0
	for entry := len(e.needs[j]) - 1; entry >= 0; entry-- {
		shortfall, isTooFew := st.shortfall(e.shareOf(j, &e.needs[j][entry]))
		lower := changeAt(entry - reach)
		if shortfall > 0 {
			if math.IsInf(change, 1) {
				return change, false
			}
			// High fill rates rise ever more slowly, so a straight line between two entries errs on the safe side.
			return math.Ceil(change - float64((change-lower)*surplus/(surplus+shortfall))), tooFew
		}
		change, surplus, tooFew = lower, -shortfall, isTooFew
	}
	if math.IsNaN(e.fillRate(j).Mean) {
		return 0, true
	}
	return change, tooFew
}

// overLimits is the sum of the shares by which stocks pass the limits.
func (s *Solver) overLimits(stock []float64) (over float64) {
	for l := range s.uses {
		if used, most := s.used(l, stock), s.aims.limits[l]; used > most+float64(roundingShare*most) {
			over += (used - most) / used
		}
	}
	return over
}

// roundingShare is less than what [model.System.Affords] forgives.
const roundingShare = 4e-15

func (s *Solver) used(limit int, stock []float64) float64 {
	var sum arith.Sum
	for k, use := range s.uses[limit] {
		sum.Add(float64(use * stock[k]))
	}
	return sum.Value()
}

// roomFor returns the most that one stock can be, with the others as they are.
func (s *Solver) roomFor(stock []float64, k int) float64 {
	most := s.stages[k].most()
	for l, uses := range s.uses {
		if uses[k] > 0 {
			most = min(most, stock[k]+max(math.Floor((s.aims.limits[l]-s.used(l, stock))/uses[k]), 0))
		}
	}
	return most
}
