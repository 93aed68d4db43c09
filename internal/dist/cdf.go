package dist

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ato-lang/ato/model"
)

// cdf gives P(demand ≤ k) for a whole k ≥ 0.
type cdf func(k int64) float64

// Past this shape gonum's incomplete gamma function stops short of convergence.
const largestGammaShape = 1e5

// cdfOf returns nil for a distribution that lists its values or has only one.
func cdfOf(d *model.Demand) cdf {
	mean, sd := d.Mean, d.SD
	// Ratios like these overflow the shape parameters, and leave only one demand to draw.
	certain := sd <= 1e-12*mean || mean < 1e-18 && d.Distribution != model.Normal
	switch {
	case d.Distribution == model.Uniform:
		return func(k int64) float64 { return min(max(float64(k-d.Min+1)/float64(d.Max-d.Min+1), 0), 1) }
	case d.Distribution == model.Poisson && mean > 0:
		return poisson(mean)
	case certain:
		return nil
	}
	switch d.Distribution {
	case model.Normal:
		return func(k int64) float64 { return Phi((float64(k) + 0.5 - mean) / sd) }
	case model.Lognormal:
		variance := math.Log1p(sd * sd / (mean * mean))
		location, scale := math.Log(mean)-variance/2, math.Sqrt(variance)
		return func(k int64) float64 { return Phi((math.Log(float64(k)+0.5) - location) / scale) }
	case model.Gamma:
		shape, scale := mean*mean/(sd*sd), sd*sd/mean
		return func(k int64) float64 { return 1 - gammaTail(shape, (float64(k)+0.5)/scale) }
	case model.NegativeBinomial:
		return negativeBinomial(mean, sd)
	}
	return nil
}

func poisson(mean float64) cdf {
	return func(k int64) float64 { return gammaTail(float64(k+1), mean) }
}

func negativeBinomial(mean, sd float64) cdf {
	success := mean / (sd * sd)
	if success > 1-1e-6 {
		// The incomplete beta function loses more digits here than the two distributions differ by.
		return poisson(mean)
	}
	size := mean * success / (1 - success)
	if min(size, mean) > largestGammaShape {
		// A gamma distribution with the same first three moments.
		skew := (2 - success) / sd
		shape := 4 / (skew * skew)
		return func(k int64) float64 {
			return 1 - gammaTail(shape, max(0, shape+(float64(k)+0.5-mean)/sd*math.Sqrt(shape)))
		}
	}
	return func(k int64) float64 { return mathext.RegIncBeta(size, float64(k+1), success) }
}

// gammaTail is P(X > x) for a gamma variable of scale 1.
func gammaTail(shape, x float64) float64 {
	if shape <= largestGammaShape {
		return mathext.GammaIncRegComp(shape, x)
	}
	// The cube root of such a variable is normal to within 1e-7 (Wilson and Hilferty).
	return Phi(-(math.Cbrt(x/shape) - 1 + 1/(9*shape)) * 3 * math.Sqrt(shape))
}

// Phi is the standard normal distribution function.
func Phi(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
