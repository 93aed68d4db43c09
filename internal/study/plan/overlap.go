package plan

import (
	"cmp"
	"math"
	"slices"
)

// overlap is the correlation between the totals of one demand over two typical lead times that end together.
const overlap = 0.9

// setPowers finds the mean correlation among the needs of each product's stocks.
func (s *sharing) setPowers(n *network, o *outlook) {
	// Each need is a sum of independent factors: one for each product, and a last one that all of them share.
	type loading struct {
		factor int
		value  float64
	}
	const mostFactors = 32 // A stock's smaller users are left out, so that the work stays linear.
	loadings := make([][]loading, len(n.stocks))
	stocksOf := make([][]int, len(s.buyers))
	for i := range s.shelves {
		sh, item, correlation := &s.shelves[i], &n.stocks[i], max(o.correlations[i], 0)
		var all pooled
		rate := 0.0
		for _, u := range item.users {
			variance := u.quantity * u.quantity * s.buyers[u.product].noise
			all.add(variance)
			rate += float64(u.quantity * s.buyers[u.product].mean)
			loadings[i] = append(loadings[i], loading{u.product, math.Sqrt((1 - correlation) * variance)})
		}
		if len(sh.lines) == 0 || all.variances == 0 {
			continue
		}
		slices.SortStableFunc(loadings[i], func(a, b loading) int { return cmp.Compare(b.value, a.value) })
		loadings[i] = append(loadings[i][:min(len(loadings[i]), mostFactors)],
			loading{len(s.buyers), math.Sqrt(correlation) * all.deviations})
		surplus := item.surplus(rate)
		ofSupply := float64(rate*rate*item.covers[0].variance) + surplus*surplus/12
		ofDemand := max(1-ofSupply/(float64(sh.need.deviation*sh.need.deviation)+sh.need.width*sh.need.width/12), 0)
		for k := range loadings[i] {
			loadings[i][k].value *= math.Sqrt(ofDemand / all.variance(correlation))
		}
		for _, l := range sh.lines {
			stocksOf[l.product] = append(stocksOf[l.product], i)
		}
	}
	sums := make([]float64, len(s.buyers)+1)
	for j, stocks := range stocksOf {
		var covariances, weights, squares float64
		for _, i := range stocks {
			// The dearer a stock's safety, the more of the misses it will be given.
			weight := math.Sqrt(s.shelves[i].cost * s.shelves[i].need.size())
			weights, squares = weights+weight, squares+float64(weight*weight)
			for _, l := range loadings[i] {
				covariances += float64(2 * weight * l.value * sums[l.factor])
				sums[l.factor] += float64(weight * l.value)
			}
		}
		for _, i := range stocks {
			for _, l := range loadings[i] {
				sums[l.factor] = 0
			}
		}
		s.buyers[j].power = 1
		if pairs := float64(weights*weights) - squares; len(stocks) > 1 && pairs > 0 {
			correlation := overlap * min(covariances/pairs, 1)
			s.buyers[j].power = 1 / math.Sqrt(1-float64(correlation*correlation))
		}
	}
}
