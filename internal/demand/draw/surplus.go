package draw

// This file finds the distribution of the surplus y: how far a review leaves the position above the base stock. With an
// order quantity Q alone, a demand D takes it to (y − D) mod Q, so every surplus below Q is equally likely. With a
// least order M, which is a multiple of Q, it goes to
//
//	y − D            if that is 0 or more, and nothing is ordered
//	y − D + M        if the least order is enough
//	(y − D) mod Q    otherwise
//
// While no D is above M, that is a step modulo M, and every surplus below M is equally likely. If every D is at least
// M, the same holds for Q. In between, small surpluses are likelier, and the chain is run on drawn demand to see by how
// much. Reviews without demand are left out, since they lengthen the stay at every surplus alike.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/model"
)

const (
	// The chain takes its demands from a run of drawn periods. The run is shorter where many products would make it
	// hold more than mostDrawn figures.
	fewestPeriods, mostPeriods, mostDrawn = 1 << 10, 1 << 12, 1 << 21
	// With these, the chance of any surplus or less is right to about half a percentage point.
	chainSteps, surplusBins, surplusStretches = 1 << 14, 1 << 10, 1 << 7
)

// FindSurpluses sets the Surplus of each component of a valid system that has a minimum order and lacks it.
func FindSurpluses(system *model.System) {
	if !slices.ContainsFunc(system.Components, lacksSurplus) {
		return
	}
	usages := make([][]usage, len(system.Components))
	for j := range system.Products {
		key := nameKey(system.Products[j].Name)
		for use, share := range system.Products[j].Uses() {
			usages[use.Component] = append(usages[use.Component], usage{j, use.Quantity, share, key})
		}
	}
	demands := drawRun(system)
	parallel.NewPool(0).For(len(usages), func(i int) {
		if c := &system.Components[i]; lacksSurplus(*c) {
			c.Surplus = surplusUnder(c, reviewDemands(demands, usages[i], max(c.ReviewPeriod, 1)))
		}
	})
}

// usage is the quantity of a component that a share of a product's units take.
type usage struct {
	product    int
	quantity   int64
	share      float64
	productKey uint64
}

func lacksSurplus(c model.Component) bool { return c.HasMinOrder() && c.Surplus == nil }

// Split is [model.System.Split], with the surpluses of the new pools.
func Split(system *model.System, splits model.Splits) (*model.System, error) {
	split, err := system.Split(splits)
	if err == nil {
		FindSurpluses(split)
	}
	return split, err
}

// drawRun returns demand by product and period. It has a seed of its own, so that a surplus belongs to the system.
// It is nil if the correlations contradict each other, which whoever draws a sample will report.
func drawRun(system *model.System) [][]int32 {
	products := len(system.Products)
	periods := min(max(mostDrawn/products, fewestPeriods), mostPeriods)
	generator, err := NewGenerator(system, periods/fixedPeriods(system))
	if err != nil {
		return nil
	}
	sample, today := generator.Sample(Stream{Purpose: "surplus"}, Plain, periods), make([]int64, products)
	demands := make([][]int32, products)
	for j := range demands {
		demands[j] = make([]int32, periods)
	}
	for period := range periods {
		sample.Fill(period, today)
		for j, units := range today {
			demands[j][period] = int32(units)
		}
	}
	return demands
}

// reviewDemands lists a component's demand over each stretch of so many periods, where that is above 0. The stretches
// wrap around the end of the run.
func reviewDemands(demands [][]int32, usages []usage, review int) []int64 {
	if len(demands) == 0 {
		return nil
	}
	// In floating point, an absurd demand cannot overflow.
	byPeriod := make([]float64, len(demands[0]))
	for _, u := range usages {
		r := random{key: u.productKey ^ math.Float64bits(u.share)}
		for period, ordered := range demands[u.product] {
			units := int64(ordered)
			if u.share < 1 {
				units = binomial(&r, units, u.share)
			}
			byPeriod[period] += float64(float64(units) * float64(u.quantity))
		}
	}
	sums, sum := make([]int64, 0, len(byPeriod)), 0.0
	for period := range review {
		sum += byPeriod[period%len(byPeriod)]
	}
	for first, units := range byPeriod {
		if sum >= 1 {
			sums = append(sums, int64(min(sum, model.MaxStock)))
		}
		sum += byPeriod[(first+review)%len(byPeriod)] - units
	}
	return sums
}

// nextSurplus is one step of the chain.
func nextSurplus(surplus, demand, quantity, least int64) int64 {
	switch left := surplus - demand; {
	case left >= 0:
		return left
	case left+least >= 0:
		return left + least
	default:
		return (left%quantity + quantity) % quantity
	}
}

func surplusUnder(c *model.Component, demands []int64) *model.Surplus {
	quantity, least := max(c.OrderQuantity, 1), c.LeastOrder()
	switch {
	case len(demands) == 0 || slices.Max(demands) <= least:
		return evenSurplus(least)
	case slices.Min(demands) >= least:
		return evenSurplus(quantity)
	}
	// The remainder by a common divisor never changes. Each counts as equally likely, as it does without a minimum.
	divisor := quantity
	for k := 0; k < len(demands) && divisor > 1; k++ {
		divisor = arith.GCD(divisor, demands[k])
	}
	width := divisor * ((least/divisor-1)/surplusBins + 1)
	var visits [surplusBins]int
	surplus := int64(0)
	for step := range chainSteps {
		drawn, _ := bits.Mul64(derive(0, step), uint64(len(demands)))
		surplus = nextSurplus(surplus, demands[drawn], quantity, least)
		visits[surplus/width]++
	}

	const perStretch = chainSteps / surplusStretches
	found := &model.Surplus{Mean: -0.5} // Rounding down takes off half a unit.
	below := 0
	for bin, count := range visits {
		from, to := float64(int64(bin)*width), float64(min(int64(bin+1)*width, least))
		found.Mean += float64(float64(count) / chainSteps * (from + to) / 2)
		for next := len(found.Quantiles) * perStretch; count > 0 && next <= below+count; next += perStretch {
			found.Quantiles = append(found.Quantiles, from+float64((to-from)*float64(next-below))/float64(count))
		}
		below += count
	}
	return found
}

func evenSurplus(below int64) *model.Surplus {
	return &model.Surplus{Mean: float64(below-1) / 2, Quantiles: []float64{0, float64(below)}}
}
