package testkit

// In a W system with Poisson demand, first come, first served, a unit that was ordered a time x ago still waits if one
// of its parts has not come, and the orders over that part's lead time + 1 − x before it have taken the whole stock.
// The mean backlog is the product's rate times the integral of that chance over x.

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ato-lang/ato/model"
)

// W is such a system. Its parts are each product's own, and then the common one.
type W struct {
	Means, BacklogCosts [2]float64
	HoldingCosts        [3]float64
	LeadTimes           [3]int
}

// RandomW returns the system of a seed.
func RandomW(seed uint64) (w W) {
	g := &generator{random: rand.New(rand.NewPCG(seed, 13))}
	for j := range w.Means {
		w.Means[j], w.BacklogCosts[j] = g.oneOf(0.5, 2, 4, 8), g.oneOf(2, 4, 10, 20, 50)
	}
	for i := range w.LeadTimes {
		w.HoldingCosts[i], w.LeadTimes[i] = g.oneOf(0.5, 1, 2, 5), g.random.IntN(4)
	}
	return w
}

// System asks for the least cost.
func (w W) System() *model.System {
	system := &model.System{Objective: model.MinCost, Allocation: model.FirstCome}
	for i, name := range []string{"own1", "own2", "common"} {
		system.Components = append(system.Components,
			model.Component{Name: name, Cost: 1, LeadTime: w.LeadTimes[i], HoldingCost: w.HoldingCosts[i]})
	}
	for j, name := range []string{"p1", "p2"} {
		system.Products = append(system.Products, model.Product{
			Name: name, BOM: []model.Use{{Component: j, Quantity: 1}, {Component: 2, Quantity: 1}},
			Demand: model.Demand{Distribution: model.Poisson, Mean: w.Means[j]}, Rewards: []float64{1},
			BacklogCost: w.BacklogCosts[j],
		})
	}
	return system
}

// Cost is the true mean cost of some stocks.
func (w W) Cost(stock []int64) (cost float64) {
	for i, mean := range []float64{w.Means[0], w.Means[1], w.Means[0] + w.Means[1]} {
		cost += w.HoldingCosts[i] * (float64(stock[i]) - mean*float64(w.LeadTimes[i]+1))
	}
	const points = 16
	for j, mean := range w.Means {
		waits := func(ago float64) float64 { return 1 - w.isDone(stock, j, ago) }
		for wait := range max(w.LeadTimes[j], w.LeadTimes[2]) + 1 {
			backlog := mean * quad.Fixed(waits, float64(wait), float64(wait+1), points, quad.Legendre{}, 0)
			cost += backlog * (w.HoldingCosts[j] + w.HoldingCosts[2] + w.BacklogCosts[j])
		}
	}
	return cost
}

// isDone is the chance that a unit has both of its parts some time after its order.
func (w W) isDone(stock []int64, product int, ago float64) (chance float64) {
	own, common := float64(w.LeadTimes[product]+1)-ago, float64(w.LeadTimes[2]+1)-ago
	below := func(mean float64, units int64) float64 {
		if units <= 0 || mean == 0 {
			return float64(min(max(units, 0), 1))
		}
		return distuv.Poisson{Lambda: mean}.CDF(float64(units - 1))
	}
	mean, other := w.Means[product], w.Means[1-product]
	switch {
	case own < 0:
		return below((mean+other)*common, stock[2])
	case common < 0:
		return below(mean*own, stock[product])
	}
	both := min(own, common)
	for shared := range min(stock[product], stock[2]) {
		chance += distuv.Poisson{Lambda: mean * both}.Prob(float64(shared)) *
			below(mean*(own-both), stock[product]-shared) * below(mean*(common-both)+other*common, stock[2]-shared)
	}
	return chance
}

// Least descends from some stocks to the least cost. It tries every step of one unit in any of the stocks together.
func (w W) Least(start []int64) float64 {
	stock, least := [3]int64(start), w.Cost(start)
	for before := math.Inf(1); least < before; {
		centre := stock
		before = least
		for step := range int64(27) {
			next := [3]int64{centre[0] + step%3 - 1, centre[1] + step/3%3 - 1, centre[2] + step/9 - 1}
			if cost := w.Cost(next[:]); min(next[0], next[1], next[2]) >= 0 && cost < least {
				stock, least = next, cost
			}
		}
	}
	return least
}
