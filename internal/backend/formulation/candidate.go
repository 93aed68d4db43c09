package formulation

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// candidate is base stocks with what they earn. Under the optimal allocation it has one for every scenario.
type candidate struct {
	stock         []int64
	units         []int64 // by scenario and tier
	reward, bound float64 // over all scenarios
	// means holds the other figures, under first come, first served.
	means goal.Outcome
}

// stockOf and unitsOf give the starting values of columns. Without a candidate they are 0, and go unused.
func (p *candidate) stockOf(component int) int64 {
	if p == nil {
		return 0
	}
	return p.stock[component]
}

func (p *candidate) unitsOf(index int) int64 {
	if p == nil {
		return 0
	}
	return p.units[index]
}

// scorer finds candidates that meet the goal.
type scorer struct {
	*builder
	ctx       context.Context
	scenarios *recourse.Scenarios
	allocator *alloc.Allocator
	useful    []int64 // the largest stocks that can make a difference
}

func (b *builder) scorer(ctx context.Context, scenarios *recourse.Scenarios) *scorer {
	return &scorer{
		builder:   b,
		ctx:       ctx,
		scenarios: scenarios,
		allocator: alloc.NewAllocator(alloc.NewLayout(b.structure)),
		useful:    scenarios.UsefulStocks(),
	}
}

// allocate makes a candidate for the first scenarios. It stops early, with one that is of no use, if the context ends.
func (p *scorer) allocate(stock []int64, scenarios, nodes int) *candidate {
	made := &candidate{stock: slices.Clone(stock), units: make([]int64, 0, scenarios*len(p.structure.Tiers))}
	for i := range stock {
		made.stock[i] = min(max(stock[i], p.structure.System.Components[i].MinStock), p.useful[i])
	}
	var reward, bound arith.Sum
	for s := 0; s < scenarios && p.ctx.Err() == nil; s++ {
		scenario := p.scenarios.At(s)
		full := p.structure.FullReward(scenario)
		a := p.allocator.Allocate(made.stock, scenario, s, full, knapsack.Effort{Nodes: nodes})
		reward.Add(a.Reward)
		bound.Add(a.Bound)
		if a.Units == nil {
			made.units = append(made.units, scenario.Demand...)
		}
		for _, units := range a.Units {
			made.units = append(made.units, int64(units))
		}
	}
	made.reward, made.bound = reward.Value(), bound.Value()
	return made
}

// toMatch returns what it takes to do as well as a candidate, which may be nil.
func (b *builder) toMatch(known *candidate) goal.Outcome {
	if known == nil {
		return b.goal.ToMatch(nil, b.full)
	}
	return b.goal.ToMatch(new(b.outcome(known)), b.full)
}

// outcome is what a candidate earns and costs.
func (b *builder) outcome(made *candidate) goal.Outcome {
	outcome := made.means
	outcome.Reward, outcome.Spend = made.reward, b.system.Spend(b.expand(made.stock))
	return outcome
}

func (p *scorer) meetsGoal(made *candidate) bool {
	return goal.Met(p.system, p.expand(made.stock), made.reward, p.full)
}

// better returns the other candidate if it meets the goal and beats the best so far, which may be nil.
func (p *scorer) better(best, other *candidate) *candidate {
	if !p.meetsGoal(other) {
		return best
	}
	return p.betterOf(best, other)
}

// betterOf returns the better of two candidates that meet the goal or are nil, and the first in a tie.
func (b *builder) betterOf(first, second *candidate) *candidate {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	value := func(made *candidate) float64 {
		outcome := b.outcome(made)
		outcome.Reward /= float64(b.sampleSize)
		return b.goal.Value(outcome)
	}
	if b.goal.Objective.Better(value(second), value(first)) {
		return second
	}
	return first
}

// given returns the candidate for a start if there is one and it meets the goal, and otherwise nil.
func (p *scorer) given(start []int64) *candidate {
	if start == nil {
		return nil
	}
	return p.better(nil, p.allocate(start, p.scenarios.Len(), alloc.DefaultNodes))
}

// checkTarget refuses a service target that the stock limits put out of reach.
func (p *scorer) checkTarget() error {
	limited := slices.ContainsFunc(p.system.Components, func(c model.Component) bool { return c.MaxStock != nil })
	if !limited || !p.goal.HasServiceTarget() {
		return p.ctx.Err()
	}
	largest := p.allocate(p.useful, p.scenarios.Len(), alloc.DefaultNodes)
	if largest.bound < p.goal.LeastReward(p.full) && p.ctx.Err() == nil {
		return p.goal.Unreachable(largest.bound / p.full)
	}
	return p.ctx.Err()
}
