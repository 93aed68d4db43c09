package formulation

// Where the goal counts waits, a program has a tier for every wait that its sample allows. The costs and the value on
// the shelves are then linear (goal/rates.go). Their constant is what they would be with no stocks if every unit missed
// every deadline, each stock adds its rate, and each column x takes off what its units would have added by waiting.

import (
	"slices"

	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// waiting holds what a program's waits add to the outcome, in total over the sample.
type waiting struct {
	rates *goal.Rates
	// missing is what one unit adds by missing a tier.
	missing []goal.Outcome
	// constant is the total if every column were 0, and saved what one unit of some columns takes off.
	constant goal.Outcome
	saved    []saving
}

type saving struct {
	column int
	goal.Outcome
}

// withEveryWait returns a system to lay out, whose rewards run through all waits if the goal counts those.
func withEveryWait(system *model.System, sample *scenario.Sample) *model.System {
	if !goal.Of(system).CountsWaits() {
		return system
	}
	return recourse.WaitingAsRewards(system, goal.RatesOf(system, nil), recourse.NewLedger(system).LongestWaits(sample))
}

// countWaits prepares the builder's waiting, if the goal counts it.
func (b *builder) countWaits(sample *scenario.Sample) {
	if !b.goal.CountsWaits() {
		return
	}
	b.waiting = &waiting{rates: goal.RatesOf(b.system, recourse.Means(b.system, sample))}
	b.tiers = slices.Clone(b.tiers)
	for l := range b.tiers {
		tier := &b.tiers[l]
		missing := b.waiting.rates.Missing(b.system, tier.Product, tier.Deadline)
		tier.Gain, tier.Last = -missing.Reward, tier.Deadline == len(b.system.Products[tier.Product].Rewards)-1
		missing.Reward = 0
		b.waiting.missing = append(b.waiting.missing, missing)
	}
}

// order counts units that may miss a tier. A nil waiting counts nothing.
func (w *waiting) order(tier int, units float64) {
	if w != nil {
		w.constant = w.constant.Plus(units, w.missing[tier])
	}
}

// save notes that one unit of a column puts some units into the tiers from the first up to the last.
func (w *waiting) save(column int, units float64, first, last int) {
	if w == nil {
		return
	}
	s := saving{column: column}
	for _, missing := range w.missing[first : last+1] {
		s.Outcome = s.Plus(units, missing)
	}
	w.saved = append(w.saved, s)
}

// addWaiting adds a figure's terms for the waits to a sum, as means over some number of scenarios.
func (b *builder) addWaiting(to *sum, figure func(goal.Outcome) float64, divisor float64) {
	w := b.waiting
	if w == nil {
		return
	}
	base := w.rates.Base
	base.Spend = 0
	to.constant += figure(base.Plus(1/float64(b.sampleSize), w.constant))
	for _, s := range w.saved {
		to.add(s.column, -figure(s.Outcome)/divisor)
	}
}
