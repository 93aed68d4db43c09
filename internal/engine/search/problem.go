package search

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

const (
	// A sample of n scenarios is cut into blocksPerRoot × √n blocks, each with a cut of its own. More blocks converge
	// in fewer passes, but each costs a line search and memory in every open node, hence mostBlocks.
	blocksPerRoot = 0.8
	mostBlocks    = 64
	// wavesPerPass is how often a pass updates the convex combination. The blocks of one wave run side by side.
	wavesPerPass = 8
	// leastParallelWork is the size of a task, in rows and tiers, that repays waking a thread.
	leastParallelWork = 1000
)

// problem is what a search reads and never changes. Stocks are those of the merged system, and rewards are totals
// over the sample, not means.
type problem struct {
	merged    *twins.Merged
	layout    *alloc.Layout
	scenarios *recourse.Scenarios

	cost        []float64
	costGrain   float64
	rewardGrain float64
	limits      []ceiling
	// rates and prices are nil, unless the objective charges for waiting (objective_net.go).
	rates  *goal.Rates
	prices []float64
	// stakes is what steers the branching in place of the cost, which may be 0 for a component that a limit holds.
	stakes []float64
	root   box
	// leastClaim is, for each component, the least that earlier orders claim in any scenario. A stock up to that
	// serves nothing.
	leastClaim []int64

	full      []float64 // by scenario: the reward if every order is filled
	totalFull float64
	// largestNeed is, by scenario and row, the most that one product needs. A stream has no time for that, and
	// has each scenario's largestOrder and each row's largestQuantity instead.
	largestNeed, largestOrder, largestQuantity []int64
	// blocks holds the first scenario of each block, and then the number of scenarios.
	blocks []int

	pool       *parallel.Pool
	workspaces parallel.Spares[*workspace]
	// solved counts the scenarios' linear programs, and the allocations that take as long.
	solved atomic.Int64
}

// box is a range of stocks for each component, ends included.
type box struct{ lo, hi []int64 }

func (b box) clone() box {
	count := len(b.lo)
	both := make([]int64, 2*count)
	copy(both, b.lo)
	copy(both[count:], b.hi)
	return box{lo: both[:count:count], hi: both[count:]}
}

func newProblem(
	ctx context.Context, merged *twins.Merged, sample *scenario.Sample, pool *parallel.Pool,
) (*problem, error) {
	system, objective := merged.System, goal.Of(merged.System).Objective
	var rates *goal.Rates
	if objective.ChargesWaiting() {
		rates = merged.Rates(recourse.Means(system, sample))
		system = recourse.WaitingAsRewards(system, rates, recourse.NewLedger(system).LongestWaits(sample))
	}
	structure, err := recourse.New(system)
	if err != nil {
		return nil, err
	}
	scenarios, err := structure.Load(ctx, sample, pool)
	if err != nil {
		return nil, err
	}
	p := &problem{merged: merged, layout: alloc.NewLayout(structure), scenarios: scenarios, pool: pool}
	p.rates, p.rewardGrain = rates, p.layout.Grain
	if (*draw.Sample)(sample).Design() != draw.Plain {
		// Weighted rewards are no multiples of anything, though each scenario's allocation still is.
		p.rewardGrain = 0
	}
	p.workspaces.New = func() *workspace { return newWorkspace(p) }
	p.root = box{lo: merged.System.MinimumStocks(), hi: scenarios.UsefulStocks()}
	p.limits = p.newLimits()
	for i, c := range merged.System.Components {
		p.cost = append(p.cost, c.Cost)
		if rates != nil {
			p.prices = append(p.prices, -objective.Gain(rates.Stock[i])*float64(scenarios.Len()))
		}
		p.leastClaim = append(p.leastClaim, p.root.hi[i])
		if p.isFree(i) {
			p.root.lo[i] = p.root.hi[i]
		}
	}
	p.costGrain, p.stakes = arith.Grain(p.cost), p.newStakes()
	p.summariseScenarios()
	count := scenarios.Len()
	blocks := min(max(int(math.Sqrt(float64(count))*blocksPerRoot), 1), mostBlocks, count)
	for b := range blocks + 1 {
		p.blocks = append(p.blocks, b*count/blocks)
	}
	return p, nil
}

func (p *problem) summariseScenarios() {
	rows := p.layout.Rows
	p.full = make([]float64, p.scenarios.Len())
	p.largestNeed = make([]int64, p.scenarios.Len()*len(rows))
	for s := range p.full {
		scenario := p.scenarios.At(s)
		p.full[s] = p.layout.FullReward(scenario)
		for r := range rows {
			largest := int64(0)
			for _, term := range rows[r].Terms {
				largest = max(largest, term.Quantity*scenario.Demand[term.Tier])
			}
			p.largestNeed[s*len(rows)+r] = largest
			if largest > 0 && scenario.Ahead[r]+scenario.Need[r] > 0 {
				i := rows[r].Component
				p.leastClaim[i] = min(p.leastClaim[i], max(scenario.Ahead[r], 0))
			}
		}
	}
	p.totalFull = p.fullBetween(0, len(p.full))
}

func (p *problem) fullBetween(first, end int) float64 {
	var total arith.Sum
	for _, full := range p.full[first:end] {
		total.Add(full)
	}
	return total.Value()
}

// totalNoise is the rounding error allowed for in a total reward.
func (p *problem) totalNoise() float64 { return arith.Noise(p.totalFull + p.savings(p.root.lo)) }

func (p *problem) spend(stock []int64) float64 {
	spend := 0.0
	for i, units := range stock {
		spend += float64(p.cost[i] * float64(units))
	}
	return spend
}

// affords asks the original system, whose sums round differently and have the last word.
func (p *problem) affords(stock []int64) bool {
	return p.merged.Original.Affords(p.merged.Expand(stock))
}

func (p *problem) blockCount() int { return len(p.blocks) - 1 }

// blockSize is about the number of scenarios in each block.
func (p *problem) blockSize() int { return p.blocks[1] }

// waveSize is how many blocks are worked on side by side.
func (p *problem) waveSize() int { return max(1, p.blockCount()/wavesPerPass) }

// passes is how often the work so far has gone through the sample.
func (p *problem) passes() int { return int(p.solved.Load()) / p.scenarios.Len() }

// each runs tasks, on the pool if each takes as long as the linear programs of enough scenarios.
func (p *problem) each(count, scenariosEach int, task func(int)) {
	p.solved.Add(int64(count * scenariosEach))
	p.spread(count, scenariosEach, task)
}

// spread is each for tasks that count their own work.
func (p *problem) spread(count, scenariosEach int, task func(int)) {
	if scenariosEach*(len(p.layout.Rows)+len(p.layout.Tiers)) >= leastParallelWork {
		p.pool.For(count, task)
		return
	}
	for k := range count {
		task(k)
	}
}
