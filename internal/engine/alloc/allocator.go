package alloc

import (
	"math/rand/v2"

	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// DefaultNodes is the branching that one scenario may take before its best allocation so far stands.
const DefaultNodes = 2000

// Allocator solves scenarios one after another. It is not safe for concurrent use.
type Allocator struct {
	layout *Layout
	solver *knapsack.Solver
	short  []bool // by matrix row

	// firstTiers holds each product's first tier, in the shuffled order of this round.
	firstTiers []int32
	round      int
	// position is that of the scenario whose ranks the solver has.
	position int
}

// NewAllocator returns an allocator for a layout.
func NewAllocator(layout *Layout) *Allocator {
	return &Allocator{
		layout:   layout,
		solver:   knapsack.NewSolver(&layout.Matrix, layout.Grain),
		short:    make([]bool, layout.Matrix.Rows()),
		round:    -1,
		position: -1,
	}
}

// Allocation is the outcome of one scenario. Its rewards are multiplied by the scenario's weight.
type Allocation struct {
	Reward float64
	Bound  float64 // above Reward if the effort ran out
	// Units is by tier, and valid until the next call. It is nil if every order is filled at once.
	Units []float64
}

// Allocate finds the best allocation for the scenario at a position of its sample, whose full reward is given.
func (a *Allocator) Allocate(
	stock []int64, scenario recourse.Scenario, position int, full float64, effort knapsack.Effort,
) Allocation {
	s := a.solver
	s.Watched = s.Watched[:0]
	for _, r := range scenario.Rows {
		available := max(stock[a.layout.Rows[r].Component]-scenario.Ahead[r], 0)
		if available >= scenario.Need[r] {
			continue
		}
		link := a.layout.Links[r]
		if link.Divisor > 1 {
			available /= link.Divisor
		}
		if !a.short[link.Row] {
			a.short[link.Row] = true
			s.Watched = append(s.Watched, link.Row)
			s.Capacity[link.Row] = float64(available)
		} else if float64(available) < s.Capacity[link.Row] {
			s.Capacity[link.Row] = float64(available)
		}
	}
	if len(s.Watched) == 0 {
		return Allocation{Reward: full, Bound: full}
	}
	for _, row := range s.Watched {
		a.short[row] = false
	}
	s.Watched = append(s.Watched, a.layout.Orderings...)
	for tier, units := range scenario.Demand {
		s.Upper[tier] = float64(units)
	}
	if position != a.position {
		a.rank(position)
	}
	units, reward, bound := s.Solve(effort)
	return Allocation{Reward: float64(reward * scenario.Weight), Bound: float64(bound * scenario.Weight), Units: units}
}

// rank decides which product wins a tie. The first place passes through all products in a round of scenarios. The
// order is shuffled for each round, since a fixed one would favour each product over the next nearly every time.
func (a *Allocator) rank(position int) {
	tiers := a.layout.Tiers
	products := len(a.layout.System.Products)
	round := position / products
	a.position = position
	if round != a.round {
		a.shuffle(round)
	}
	rank, at := int32(0), position%products
	for range products {
		for tier := a.firstTiers[at]; ; tier++ {
			a.solver.Rank[tier] = rank
			rank++
			if tiers[tier].Last {
				break
			}
		}
		at++
		if at == products {
			at = 0
		}
	}
}

// shuffle puts the products into the order of a round, by the Fisher-Yates method.
func (a *Allocator) shuffle(round int) {
	const stream = 0x9e3779b97f4a7c15 // any fixed number would do
	a.round = round
	a.firstTiers = a.firstTiers[:0]
	var random rand.PCG
	random.Seed(uint64(round), stream)
	tiers := a.layout.Tiers
	for tier := range tiers {
		if tier == 0 || tiers[tier-1].Last {
			last := len(a.firstTiers)
			a.firstTiers = append(a.firstTiers, int32(tier))
			other := (random.Uint64() >> 32) * uint64(last+1) >> 32
			a.firstTiers[last], a.firstTiers[other] = a.firstTiers[other], a.firstTiers[last]
		}
	}
}
