package recourse

// A tier ends where a reward falls, so the tiers say nothing of how long a unit waits within its window or past it.
// Costs and the value on the shelves need that.

import (
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Means is each product's mean demand: the model's, unless the sample is from a file, which may hold any demand.
func Means(system *model.System, sample *scenario.Sample) []float64 {
	source := (*draw.Sample)(sample)
	if !source.IsStored() {
		return dist.Means(system)
	}
	today, totals := make([]int64, option.Stated(system)), make([]int64, option.Stated(system))
	for index := range sample.Len() {
		source.Fill(index, today, nil)
		for j, units := range today {
			totals[j] += units
		}
	}
	means := make([]float64, len(system.Products))
	for j := range means {
		owner, share := option.Owner(system, j)
		means[j] = share * float64(totals[owner]) / float64(sample.Len())
	}
	return means
}

// LongestWaits returns, by product, the last wait after which one of its parts may be short in a sample.
func (l *Ledger) LongestWaits(sample *scenario.Sample) []int {
	supply := l.supply.NewSupply()
	leadTimes := slices.Clone(supply.LeadTimes)
	for index := 0; index < sample.Len() && !l.supply.IsFixed(); index++ {
		(*draw.Sample)(sample).FillSupply(index, supply)
		for i, periods := range supply.LeadTimes {
			leadTimes[i] = max(leadTimes[i], periods)
		}
	}
	waits := make([]int, len(l.system.Products))
	for j := range waits {
		for _, i := range l.MayTake(j) {
			waits[j] = max(waits[j], leadTimes[i]+max(l.system.Components[i].ReviewPeriod, 1)-1)
		}
	}
	return waits
}

// WaitingAsRewards returns a system whose rewards run up to the longest waits. Each is what the objective gains by a
// unit with that wait, against one that waits longer than any can. So the most reward is the best allocation.
func WaitingAsRewards(system *model.System, rates *goal.Rates, longestWaits []int) *model.System {
	objective, other := goal.Of(system).Objective, goal.Stated(system)
	other.Products = slices.Clone(system.Products)
	for j, longest := range longestWaits {
		rewards, sum := make([]float64, max(longest+1, len(system.Products[j].Rewards))), 0.0
		for wait := range slices.Backward(rewards) {
			missed := rates.Missing(system, j, wait)
			if wait > longest {
				missed = goal.Outcome{Reward: missed.Reward}
			}
			sum -= objective.Gain(missed)
			rewards[wait] = sum
		}
		other.Products[j].Rewards = rewards
	}
	return other
}

// Waits follows units through all their waits. It is not safe for concurrent use.
type Waits struct {
	*Follower
	// before is [Follower.Before] by component and wait, as far as it has been needed in this scenario.
	before [][]int64
}

// NewWaits returns room for one scenario.
func (s *Structure) NewWaits() *Waits {
	return &Waits{Follower: s.NewFollower(), before: make([][]int64, len(s.System.Components))}
}

// Draw makes a scenario of a sample that covers the system the present one.
func (w *Waits) Draw(sample *scenario.Sample, index int) error {
	for i := range w.before {
		w.before[i] = w.before[i][:0]
	}
	return w.Follower.Draw(sample, index)
}

// Short lists the units that are claimed ahead of a followed unit after each wait for which that is more than some
// level. They never rise. A stock lacks a line of [Follower.BOM] for as long as they pass the stock less that line.
func (w *Waits) Short(component int, level int64) []int64 {
	before := w.before[component]
	if len(before) > 0 && before[0] <= level {
		return nil
	}
	for len(before) == 0 || before[len(before)-1] > level {
		before = append(before, -w.Left(component, 0, len(before)))
	}
	w.before[component] = before
	waits, _ := slices.BinarySearchFunc(before, level, func(units, level int64) int {
		if units > level {
			return -1
		}
		return 1
	})
	return before[:waits]
}
