package testkit

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/model"
)

// addPlantFeatures adds what a shape asks for beyond the paper's plant.
func (g *generator) addPlantFeatures(system *model.System) {
	if g.shape.FirstCome {
		system.Allocation = model.FirstCome
	}
	if g.shape.Supply {
		g.addSupply(system)
	}
	if g.shape.Floors {
		g.addFloors(system)
	}
	if g.shape.Limits {
		for k := range 1 + g.random.IntN(2) {
			g.addLimit(system, fmt.Sprint("limit", k+1))
		}
	}
}

func (g *generator) addSupply(system *model.System) {
	before := system.Spend(system.MinimumStocks())
	for i := range system.Components {
		c := &system.Components[i]
		if g.oneIn(3) {
			draw := model.Demand{Distribution: model.Uniform, Max: int64(c.LeadTime) + 1}
			c.RandomLeadTime = &model.RandomLeadTime{Draw: draw}
			if g.oneIn(2) {
				c.LateWith = "port"
			}
		}
		if g.oneIn(3) {
			c.ReviewPeriod = 2 + g.random.IntN(2)
		}
		if g.oneIn(3) {
			c.OrderQuantity = 2 + g.random.Int64N(4)
		}
	}
	if system.HasBudget() {
		system.Budget += system.Spend(system.MinimumStocks()) - before
	}
}

func (g *generator) addFloors(system *model.System) {
	for j := range system.Products {
		if j == 0 || !g.oneIn(4) {
			system.Products[j].MinFillRate = g.oneOf(0.2, 0.5, 0.5, 0.75, 0.9, 1)
		}
	}
	// Floors need more money than the usual budget has.
	const budgetFactor = 1.5
	system.Budget = math.Ceil(budgetFactor * system.Budget)
	if g.oneIn(3) {
		system.Budget, system.ServiceTarget = 0, 0
	}
}

// addLimit adds a limit that has room for the minimum stocks, and from a half to twice the mean demand beyond them.
func (g *generator) addLimit(system *model.System, name string) {
	weighed := *system
	weighed.Components = append([]model.Component(nil), system.Components...)
	for i := range system.Components {
		c := &system.Components[i]
		if c.Uses == nil {
			c.Uses = map[string]float64{}
		}
		c.Uses[name] = g.oneOf(0, 0.5, 1, 1, 3)
		weighed.Components[i].Cost = c.Uses[name]
	}
	room := math.Round(pipelineCost(&weighed) * (0.5 + 1.5*g.random.Float64()))
	system.Limits = append(system.Limits, model.Limit{Name: name, AtMost: weighed.Spend(system.MinimumStocks()) + room})
}
