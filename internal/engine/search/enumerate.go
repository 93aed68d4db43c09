package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// An enumeration may take stepsPerStock steps for each stock vector that it may list.
	stepsPerStock = 20
	// The cut and the budget rarely leave fewer than one stock vector in boxPerStock, so a larger box is not tried.
	boxPerStock = 1e4
)

// enumerator lists the stock vectors in a box that pass its cut and are maximal: no further unit is affordable. More
// stock never lowers the reward, so the others need no look. Under limits, money may be left that no unit has room
// for, and with prices on the stocks it may be worth keeping. So all are listed then.
type enumerator struct {
	*nodeSolver
	order      []int     // the components that are not fixed, dearest first
	leastCost  []float64 // by component: the least of its loss and priced money
	mostSpend  []float64 // by position in order: what the components from there on can still spend
	stock      []int64
	found      [][]int64
	mostFound  int
	stepsToUse int
}

// enumerate reports false if there are more than limit such stock vectors, or if they take too long to find.
func (n *nodeSolver) enumerate(limit int) ([][]int64, bool) {
	e := enumerator{nodeSolver: n, mostFound: limit, stepsToUse: stepsPerStock * limit, stock: slices.Clone(n.lo)}
	size := 1.0
	for i := range n.lo {
		if n.hi[i] > n.lo[i] {
			e.order = append(e.order, i)
			size *= float64(n.hi[i] - n.lo[i] + 1)
		}
	}
	if size > boxPerStock*float64(limit) {
		return nil, false
	}
	slices.SortStableFunc(e.order, func(a, b int) int { return cmp.Compare(n.cost[b], n.cost[a]) })
	e.leastCost = make([]float64, len(n.lo))
	slack := n.dual.value - n.cutoff.leastReward
	for i, a := range n.grid.axes {
		e.leastCost[i], _ = cheapest(n.grid, &n.smooth.total, a, n.dual.price)
		if n.lo[i] == n.hi[i] {
			slack -= e.reducedCost(i)
		}
	}
	e.mostSpend = make([]float64, len(e.order)+1)
	for position, i := range slices.Backward(e.order) {
		e.mostSpend[position] = e.mostSpend[position+1] + float64(n.cost[i]*float64(n.hi[i]-n.lo[i]))
	}
	complete := e.extend(0, n.cutoff.mostSpend-n.spend(n.lo), slack, math.MaxFloat64)
	return e.found, complete
}

// reducedCost is how much a component's present stock lowers the bound.
func (e *enumerator) reducedCost(i int) float64 {
	money := float64(e.cost[i] * float64(e.stock[i]-e.grid.axes[i].lo))
	return e.grid.at(e.smooth.total.loss, i, e.stock[i]) + float64(e.dual.price*money) - e.leastCost[i]
}

// extend chooses the stocks from a position on, and reports false if it gave up. The bound may fall by slack, and
// the money that stays unspent must be below cheapestUnit, the cost of a unit that an earlier stock could still take.
func (e *enumerator) extend(position int, spare, slack, cheapestUnit float64) bool {
	unspent := spare - e.mostSpend[position]
	if unspent >= cheapestUnit || slack < e.dual.price*max(unspent, 0) {
		return true
	}
	if position == len(e.order) {
		if e.withinLimits(e.stock) {
			e.found = append(e.found, slices.Clone(e.stock))
		}
		return len(e.found) <= e.mostFound
	}
	i := e.order[position]
	highest := e.hi[i]
	if e.cost[i] > 0 {
		highest = e.lo[i] + int64(min(spare/e.cost[i], float64(e.hi[i]-e.lo[i])))
	}
	for units := highest; units >= e.lo[i]; units-- {
		e.stock[i] = units
		e.stepsToUse--
		if e.stepsToUse < 0 {
			return false
		}
		left := spare - float64(e.cost[i]*float64(units-e.lo[i]))
		cheapest := cheapestUnit
		if units < e.hi[i] && len(e.limits) == 0 && e.prices == nil {
			cheapest = e.cost[i]
			if left-e.mostSpend[position+1] >= cheapest {
				break
			}
		}
		if !e.extend(position+1, max(left, 0), slack-e.reducedCost(i), cheapest) {
			return false
		}
	}
	return true
}
