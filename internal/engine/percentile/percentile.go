// Package percentile is the rule that planners use today: every component is
// stocked to one common percentile of its demand over its lead time and one period more.
package percentile

import (
	"sort"

	"github.com/ato-lang/ato/model"
)

// Rule holds the stocks of every percentile. A percentile is given by its rank: the number of scenarios that each
// stock covers. Rank 0 is the minimum stocks.
type Rule struct {
	system  *model.System
	demands [][]int64 // by component, ascending; nil for an unused one
	ranks   int
}

// newRule takes, for each component, its demands in a number of scenarios, in rising order.
func newRule(system *model.System, demands [][]int64) *Rule {
	r := &Rule{system: system, demands: demands}
	for _, column := range demands {
		r.ranks = max(r.ranks, len(column))
	}
	return r
}

// Top is the highest rank, at which every scenario is covered.
func (r *Rule) Top() int { return r.ranks }

// Stock returns the stocks that cover so many of the scenarios, within the stock limits.
func (r *Rule) Stock(rank int) []int64 {
	stock := r.system.MinimumStocks()
	for i, column := range r.demands {
		if rank > 0 && column != nil {
			stock[i] = max(stock[i], column[rank-1])
		}
		limit := r.system.Components[i].MaxStock
		if limit != nil {
			stock[i] = min(stock[i], *limit)
		}
	}
	return stock
}

// Lowest bisects for the first rank whose stocks pass a test, which higher ranks must pass too. It returns Top() + 1
// if none does.
func (r *Rule) Lowest(passes func(stock []int64) bool) int {
	return sort.Search(r.ranks+1, func(rank int) bool { return passes(r.Stock(rank)) })
}

// Share is the percentile of a rank, between 0 and 1.
func (r *Rule) Share(rank int) float64 { return float64(rank) / float64(max(r.ranks, 1)) }

// Affordable is the highest rank within the budget.
func (r *Rule) Affordable() int {
	return r.Lowest(func(stock []int64) bool { return !r.system.Affords(stock) }) - 1
}

// Spread returns each component's median demand, and about one standard deviation of it.
func (r *Rule) Spread() (median, deviation []int64) {
	median, deviation = make([]int64, len(r.demands)), make([]int64, len(r.demands))
	for i, column := range r.demands {
		n := len(column)
		if n > 0 {
			median[i] = column[n/2]
			// The middle 95% of a normal distribution spans about four standard deviations.
			deviation[i] = (column[n*39/40] - column[n/40] + 3) / 4
		}
	}
	return median, deviation
}
