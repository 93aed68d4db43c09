package dist

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

const (
	// Above this standard deviation, rounding to whole units leaves the mean of a smooth density alone.
	smoothSD = 50
	// A tail with less probability than this adds nothing to a mean that anyone would see.
	negligibleTail = 1e-12
	// mostTerms of a tail are added up, which takes about a millisecond.
	mostTerms = 1 << 13
)

// Mean is the mean of the demand as drawn: after rounding, and with negative draws at 0.
func Mean(d *model.Demand) float64 {
	switch d.Distribution {
	case model.Uniform:
		return float64(d.Min+d.Max) / 2
	case model.Poisson, model.NegativeBinomial, model.Constant:
		return d.Mean
	case model.Discrete, model.History:
		var sum, total float64
		for k, value := range d.Values {
			weight := 1.0
			if d.Distribution == model.Discrete {
				weight = d.Weights[k]
			}
			total += weight
			if weight > 0 {
				sum += float64((float64(value) - sum) * (weight / total))
			}
		}
		return sum
	}
	f := cdfOf(d)
	switch {
	case f == nil:
		return math.Round(d.Mean)
	case d.SD > smoothSD && d.Distribution == model.Normal:
		z := d.Mean / d.SD
		return float64(d.Mean*Phi(z)) + float64(d.SD*density(z))
	case d.SD > smoothSD:
		return d.Mean
	}
	// The mean of a whole number that is never negative is the sum over k of P(demand > k).
	first := firstWith(d, func(k int64) bool { return f(k) > negligibleTail })
	mean := float64(first)
	for k := first; k < first+mostTerms; k++ {
		tail := 1 - f(k)
		if tail < negligibleTail {
			return mean
		}
		mean += tail
	}
	// The tail is too long to add up, and rounding matters only near the start.
	return max(mean, d.Mean)
}

// Means returns each product's mean demand.
func Means(system *model.System) []float64 {
	type shape struct {
		distribution model.Distribution
		mean, sd     float64
	}
	// A model may declare thousands of products with the same distribution, whose mean is then computed once.
	// Distributions without a standard deviation are not told apart by this key, and are always computed.
	known := map[shape]float64{}
	means := make([]float64, len(system.Products))
	for j := range means {
		if owner, share := option.Owner(system, j); owner != j {
			means[j] = float64(share * means[owner])
			continue
		}
		d := &system.Products[j].Demand
		key := shape{d.Distribution, d.Mean, d.SD}
		_, found := known[key]
		if !found || d.SD == 0 {
			known[key] = Mean(d)
		}
		means[j] = known[key]
	}
	return means
}

// Cost is what some units of each component cost.
func Cost(system *model.System, units []float64) float64 {
	cost := 0.0
	for i := range units {
		cost += float64(units[i] * system.Components[i].Cost)
	}
	return cost
}
