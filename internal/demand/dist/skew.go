package dist

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// Skewness approximates the skewness of the reward for filling all of one period's orders at once. It takes products
// to be independent and ignores rounding. It reports false if that reward never varies.
func Skewness(system *model.System) (skewness float64, varies bool) {
	var variance, third float64
	for j := range option.Stated(system) {
		p := &system.Products[j]
		own, ownThird := centralMoments(&p.Demand)
		variance += float64(p.Rewards[0] * p.Rewards[0] * own)
		third += float64(p.Rewards[0] * p.Rewards[0] * p.Rewards[0] * ownThird)
	}
	if variance == 0 {
		return 0, false
	}
	return third / variance / math.Sqrt(variance), true
}

// Variance is that of a demand, before it is rounded.
func Variance(d *model.Demand) float64 {
	variance, _ := centralMoments(d)
	return variance
}

// centralMoments returns the second and the third moment about the mean.
func centralMoments(d *model.Demand) (variance, third float64) {
	switch d.Distribution {
	case model.Uniform:
		return float64((d.Max-d.Min)*(d.Max-d.Min+2)) / 12, 0
	case model.Poisson:
		return d.Mean, d.Mean
	case model.Discrete, model.History:
		mean, total := Mean(d), 0.0
		for k, value := range d.Values {
			weight, distance := 1.0, float64(value)-mean
			if d.Distribution == model.Discrete {
				weight = d.Weights[k]
			}
			total += weight
			variance += float64(weight * distance * distance)
			third += float64(weight * distance * distance * distance)
		}
		return variance / total, third / total
	}
	variance = float64(d.SD * d.SD)
	if d.Distribution == model.Normal || variance == 0 || d.Mean == 0 {
		return variance, 0
	}
	dispersion := variance / d.Mean // the index of dispersion
	switch d.Distribution {
	case model.Gamma:
		return variance, variance * (dispersion + dispersion)
	case model.NegativeBinomial:
		return variance, variance * (dispersion + dispersion - 1)
	}
	return variance, variance * dispersion * (3 + dispersion/d.Mean)
}
