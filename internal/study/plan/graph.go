package plan

import (
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// graph is a system's stages, each after its parts. Without stages, those are its components and its products.
type graph struct {
	stages     []model.Stage
	components int   // They come first.
	products   []int // the stage of each
	leadTimes  []*leadtime.Distribution
	// windows holds, by stage, how long its customers wait, or -1 if it has none.
	windows []int
}

func newGraph(system *model.System) *graph {
	g := &graph{stages: system.Stages(), components: len(system.Components)}
	g.products = make([]int, len(system.Products))
	for k := range g.stages {
		stage, window := &g.stages[k], -1
		if stage.Item.Kind == model.ProductKind {
			g.products[stage.Item.Index], window = k, slackOf(system, &system.Products[stage.Item.Index])
		}
		g.leadTimes, g.windows = append(g.leadTimes, leadtime.Of(&stage.Component)), append(g.windows, window)
	}
	return g
}

// review is the time that a stage may wait for its order to go out. A component's goes at the end of a period.
func (g *graph) review(stage int) int {
	if stage < g.components {
		return max(g.stages[stage].ReviewPeriod, 1)
	}
	return 0
}

// longest returns the longest time from an order to the end of its work, given that of each stage.
func (g *graph) longest(timeOf func(stage int) float64) float64 {
	longest, ends := 0.0, make([]float64, len(g.stages))
	for k := range g.stages {
		for _, input := range g.stages[k].Inputs {
			ends[k] = max(ends[k], ends[input.Stage])
		}
		ends[k] += timeOf(k)
		longest = max(longest, ends[k])
	}
	return longest
}

// longestWait is the time by which every order has been served, whatever the stocks and the lead times.
func (g *graph) longestWait() int {
	return int(g.longest(func(k int) float64 { return float64(g.leadTimes[k].Longest() + g.review(k)) }))
}

// longestMeanLeadTime is that of a component or, with stages, of a path from one to a product.
func (g *graph) longestMeanLeadTime() float64 {
	return g.longest(func(k int) float64 { return g.leadTimes[k].Mean() })
}

// explode returns the demand for each stage, given that for each product.
func (g *graph) explode(demand []float64) []float64 {
	units := make([]float64, len(g.stages))
	for j, k := range g.products {
		units[k] = demand[j]
	}
	for k := len(g.stages) - 1; k >= 0; k-- {
		for _, input := range g.stages[k].Inputs {
			units[input.Stage] += float64(float64(input.Quantity) * units[k])
		}
	}
	return units
}
