package recourse

// A tier ends where a reward falls, so the tiers say nothing of how long a unit waits within its window or past it.
// Costs and the value on the shelves need that.
//
// A sample that holds each unit once for every wait is too large where lead times are long. So a thinned sample divides
// the waits into stretches, and one wait of each stretch stands for all of it, each in its turn. That leaves the means
// as they are. The window is two stretches, and those after it double in length, since long waits are rare.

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
	// turn is the scenario's index if its sample is thinned, and otherwise -1.
	turn int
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
	w.turn = -1
	if (*draw.Sample)(sample).IsThinned() {
		w.turn = index
	}
	return w.Follower.Draw(sample, index)
}

// Stretch returns the wait that stands for a product's stretch which starts at some wait, and the stretch's length.
func (w *Waits) Stretch(product, first int) (wait, length int) {
	switch window := len(w.structure.System.Products[product].Rewards) - 1; {
	case w.turn < 0:
		return first, 1
	case first < window:
		length = min((window+1)/2, window-first)
	default:
		length = max(first-window, 1)
	}
	return first + (w.turn+product)%length, length
}

// Periods divides a unit's wait into the periods within its window and those past it, as the sample counts them.
func (w *Waits) Periods(product, waited int) (within, overdue int) {
	window := len(w.structure.System.Products[product].Rewards) - 1
	if w.turn < 0 {
		return min(waited, window), max(waited-window, 0)
	}
	total := 0
	for wait, length := w.Stretch(product, 0); wait < waited; wait, length = w.Stretch(product, total) {
		total += length
	}
	return min(total, window), max(total-window, 0)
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
