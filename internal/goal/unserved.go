package goal

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// StocksForOneUnit returns, for each line of each product's BOM, a base stock below which not one unit of the product
// can ever be assembled in time. It has to cover that unit, and the demand that is certain to be ahead of it. The
// system has no stages.
func StocksForOneUnit(system *model.System) [][]float64 {
	certain, shortest := make([]float64, len(system.Components)), make([]int, len(system.Components))
	for _, product := range system.Products {
		least := leastDemand(&product.Demand)
		for _, use := range product.BOM {
			certain[use.Component] += float64(least * float64(use.Quantity))
		}
	}
	for i := range shortest {
		shortest[i] = leadtime.Of(&system.Components[i]).Shortest
	}
	stocks := make([][]float64, len(system.Products))
	for j, product := range system.Products {
		stocks[j] = make([]float64, len(product.BOM))
		for k, use := range product.BOM {
			// The orders of so many earlier periods still claim the component at the end of the window. The count is
			// negative if today's reorder has arrived by then.
			if ahead := shortest[use.Component] - (len(product.Rewards) - 1); ahead >= 0 {
				// An order quantity may leave this much over.
				surplus := system.Components[use.Component].LeastOrder() - 1
				stocks[j][k] = float64(certain[use.Component]*float64(ahead)) + float64(use.Quantity-surplus)
			}
		}
	}
	return stocks
}

// leastDemand is the smallest draw of a distribution.
func leastDemand(demand *model.Demand) float64 {
	switch {
	case demand.Distribution == model.Uniform:
		return float64(demand.Min)
	case demand.Distribution == model.History || demand.Distribution == model.Discrete:
		return float64(slices.Min(demand.Values))
	case len(demand.Values) == 0 && demand.Distribution != model.Poisson && demand.SD == 0:
		return math.Round(demand.Mean)
	}
	return 0
}

// EarnsNothing reports whether it is certain that no stocks within the budget and all limits earn any reward.
func EarnsNothing(system *model.System) bool {
	for j, needs := range StocksForOneUnit(system) {
		stock, isAllowed := system.MinimumStocks(), system.Products[j].Rewards[0] > 0
		for k, use := range system.Products[j].BOM {
			most := system.Components[use.Component].MaxStock
			stock[use.Component] = max(stock[use.Component], int64(min(needs[k], model.MaxStock)))
			isAllowed = isAllowed && (most == nil || stock[use.Component] <= *most)
		}
		if isAllowed && system.Affords(stock) {
			return false
		}
	}
	return true
}
