package stages

// The descent ends with fractions of units, and with demand spread evenly. So its stocks are rounded, and then tuned on
// exact runs until a test would probably confirm them. Where a product falls short, the stocks below it rise as they
// would if its price did.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
)

const (
	// mostTunings limits the runs before one test.
	mostTunings = 7
	// tailSpreads is about by how many spreads a stock must rise to be short e times less often.
	tailSpreads = 0.6
)

// tuner tunes the stocks of one descent.
type tuner struct {
	*Solver
	sample *draw.Sample
	// wanted holds the stocks before rounding.
	wanted []float64
	// known is the latest estimate, and knownStock the stocks that it is of.
	known      *estimate
	knownStock []float64
	// search is nil for a network that is too large for it, or whose units are too small to matter.
	search *search
}

func (s *Solver) newTuner(ctx context.Context) *tuner {
	tn := &tuner{Solver: s, wanted: slices.Clone(s.found.stock)}
	share := tuningShare
	if tn.search = s.newSearch(); tn.search != nil {
		share = anchorShare
	}
	tn.sample = s.sample("tuning", s.periodsFor(share))
	tn.measure(ctx, tn.rounded())
	return tn
}

func (tn *tuner) measure(ctx context.Context, stock []float64) {
	if tn.known == nil || !slices.Equal(stock, tn.knownStock) {
		const timeShare = 0.12
		tn.learn(tn.run(ctx, timeShare, tn.sample, stock, tn.readsFinishedStocks()), stock)
	}
}

func (tn *tuner) learn(e *estimate, stock []float64) { tn.known, tn.knownStock = e, stock }

// rounded returns whole stocks near the wanted ones, within the limits if the minimum stocks are.
func (tn *tuner) rounded() []float64 {
	stock := make([]float64, len(tn.wanted))
	for k, wanted := range tn.wanted {
		s := &tn.stages[k]
		stock[k] = s.clamp(float64(s.grain) * math.Round(wanted/float64(s.grain)))
	}
	for l, uses := range tn.uses {
		users := slices.DeleteFunc(slices.Clone(tn.free), func(k int) bool { return uses[k] == 0 })
		// Those that were rounded up most go down first.
		slices.SortStableFunc(users, func(a, b int) int {
			return cmp.Compare((tn.wanted[a]-stock[a])/tn.stages[a].spread, (tn.wanted[b]-stock[b])/tn.stages[b].spread)
		})
		over := tn.used(l, stock) - float64(tn.aims.limits[l]*(1+roundingShare))
		for share := 0.01; over > 0 && len(users) > 0; share *= 2 {
			for _, k := range users {
				cut := math.Ceil(min(over/uses[k], float64(share*tn.stages[k].spread), stock[k]-tn.stages[k].least()))
				if over > 0 {
					stock[k], over = stock[k]-cut, over-float64(cut*uses[k])
				}
			}
			users = slices.DeleteFunc(users, func(k int) bool { return stock[k] == tn.stages[k].least() })
		}
	}
	return stock
}

// tune returns stocks for a test, with the verdict that is expected. The earlier verdict may be nil.
func (tn *tuner) tune(ctx context.Context, t test, earlier *verdict) *verdict {
	if tn.search != nil {
		if v := tn.tuneBySearch(ctx, t); v.isKept() {
			return v
		}
	}
	if earlier != nil {
		// The test has set the finished stocks, and they stay.
		for k, stock := range earlier.stock {
			if stock != tn.knownStock[k] {
				tn.wanted[k] = stock
			}
		}
	}
	for round := 0; ; round++ {
		v := tn.judge(tn.known, tn.knownStock, t, earlier)
		if earlier != nil && round == 0 {
			v = tn.judgeAgain(t, earlier)
		}
		hasRoom := round == 0 && earlier == nil && tn.wantsWholeBudget()
		if v.isKept() && !hasRoom || round == mostTunings {
			return v
		}
		if v.overBudget > 0 || hasRoom {
			tn.fitBudget(v, round)
		}
		tn.raise(v, round)
		tn.measure(ctx, tn.rounded())
	}
}

// judgeAgain says how far the promises that a test has not confirmed are from passing the next.
func (tn *tuner) judgeAgain(t test, earlier *verdict) *verdict {
	atTest := *earlier
	atTest.stock = tn.knownStock
	v := tn.judge(tn.known, tn.knownStock, t, &atTest)
	for k := range v.stock {
		v.stock[k] = max(v.stock[k], earlier.stock[k])
	}
	return v
}

// isClose reports whether stocks that may well fail are still worth a test, since the caution is all that they lack.
func (tn *tuner) isClose(v *verdict) bool {
	t := tn.nextTest()
	t.caution = 0
	return tn.judge(tn.known, tn.knownStock, t, nil).isKept() && !v.overLimit
}

func (s *Solver) wantsWholeBudget() bool {
	return s.goal.Objective == goal.MaxReward || s.goal.Objective == goal.MaxFillRate
}

// spareShare is the share of the periods in which a stage has stock that is not reserved.
func (e *estimate) spareShare(k int) float64 { return e.total.spare[k] / float64(e.total.periods) }

// fitBudget moves all stocks by the same number of spreads, so that the value on the shelves comes to the budget.
func (tn *tuner) fitBudget(v *verdict, round int) {
	perSpread := 0.0
	for _, k := range tn.free {
		if tn.wanted[k] > tn.stages[k].least() {
			perSpread += float64(tn.stages[k].Cost * tn.stages[k].spread * max(tn.known.spareShare(k), emptyShare))
		}
	}
	if perSpread == 0 {
		return
	}
	// Each round that has not been enough goes further beyond what seems so.
	const mostRise = 0.1
	spreads := min(-v.overBudget/perSpread, mostRise)
	if spreads < 0 {
		spreads *= 1.1 * float64(int(1)<<round)
	}
	for _, k := range tn.free {
		if s := &tn.stages[k]; tn.wanted[k] > s.least() {
			tn.wanted[k] = s.clamp(tn.wanted[k] + float64(spreads*s.spread))
		}
	}
}

// raise lifts each stock by the mean excess of the products that it goes into, weighed by their prices. That may be too
// little for a small product among large ones, so later rounds go further, and in the end by the largest excess.
func (tn *tuner) raise(v *verdict, round int) {
	boost := max(float64(int(1)<<round)/2, 1)
	for _, k := range tn.free {
		s := &tn.stages[k]
		if tn.wanted[k] == 0 && round < mostTunings/2 {
			continue // A planner wants few places to keep stock.
		}
		var weighed, weights, largest float64
		for _, own := range tn.streams[s.stream].products {
			j := tn.streams[own.stream].product
			weight := float64(tn.found.prices[j] * tn.products[j].mean)
			weighed, weights, largest = weighed+float64(weight*v.excess[j]), weights+weight, max(largest, v.excess[j])
		}
		excess := largest
		if round < mostTunings/2 && weights > 0 {
			excess = weighed / weights
		}
		rise := float64(tailSpreads * boost * (excess + v.excess[tn.servicePrice()]) * s.spread)
		tn.wanted[k] = s.clamp(tn.wanted[k] + rise)
		if rise > 0 && len(tn.uses) > 0 {
			tn.wanted[k] = min(tn.wanted[k], tn.roomFor(tn.knownStock, k))
		}
	}
}
