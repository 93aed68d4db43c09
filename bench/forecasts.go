package main

import (
	"math"
	"time"

	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/model"
)

// leadPeriods is the mean time that a base stock of the real histories covers.
const leadPeriods = 6

// forecasts compares the total that is forecast for a lead time, at each renewal, with AutoETS and with the demand of
// one season before. The peer needs statsforecast, which .ci/requirements.txt leaves out for its size.
func (b *bench) forecasts() {
	cycles := map[string]forecast.Calendar{
		"day": {Week: 7, Year: 365.25}, "week": {Year: 365.25 / 7}, "month": {Year: 12},
	}
	seasons := map[string]int{"day": 7, "week": 52, "month": 12}
	if b.lacks("statsforecast") {
		return
	}
	header("history", "ato", "AutoETS", "seasonal naive", "time of ato", "of AutoETS")
	var errors [3][]float64
	for _, h := range realHistories {
		m, demand, since := b.loadHistory(h)
		products, season := m.System.Products, seasons[m.Period]
		var origins []int
		words := []any{b.historyFile(h, "demand.csv"), season, leadPeriods}
		for origin := since; origin+leadPeriods <= len(demand); origin += h.every {
			origins, words = append(origins, origin), append(words, origin)
		}
		started := time.Now()
		own := ownTotals(demand, cycles[m.Period], origins)
		elapsed := time.Since(started).Seconds()
		peer := decoded[struct {
			Seconds float64
			Totals  []map[string]float64
		}](b.runScript("forecast_ets", words...))
		cells := []string{h.name}
		for method, total := range []func(k, j int) float64{
			func(k, j int) float64 { return own[k][j] },
			func(k, j int) float64 { return peer.Totals[k][products[j].Name] },
			func(k, j int) float64 { return totalOf(&products[j], origins[k]-season) },
		} {
			errors[method] = append(errors[method], scaledError(products, origins, total))
			cells = append(cells, plain.Fixed(errors[method][len(errors[method])-1], 3))
		}
		row(append(cells, seconds(elapsed), seconds(peer.Seconds))...)
	}
	row("median", plain.Fixed(middle(errors[0]), 3), plain.Fixed(middle(errors[1]), 3),
		plain.Fixed(middle(errors[2]), 3), "", "")
}

// ownTotals returns ato's forecast of a lead time, by origin and product.
func ownTotals(demand [][]int64, cycles forecast.Calendar, origins []int) (totals [][]float64) {
	products := len(demand[0])
	f := forecast.New(products, cycles, leadPeriods)
	units, path := make([]float64, products), make([]float64, leadPeriods)
	for t := 0; len(totals) < len(origins); t++ {
		if t == origins[len(totals)] {
			sums := make([]float64, products)
			for j := range sums {
				f.Predict(j, path)
				sums[j] = leadPeriods * mean(path)
			}
			totals = append(totals, sums)
		}
		for j := range units {
			units[j] = float64(demand[t][j])
		}
		f.Observe(units)
	}
	return totals
}

// totalOf is a product's demand over the lead time from a period on.
func totalOf(p *model.Product, first int) (total float64) {
	for _, units := range p.Demand.Values[first : first+leadPeriods] {
		total += float64(units)
	}
	return total
}

// scaledError is the products' mean of the absolute error for each period, over the mean change from one period of
// their history to the next.
func scaledError(products []model.Product, origins []int, total func(origin, product int) float64) float64 {
	var scaled []float64
	for j := range products {
		var misses, changes []float64
		for k, origin := range origins {
			misses = append(misses, math.Abs(total(k, j)-totalOf(&products[j], origin))/leadPeriods)
		}
		values := products[j].Demand.Values
		for t := range values[1:] {
			changes = append(changes, math.Abs(float64(values[t+1]-values[t])))
		}
		if mean(changes) > 0 {
			scaled = append(scaled, mean(misses)/mean(changes))
		}
	}
	return mean(scaled)
}
