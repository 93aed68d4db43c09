package recourse

// A tier ends where a reward falls, so the tiers say nothing of how long a unit waits within its window or past it.
// Costs and the value on the shelves need that.
//
// A sample that holds each unit once for every wait is too large where lead times are long. So a thinned sample divides
// the waits into stretches, and one wait of each stretch stands for all of it, each in its turn. That leaves the means
// as they are. The window is two stretches, and those after it double in length, since long waits are rare.

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/vector"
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
		source.Fill(index, today)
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
	// claimed is, by component and wait, the units that are claimed before a followed unit, as far as they have been
	// needed in this scenario. listed holds the components that have any.
	claimed [][]int64
	listed  []int
	// atOnce is the same for a wait of 0, in all lanes. It is worked out when a block first needs it.
	atOnce        []vector.Floats
	highestAtOnce []float64
	// first is the index of the block's first scenario if its sample is thinned, and otherwise -1.
	first int
}

// NewWaits returns room for one block.
func (s *Structure) NewWaits() *Waits {
	return &Waits{Follower: s.NewFollower(), claimed: make([][]int64, len(s.System.Components))}
}

// EachBlock is [Follower.EachBlock]. The other methods then need [Waits.Choose].
func (w *Waits) EachBlock(sample *scenario.Sample, first, end int, visit func(start int)) error {
	return w.Follower.EachBlock(sample, first, end, func(start int) {
		w.first, w.highestAtOnce = -1, w.highestAtOnce[:0]
		if (*draw.Sample)(sample).IsThinned() {
			w.first = start
		}
		visit(start)
	})
}

// Choose makes one of the present block's scenarios the present one.
func (w *Waits) Choose(lane int) {
	for _, i := range w.listed {
		w.claimed[i] = w.claimed[i][:0]
	}
	w.listed = w.listed[:0]
	w.Follower.Choose(lane)
}

// MayWait marks the followed units of a product that may have to wait under some stocks. The others need not.
func (w *Waits) MayWait(stock []int64, product int) (waiting vector.Mask) {
	u := &w.followed[product]
	if w.structure.families.of(product) != nil {
		return u.lanes
	}
	if len(w.highestAtOnce) == 0 {
		w.countAtOnce()
	}
	for _, use := range w.structure.System.Products[product].BOM {
		quantity, limit := float64(use.Quantity), float64(stock[use.Component])
		if w.highestAtOnce[use.Component]+float64(quantity*u.highestOwn) > limit {
			waiting |= vector.Above(&w.atOnce[use.Component], quantity, &u.own, limit)
		}
	}
	return waiting & u.lanes
}

func (w *Waits) countAtOnce() {
	if w.atOnce == nil {
		w.atOnce = make([]vector.Floats, len(w.claimed))
	}
	var earlier vector.Floats
	for i := range w.atOnce {
		w.earlierInAll(&earlier, i)
		w.claims.aheadInAll(&w.atOnce[i], i, 0)
		w.highestAtOnce = append(w.highestAtOnce, vector.AddScaled(&w.atOnce[i], &w.atOnce[i], 1, &earlier))
	}
}

// Stretch returns the wait that stands for a product's stretch which starts at some wait, and the stretch's length.
func (w *Waits) Stretch(product, first int) (wait, length int) {
	switch window := len(w.structure.System.Products[product].Rewards) - 1; {
	case w.first < 0:
		return first, 1
	case first < window:
		length = min((window+1)/2, window-first)
	default:
		length = max(first-window, 1)
	}
	return first + (w.first+w.lane+product)%length, length
}

// Periods divides a unit's wait into the periods within its window and those past it, as the sample counts them.
func (w *Waits) Periods(product, waited int) (within, overdue int) {
	window := len(w.structure.System.Products[product].Rewards) - 1
	if w.first < 0 {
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
	before := w.claimed[component]
	if len(before) == 0 {
		w.listed = append(w.listed, component)
	}
	if len(before) > 0 && before[0] <= level {
		return nil
	}
	for len(before) == 0 || before[len(before)-1] > level {
		before = append(before, -w.Left(component, 0, len(before)))
	}
	w.claimed[component] = before
	waits, _ := slices.BinarySearchFunc(before, level, func(units, level int64) int {
		if units > level {
			return -1
		}
		return 1
	})
	return before[:waits]
}
