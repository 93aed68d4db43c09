package plan

// The textbook rule gives each stock f·T + z·√(1.25²·m²·T + f²·Var L). T is the time that it must cover and L its lead
// time. f is its past use, smoothed exponentially, and m is the absolute error of f, smoothed too. The 1.25 turns a
// mean absolute error into a deviation. z is the normal quantile of the highest promise among its products.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

const (
	// These are what is left of the weight of a period's use, and of its error, after one more period.
	useKeep, errorKeep = 0.8, 0.9
	errorToDeviation   = 1.25
	// The textbook rule is not asked to match more than mostEqualService, since its last points cost without bounds.
	mostEqualService = 0.97
)

// textbook holds the rule's terms, by renewal and stock.
type textbook struct {
	every             int
	stocked           []model.Component
	means, deviations [][]float64
	quantiles         []float64 // by stock
}

// newTextbook takes the demand from the start of the past, with some figure for what is unknown.
func newTextbook(system *model.System, past *past, filled [][]float64, since, every int) *textbook {
	g := newGraph(system)
	b := &textbook{every: every, stocked: system.Stocked(), quantiles: quantilesOf(system, g)}
	use, errors := make([]float64, len(g.stages)), make([]float64, len(g.stages))
	var useWeight, errorWeight float64
	for t, demand := range filled {
		if t >= since && (t-since)%every == 0 {
			known := system
			if past.dated {
				known = asOf(system, past.start(t))
			}
			b.renew(newGraph(known), use, errors)
		}
		if !past.hasHistory(t) {
			continue
		}
		if useWeight > 0 {
			errorWeight = float64(errorKeep*errorWeight) + 1
		}
		useWeight = float64(useKeep*useWeight) + 1
		for k, units := range g.explode(demand) {
			if errorWeight > 0 {
				errors[k] += (math.Abs(units-use[k]) - errors[k]) / errorWeight
			}
			use[k] += (units - use[k]) / useWeight
		}
	}
	return b
}

// quantilesOf returns each stock's z.
func quantilesOf(system *model.System, g *graph) []float64 {
	promises, quantiles := make([]float64, len(g.stages)), make([]float64, len(system.Stocked()))
	for j, k := range g.products {
		promises[k] = max(system.Products[j].MinFillRate, system.ServiceTarget)
	}
	for k := len(g.stages) - 1; k >= 0; k-- {
		for _, input := range g.stages[k].Inputs {
			promises[input.Stage] = max(promises[input.Stage], promises[k])
		}
		if i := g.stages[k].Stock; i >= 0 && promises[k] > 0 {
			quantiles[i] = dist.NormalQuantile(min(max(promises[k], leastAllowed), 1-leastAllowed))
		}
	}
	return quantiles
}

// renew takes f and m by stage. With stages, each stock covers the time from the stocks below it.
func (b *textbook) renew(g *graph, use, errors []float64) {
	times := g.decoupled()
	means, deviations := make([]float64, len(b.stocked)), make([]float64, len(b.stocked))
	for k := range g.stages {
		if i := g.stages[k].Stock; i >= 0 {
			periods := max(g.leadTimes[k].Mean()+float64(g.inbound(k, times)+g.review(k)-times[k]), 0)
			deviation := errorToDeviation * errors[k]
			means[i] = use[k] * periods
			ofSupply := float64(use[k] * use[k] * g.leadTimes[k].Variance())
			deviations[i] = math.Sqrt(float64(deviation*deviation*periods) + ofSupply)
		}
	}
	b.means, b.deviations = append(b.means, means), append(b.deviations, deviations)
}

// stocks returns the base stocks by period, given each stock's z.
func (b *textbook) stocks(z func(stock int) float64) (stocks [][]int64) {
	const rounding = 1e-9
	for renewal, means := range b.means {
		units := make([]int64, len(means))
		for i := range units {
			item := stock{Component: &b.stocked[i]}
			units[i] = item.round(math.Ceil(means[i] + float64(z(i)*b.deviations[renewal][i]) - rounding))
		}
		stocks = append(stocks, slices.Repeat([][]int64{units}, b.every)...)
	}
	return stocks
}

// policy replays the rule, and then looks for the one z at which it delivers a mean fill rate.
func (b *textbook) policy(ctx context.Context, r *replay, planned answer.Number) (*answer.Policy, error) {
	p, err := r.policy(ctx, b.stocks(func(i int) float64 { return b.quantiles[i] }))
	if err != nil || !planned.Known() {
		return p, err
	}
	goal := min(planned, mostEqualService)
	p.EqualService, p.EqualServiceOnHandValue = &goal, new(answer.Number(math.NaN()))
	var below, above *answer.CurvePoint
	try := func(z float64) error {
		o, err := r.run(ctx, b.stocks(func(int) float64 { return z }))
		if err != nil {
			return err
		}
		all := r.totals(o, r.scored)
		point := answer.CurvePoint{
			Z: answer.Number(z), MeanFillRate: answer.Number(all.meanFillRate()),
			OnHandValue: answer.Number(all.onHand),
		}
		if p.Curve = append(p.Curve, point); point.MeanFillRate < goal {
			below = &point
		} else {
			above = &point
		}
		return nil
	}
	for _, z := range []float64{0, 1, 2, 3, 4.5, 7, 11, 18, 30, 50, 100} {
		if above == nil && err == nil {
			err = try(z)
		}
	}
	for _, z := range []float64{-1, -2, -4, -8} {
		if below == nil && err == nil {
			err = try(z)
		}
	}
	const halvings = 4
	for k := 0; k < halvings && below != nil && above != nil && err == nil; k++ {
		err = try(float64(below.Z+above.Z) / 2)
	}
	slices.SortFunc(p.Curve, func(a, b answer.CurvePoint) int { return cmp.Compare(a.Z, b.Z) })
	switch {
	case above != nil && below != nil:
		share := (goal - below.MeanFillRate) / (above.MeanFillRate - below.MeanFillRate)
		*p.EqualServiceOnHandValue = below.OnHandValue + answer.Number(share*(above.OnHandValue-below.OnHandValue))
	case above != nil:
		*p.EqualServiceOnHandValue = above.OnHandValue
	}
	return p, err
}
