package keep

import (
	"cmp"
	"math"
	"slices"
)

// swapGrowth is by how much the number of swaps for one fault grows from round to round. It keeps the rounds, each of
// which scores a large sample, to about a dozen.
const swapGrowth = 1.6

// swapped returns stocks of which more have the solve's values. For each fault it takes those with the most money at
// stake: at an optimum, a unit of stock is worth in service what it costs.
func (j *judge) swapped(v *verdict, round int) []int64 {
	stock, best := slices.Clone(v.stock), j.Best.Stock
	count := int(math.Pow(swapGrowth, float64(round)))
	atStake := func(i int) float64 { return j.stocked[i].Cost * math.Abs(float64(v.stock[i]-best[i])) }
	swap := func(among []int, helps func(i int) bool, isEnough func(swaps int, money float64) bool) {
		among = slices.DeleteFunc(slices.Clone(among), func(i int) bool { return !helps(i) })
		slices.SortFunc(among, func(a, b int) int {
			return cmp.Or(cmp.Compare(atStake(b), atStake(a)), cmp.Compare(j.stocked[a].Name, j.stocked[b].Name))
		})
		money := 0.0
		for swaps, i := range among {
			if isEnough(swaps, money) {
				break
			}
			stock[i], money = best[i], money+atStake(i)
		}
	}
	counted := func(swaps int, _ float64) bool { return swaps >= count }
	all := j.parts[j.service()]
	for _, promise := range v.broken {
		swap(j.parts[promise], func(i int) bool { return v.stock[i] < best[i] }, counted)
	}
	if excess := j.System.Spend(stock) - j.mostSpend(v); excess > 0 || !v.fits {
		swap(all, func(i int) bool { return v.stock[i] > best[i] }, func(swaps int, money float64) bool {
			return money >= excess && (excess > 0 || swaps >= count)
		})
	}
	if slices.Equal(stock, v.stock) {
		swap(all, func(i int) bool { return v.stock[i] != best[i] }, counted)
	}
	return stock
}
