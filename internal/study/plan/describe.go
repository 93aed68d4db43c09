package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/internal/study/answer"
)

// describe fills in the answer of a plan that starts now.
func (p *planner) describe(a *answer.Plan, m *made) {
	for k := range m.stocks {
		a.Periods = append(a.Periods, p.describePeriod(m, k))
	}
	a.BaseStock, a.Components = a.Periods[0].BaseStock, map[string]answer.Component{}
	for i := range m.network.stocks {
		s := &m.network.stocks[i]
		periods := max(s.transit, 1)
		mean, variance := m.outlook.usage(s, m.outlook.correlations[i], 0, periods)
		a.Components[s.Name] = answer.OfComponent(
			s.Component, m.stocks[0][i], m.pipeline(i, 0), mean/periods, math.Sqrt(variance/periods))
	}
	for t, demand := range p.past.demand {
		if !p.past.hasHistory(t) {
			continue
		}
		period := answer.PastPeriod{Start: p.past.name(t), Demand: map[string]float64{}}
		for j, units := range demand {
			if !p.past.stated[j] && forecast.IsKnown(units) {
				period.Demand[p.system.Products[j].Name] = units
			}
		}
		a.History, a.Gap = append(a.History, period), p.now-1-t
	}
	a.HistoryPeriods, a.FirmForecast = len(a.History), p.describeFirm(m)
}

// pipeline is the forecast demand for a stock over the time that a reorder takes.
func (m *made) pipeline(stock, period int) float64 {
	s := &m.network.stocks[stock]
	mean, _ := m.outlook.usage(s, 0, float64(period), float64(period)+s.transit)
	return mean
}

func (p *planner) describePeriod(m *made, k int) answer.PlanPeriod {
	period := answer.PlanPeriod{
		Start: p.past.name(p.now + k), BaseStock: map[string]float64{}, Pipeline: map[string]answer.Number{},
		Forecast: map[string]answer.Number{}, ForecastLow: map[string]answer.Number{},
		ForecastHigh: map[string]answer.Number{},
	}
	var spend, safety float64
	for i, units := range m.stocks[k] {
		s, pipeline := &m.network.stocks[i], m.pipeline(i, k)
		period.BaseStock[s.Name] = s.InUnits(float64(units))
		period.Pipeline[s.Name] = answer.Hundredths(s.InUnits(pipeline))
		spend += float64(s.Cost * (float64(units) + s.MeanSurplus()))
		safety += float64(s.Cost * (float64(units) - pipeline))
	}
	period.Spend, period.SafetyValue = answer.Hundredths(spend), answer.Hundredths(safety)
	for j := range m.outlook.products {
		pr, name := &m.outlook.products[j], p.system.Products[j].Name
		mean := pr.means[k+1] - pr.means[k]
		low, high := band(mean, (pr.noises[k+1]-pr.noises[k])*pr.spread.Growth(float64(k)+pr.idle, 1))
		// A slow mover's forecast needs more decimals.
		period.Forecast[name] = answer.Hundredths(100*mean) / 100
		period.ForecastLow[name], period.ForecastHigh[name] = answer.Hundredths(low), answer.Hundredths(high)
	}
	return period
}

// band returns the 10% and 90% points of a gamma distribution, by the approximation of Wilson and Hilferty. They are
// widened to hold the mean, which those of a very slow mover do not.
func band(mean, variance float64) (low, high float64) {
	const z = 1.2816
	if !(mean > 0 && variance > 0) {
		return mean, mean
	}
	spread := math.Sqrt(variance) / mean / 3
	point := func(z float64) float64 {
		root := arith.Positive(1 - float64(spread*spread) + float64(z*spread))
		return mean * root * root * root
	}
	return min(point(-z), mean), max(point(z), mean)
}

// describeFirm returns nil unless the plan uses a figure of the firm's.
func (p *planner) describeFirm(m *made) *answer.FirmForecast {
	f := &answer.FirmForecast{BiasByProduct: map[string]answer.Number{}, Differences: []answer.ForecastDifference{}}
	partsValue, worth := p.partsValues(), map[string]float64{}
	var forecasts, demands float64
	isUsed := false
	for j := range m.outlook.products {
		pr, t, name := &m.outlook.products[j], &p.products[j], p.system.Products[j].Name
		f.Scored, forecasts, demands = f.Scored+t.scored, forecasts+t.forecast, demands+t.demand
		if t.demand > 0 {
			f.BiasByProduct[name] = answer.Number(t.forecast/t.demand - 1)
		}
		if isUsed = isUsed || pr.firm != nil; pr.firm == nil {
			continue
		}
		if p.isNew(j) {
			f.NewProducts = append(f.NewProducts, name)
			continue
		}
		var firm, own float64
		for k, share := range pr.firm[:len(m.stocks)] {
			own += float64(share * pr.own[k])
			firm += pr.means[k+1] - pr.means[k] - float64((1-share)*pr.own[k])
		}
		if firm+own > 0 {
			d := answer.ForecastDifference{Product: name, Firm: answer.Hundredths(firm), Own: answer.Hundredths(own)}
			f.Differences, worth[name] = append(f.Differences, d), partsValue[j]*math.Abs(firm-own)
		}
	}
	if !isUsed {
		return nil
	}
	f.Bias = answer.Number(forecasts/demands - 1)
	slices.Sort(f.NewProducts)
	slices.SortFunc(f.Differences, func(a, b answer.ForecastDifference) int {
		return cmp.Or(cmp.Compare(worth[b.Product], worth[a.Product]), cmp.Compare(a.Product, b.Product))
	})
	return f
}

// partsValues returns what the parts of one unit of each product cost.
func (p *planner) partsValues() []float64 {
	values := make([]float64, len(p.system.Products))
	for j := range values {
		for _, use := range p.system.Products[j].BOM {
			values[j] += float64(float64(use.Quantity) * p.system.Components[use.Component].Cost)
		}
	}
	return values
}
