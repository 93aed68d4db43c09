package formulation

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/percentile"
)

// A guess must be feasible but need not be the best, and its time must grow no faster than the sample.
const (
	guessNodes     = 20  // the branching for one scenario's allocation
	guessRanks     = 255 // the percentiles to choose from, which takes eight bisections
	trialScenarios = 32  // the scenarios on which giving up a product is tried
	mostTrials     = 32  // the components that are given up on trial
)

// guess improves on a candidate, which may be nil, by rules of thumb.
func (p *scorer) guess(best *candidate) *candidate {
	rule := percentile.OfNeeds(p.structure, p.scenarios, guessRanks)
	if p.goal.Objective.CountsReward() {
		return p.guessMostReward(rule, best)
	}
	return p.guessLeastSpend(rule, best)
}

// guessLeastSpend bisects for the lowest percentile that meets the goal.
func (p *scorer) guessLeastSpend(rule *percentile.Rule, best *candidate) *candidate {
	rule.Lowest(func(stock []int64) bool {
		tried := p.allocate(stock, p.scenarios.Len(), guessNodes)
		best = p.better(best, tried)
		return p.meetsGoal(tried)
	})
	return best
}

// guessMostReward takes the highest percentile that the budget affords. Below the median, it also tries giving up
// some products.
func (p *scorer) guessMostReward(rule *percentile.Rule, best *candidate) *candidate {
	all := p.scenarios.Len()
	tooDear := rule.Lowest(func(stock []int64) bool { return !p.system.Affords(p.expand(stock)) })
	if tooDear <= rule.Top()/2+1 {
		best = p.better(best, p.allocate(p.withFewerProducts(), all, guessNodes))
	}
	return p.better(best, p.allocate(rule.Stock(tooDear-1), all, guessNodes))
}

// withFewerProducts suits a tight budget. It tries giving up the dearest components in turn, with their products.
func (p *scorer) withFewerProducts() []int64 {
	system, trials := p.structure.System, min(p.scenarios.Len(), trialScenarios)
	dearest := arith.Indices(len(system.Components))
	money := func(i int) float64 { return system.Components[i].Cost * float64(p.useful[i]) }
	slices.SortStableFunc(dearest, func(a, b int) int { return cmp.Compare(money(b), money(a)) })
	givenUp, users := make([]bool, len(system.Products)), system.Users()
	best := p.allocate(p.spread(givenUp, trials), trials, 0)
	for _, i := range dearest[:min(len(dearest), mostTrials)] {
		fewer := slices.Clone(givenUp)
		for _, j := range users[i] {
			fewer[j] = true
		}
		tried := p.allocate(p.spread(fewer, trials), trials, 0)
		if tried.reward > best.reward {
			best, givenUp = tried, fewer
		}
	}
	return best.stock
}

// spread stocks each component that is still used for the mean claims of earlier orders, and for as much of its mean
// need as the budget affords, up to twice that need.
func (p *scorer) spread(givenUp []bool, scenarios int) []int64 {
	const steps = 1000
	rows := p.structure.Rows
	ahead, need := make([]float64, len(rows)), make([]float64, len(rows))
	for s := range scenarios {
		scenario := p.scenarios.At(s)
		for r, row := range rows {
			ahead[r] += float64(scenario.Ahead[r])
			for _, term := range row.Terms {
				if !givenUp[p.structure.Tiers[term.Tier].Product] {
					need[r] += float64(term.Quantity * scenario.Demand[term.Tier])
				}
			}
		}
	}
	stockAt := func(step int) []int64 {
		stock := p.structure.System.MinimumStocks()
		for r, row := range rows {
			i := row.Component
			if step > 0 && need[r] > 0 {
				units := (ahead[r] + need[r]*float64(2*step)/steps) / float64(scenarios)
				stock[i] = min(max(stock[i], int64(units)), p.useful[i])
			}
		}
		return stock
	}
	nextIsTooDear := func(step int) bool { return !p.system.Affords(p.expand(stockAt(step + 1))) }
	return stockAt(sort.Search(steps, nextIsTooDear))
}
