package dist

import (
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/model"
)

// OfStocks returns the mean and the standard deviation of one period's demand for each stock. The deviation takes the
// products to be independent, and ignores rounding.
func OfStocks(system *model.System) (means, deviations []float64) {
	means, deviations = make([]float64, len(system.Stocked())), make([]float64, len(system.Stocked()))
	assemblies := assembliesIn(system)
	for j := range system.Products {
		p := &system.Products[j]
		mean := Mean(&p.Demand)
		variance, _ := centralMoments(&p.Demand)
		// Each unit of the product takes the quantity with a chance of share.
		add := func(stock int, quantity, share float64) {
			means[stock] += float64(mean * share * quantity)
			takers := share * (float64(share*variance) + float64((1-share)*mean))
			deviations[stock] += float64(quantity * quantity * takers)
		}
		for use, share := range p.Uses() {
			add(use.Component, float64(use.Quantity), share)
		}
		for _, stock := range slices.Sorted(maps.Keys(assemblies[j])) {
			add(stock, assemblies[j][stock], 1)
		}
	}
	for i, variance := range deviations {
		deviations[i] = math.Sqrt(variance)
	}
	return means, deviations
}

// assembliesIn returns, by product, the units that it takes of each stock that is built, its own among them.
func assembliesIn(system *model.System) map[int]map[int]float64 {
	if !system.HasStages() {
		return nil
	}
	stages := system.Stages()
	within, byProduct := make([]map[int]float64, len(stages)), map[int]map[int]float64{}
	for k, stage := range stages {
		if stage.Item.Kind == model.ComponentKind {
			continue
		}
		within[k] = map[int]float64{}
		for _, input := range stage.Inputs {
			for stock, units := range within[input.Stage] {
				within[k][stock] += float64(units * float64(input.Quantity))
			}
		}
		if stage.Stock >= 0 {
			within[k][stage.Stock] = 1
		}
		if stage.Item.Kind == model.ProductKind {
			byProduct[stage.Item.Index] = within[k]
		}
	}
	return byProduct
}
