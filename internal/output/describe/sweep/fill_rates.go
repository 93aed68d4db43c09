package sweep

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// quartiles stand in for the products where those are too many for a line each.
var quartiles = []struct {
	name  string
	share float64
}{{"highest", 1}, {"upper quartile", 0.75}, {"median", 0.5}, {"lower quartile", 0.25}, {"lowest", 0}}

// fillRatesAlong draws the fill rates along a line of an experiment.
func (s *sweeps) fillRatesAlong(line []*answer.Point) view.Figure {
	if len(line) == 1 {
		return describe.FillRateByProduct(&line[0].Solve)
	}
	products := productsOf(line)
	var series []chart.Series
	subject := "Each product's fill rate"
	if len(products) <= chart.MaxSeries {
		for _, product := range products {
			series = append(series, s.series(product, line, fillRateOf(product)))
		}
	} else {
		subject = fmt.Sprintf("The spread of the %d products' fill rates", len(products))
		for _, quartile := range quartiles {
			series = append(series, s.series(quartile.name, line, fillRateQuantile(quartile.share)))
		}
	}
	return view.Figure{Chart: chart.Lines(s.xAxis, describe.FillRateAxis, series), Caption: subject + ", by " +
		s.xAxis.Label + "."}
}

// productsOf lists the products that any of the points has. A sweep may change which there are.
func productsOf(points []*answer.Point) []string {
	products := map[string]answer.Number{}
	for _, p := range points {
		maps.Copy(products, p.FillRate)
	}
	return slices.Sorted(maps.Keys(products))
}

// fillRateOf returns the quantity that is a product's fill rate.
func fillRateOf(product string) func(*answer.Point) chart.Point {
	return func(p *answer.Point) chart.Point {
		rate, exists := p.FillRate[product]
		if !exists {
			return chart.PointAt(0, math.NaN())
		}
		return chart.PointAt(0, float64(rate))
	}
}

// fillRateQuantile returns the quantity that is a quantile of the fill rates of the products with orders.
func fillRateQuantile(share float64) func(*answer.Point) chart.Point {
	return func(p *answer.Point) chart.Point {
		rates := slices.Sorted(maps.Values(p.FillRate))
		rates = slices.DeleteFunc(rates, func(rate answer.Number) bool { return !rate.Known() })
		if len(rates) == 0 {
			return chart.PointAt(0, math.NaN())
		}
		rank := int(math.Round(share * float64(len(rates)-1)))
		return chart.PointAt(0, float64(rates[rank]))
	}
}
