package search

import (
	"cmp"
	"slices"
)

const (
	// shiftBisections places the common shift of a rounding to a millionth of each range.
	shiftBisections = 20
	// The money that a rounding leaves buys at most so many single units: a few for each stock, and mostTopUps in all.
	topUpsPerStock, mostTopUps = 4, 200
	// A dive has diveRounds rounds. Each fixes half of the money at stake, cools by diveCooling because less is left
	// to decide, and lets the other stocks adapt for divePasses passes.
	diveRounds, diveCooling, divePasses = 5, 0.7, 3
	// mostRoundingBias is how far, in units, a dive leans its rounding against what it has overspent so far.
	mostRoundingBias = 0.3
)

// roundRelaxation tries whole stocks near a relaxation's convex combination.
func (n *nodeSolver) roundRelaxation(r *relaxation) {
	centres := make([]float64, len(n.cost))
	for i := range centres {
		centres[i] = r.centre(i)
	}
	n.tryRounding(n, r, centres)
}

// round returns whole stocks in the box that spend about the given amount and no more, or nil.
func (r *relaxation) round(centres []float64, budget float64) []int64 {
	s := r.owner
	stock := make([]int64, len(centres))
	// All stocks that serve anything move together, each in proportion to the range of its demand.
	spendAt := func(shift float64) float64 {
		for i, centre := range centres {
			if centre > float64(s.leastClaim[i]) {
				centre += float64(shift * float64(s.root.hi[i]-s.leastClaim[i]))
			}
			stock[i] = min(max(int64(centre+0.5), r.lo[i]), r.hi[i])
		}
		return s.spend(stock)
	}
	low, high := -1.0, 1.0
	for range shiftBisections {
		middle := float64((low + high) / 2)
		if spendAt(middle) <= budget && s.withinLimits(stock) {
			low = middle
		} else {
			high = middle
		}
	}
	spare := budget - spendAt(low)
	if spare < 0 || !s.withinLimits(stock) {
		return nil
	}
	r.topUp(stock, spare)
	return stock
}

// rewardLoss is the cut's loss without the prices of the limits.
func (r *relaxation) rewardLoss() []float64 {
	loss := r.smooth.total.loss
	for _, limit := range r.cuts[r.owner.blockCount():][:len(r.owner.limits)] {
		loss = slices.Clone(loss)
		for k := range loss {
			loss[k] -= limit.loss[k]
		}
	}
	return loss
}

// topUp spends spare money on single units, each time on the one that lowers the cut's loss most for its cost.
func (r *relaxation) topUp(stock []int64, spare float64) {
	costs, loss := r.owner.cost, r.rewardLoss()
	gain := func(i int) float64 {
		if stock[i] == r.hi[i] {
			return 0
		}
		return (r.grid.at(loss, i, stock[i]) - r.grid.at(loss, i, stock[i]+1)) / r.owner.stakes[i]
	}
	gains := make([]float64, len(stock))
	for i := range gains {
		gains[i] = gain(i)
	}
	for range min(topUpsPerStock*len(stock), mostTopUps) {
		chosen, best := -1, 0.0
		for i, cost := range costs {
			if gains[i] > best && cost <= spare {
				chosen, best = i, gains[i]
			}
		}
		if chosen < 0 {
			return
		}
		stock[chosen]++
		if !r.owner.withinLimits(stock) {
			stock[chosen]--
			gains[chosen] = 0
			continue
		}
		spare -= costs[chosen]
		gains[chosen] = gain(chosen)
	}
}

// dive fixes the stocks a few at a time and lets the combinations of the rest adapt. Stocks that serve one product
// together are thus rounded together.
func (n *nodeSolver) dive() {
	// A dive only looks for an incumbent, so its box is not narrowed by the reward to reach.
	anyReward := n.cutoff
	anyReward.leastReward = 0
	r := n.newRelaxation(n.snapshot(), anyReward)
	if !r.regrid() {
		return
	}
	for range diveRounds {
		r.fixLargestStakes()
		r.smooth.lastStep = 1
		r.smooth.temperature *= diveCooling
		if !n.fitToBudget(r.box, r.cutoff.mostSpend) || !r.regrid() {
			return
		}
		for range divePasses {
			if n.stopped() || !r.pass() {
				return
			}
		}
		n.roundRelaxation(&r)
		// The score of a least spend is not above 0, so this is the reward to reach under either objective.
		if r.dual.value < max(n.best.score, n.leastReward) {
			return
		}
	}
}

// fixLargestStakes fixes the stocks whose combinations spread the most money, until half of that money is settled.
func (r *relaxation) fixLargestStakes() {
	costs := r.owner.stakes
	var free []int
	stakes := make([]float64, len(costs))
	total := 0.0
	for i := range stakes {
		if r.lo[i] < r.hi[i] {
			_, spread := r.meanAndSpread(i)
			free = append(free, i)
			stakes[i] = float64(costs[i] * spread)
			total += stakes[i]
		}
	}
	slices.SortStableFunc(free, func(a, b int) int { return cmp.Compare(stakes[b], stakes[a]) })
	var fixed, overspent float64
	for _, i := range free {
		if fixed > total/2 {
			return
		}
		mean, _ := r.meanAndSpread(i)
		bias := min(max(overspent/costs[i], -mostRoundingBias), mostRoundingBias)
		units := min(max(int64(r.centre(i)+0.5-bias), r.lo[i]), r.hi[i])
		r.lo[i], r.hi[i] = units, units
		fixed += stakes[i]
		overspent += float64(costs[i] * (float64(units) - mean))
	}
}
