package search

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

const (
	// quickNodes is the effort with which a scenario is first allocated. It proves nearly all of them.
	quickNodes = 50
	// effortGrowth multiplies the effort each time that it was too little to decide.
	effortGrowth = 8
	// allocationsPerProgram is about how many scenarios are allocated in the time that one takes in a cut.
	allocationsPerProgram = 3
)

// incumbent is the best stocks so far that meet the goal.
type incumbent struct {
	stock  []int64
	score  float64
	reward float64
	nodes  int // the effort that its allocations took
}

func noIncumbent() incumbent { return incumbent{score: math.Inf(-1)} }

// betterIncumbent returns the stocks as the incumbent if they meet the goal with a better score, and otherwise best.
func (s *search) betterIncumbent(best incumbent, stock []int64, reward float64, nodes int) incumbent {
	score := s.score(stock, reward)
	if score < s.above(best.score) || reward < s.leastReward || !s.affords(stock) {
		return best
	}
	return incumbent{stock: slices.Clone(stock), score: score, reward: reward, nodes: nodes}
}

// rewardRange is the total reward of some stocks: what their allocations reached, and what may be possible.
type rewardRange struct{ reached, bound float64 }

// straddles reports whether it is still open if the stocks earn a reward.
func (r rewardRange) straddles(reward float64) bool { return r.reached < reward && r.bound >= reward }

// allocateBlock allocates a block's scenarios in whole numbers, and shows each to observe, if that is set.
func (s *search) allocateBlock(
	stock []int64, block int, effort knapsack.Effort, observe func(scenario int, a alloc.Allocation),
) rewardRange {
	w := s.workspaces.Get()
	defer s.workspaces.Put(w)
	var reached, bound arith.Sum
	for k := s.blocks[block]; k < s.blocks[block+1]; k++ {
		a := w.allocator.Allocate(stock, s.scenarios.At(k), k, s.full[k], effort)
		reached.Add(a.Reward)
		bound.Add(a.Bound)
		if observe != nil {
			observe(k, a)
		}
	}
	return rewardRange{reached: reached.Value(), bound: bound.Value()}
}

func (s *search) quickReward(stock []int64) rewardRange {
	return s.sampleReward(stock, quickNodes, nil, 0)
}

// sampleReward allocates the whole sample. If it is given a bound on each block's reward, it gives up once the total
// cannot reach wanted, and returns a bound that is below that.
func (s *search) sampleReward(stock []int64, nodes int, blockBounds []float64, wanted float64) (total rewardRange) {
	var parts [mostBlocks]rewardRange
	savings := s.savings(stock)
	total = rewardRange{reached: savings, bound: savings}
	effort := knapsack.Effort{Nodes: nodes, Stop: s.stopped}
	waveSize, remaining := s.blockCount(), 0.0
	if blockBounds != nil {
		waveSize = s.waveSize()
		for _, bound := range blockBounds {
			remaining += bound
		}
	}
	for first := 0; first < s.blockCount(); first += waveSize {
		if blockBounds != nil && total.bound+remaining < wanted {
			return rewardRange{bound: total.bound + remaining}
		}
		count := min(waveSize, s.blockCount()-first)
		s.each(count, s.blockSize()/allocationsPerProgram, func(k int) {
			parts[k] = s.allocateBlock(stock, first+k, effort, nil)
		})
		for k, part := range parts[:count] {
			total.reached += part.reached
			total.bound += part.bound
			if blockBounds != nil {
				remaining -= blockBounds[first+k]
			}
		}
	}
	return total
}

// decideReward raises the effort for as long as unfinished scenarios leave it open whether the stocks earn what is
// wanted. It returns the last effort too.
func (s *search) decideReward(stock []int64, reward rewardRange, wanted float64) (rewardRange, int) {
	nodes := quickNodes
	for reward.straddles(wanted) && nodes < s.mostScenarioNodes && !s.stopped() {
		nodes *= effortGrowth
		reward = s.sampleReward(stock, nodes, nil, 0)
	}
	return reward, nodes
}

// trim lowers each stock to what its allocations use, so that nothing is bought for a product that is given up. It
// also returns the tally of those allocations.
func (s *search) trim(best incumbent) ([]int64, *alloc.Tally) {
	used := make([][]int64, s.blockCount())
	tallies := make([]*alloc.Tally, s.blockCount())
	s.each(s.blockCount(), s.blockSize()/allocationsPerProgram, func(b int) {
		used[b] = s.merged.System.MinimumStocks()
		tallies[b] = alloc.NewTally(len(s.merged.System.Products))
		s.allocateBlock(best.stock, b, knapsack.Effort{Nodes: best.nodes}, func(k int, a alloc.Allocation) {
			scenario := s.scenarios.At(k)
			tallies[b].Add(s.layout.Tiers, scenario, s.full[k], a)
			s.raiseToUse(used[b], scenario, a)
		})
	})
	for b := 1; b < len(used); b++ {
		tallies[0].Merge(tallies[b])
		for i, units := range used[b] {
			used[0][i] = max(used[0][i], units)
		}
	}
	return used[0], tallies[0]
}

// raiseToUse raises stocks to what an allocation needs.
func (p *problem) raiseToUse(stock []int64, scenario recourse.Scenario, a alloc.Allocation) {
	for r, row := range p.layout.Rows {
		units := scenario.Need[r]
		if a.Units != nil {
			units = 0
			for _, term := range row.Terms {
				units += term.Quantity * int64(a.Units[term.Tier])
			}
		}
		if units > 0 {
			stock[row.Component] = max(stock[row.Component], scenario.Ahead[r]+units)
		}
	}
}
