// Package stats turns observations into estimates with 95% intervals.
package stats

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// significance is the chance that an interval or a bound misses.
	significance = 0.05
	// maxDegreesOfFreedom is where Student's t has become the normal distribution, to about four digits.
	maxDegreesOfFreedom = 10_000
	// quantileScale rounds a quantile to six decimals, because its last digits differ between processors.
	quantileScale = 1e6
)

// Estimate is a mean, and half the width of its 95% interval. What is unknown is NaN.
type Estimate struct{ Mean, Margin float64 }

// Low is the lower end of the interval.
func (e Estimate) Low() float64 { return e.Mean - e.Margin }

// High is the upper end of the interval.
func (e Estimate) High() float64 { return e.Mean + e.Margin }

// Minus subtracts an independent estimate.
func (e Estimate) Minus(other Estimate) Estimate {
	return Estimate{
		Mean:   e.Mean - other.Mean,
		Margin: math.Sqrt(float64(e.Margin*e.Margin) + float64(other.Margin*other.Margin)),
	}
}

// WithError makes an estimate from the mean of some observations and its standard error, by Student's t.
func WithError(mean, standardError float64, observations int) Estimate {
	if observations < 2 {
		return Estimate{Mean: mean, Margin: math.NaN()}
	}
	return Estimate{Mean: mean, Margin: float64(studentQuantile(observations-1) * standardError)}
}

// quantiles remembers each by its degrees of freedom. Finding one takes as long as solving a few small scenarios.
var quantiles sync.Map

func studentQuantile(degrees int) float64 {
	degrees = min(degrees, maxDegreesOfFreedom)
	if known, isKnown := quantiles.Load(degrees); isKnown {
		return known.(float64)
	}
	student := distuv.StudentsT{Sigma: 1, Nu: float64(degrees)}
	t := math.Round(student.Quantile(1-significance/2)*quantileScale) / quantileScale
	quantiles.Store(degrees, t)
	return t
}

// Student turns any normal quantile into Student's, by Wallace's approximation (1959), which is quick and has the same
// digits on every processor.
func Student(z float64, degrees int) float64 {
	n := float64(max(degrees, 1))
	scaled := z * (8*n + 3) / (8*n + 1)
	return math.Sqrt(n * (arith.Exp(scaled*scaled/n) - 1))
}

// Mean estimates the mean of independent observations.
func Mean(values []float64) Estimate {
	return WithError(mean(values), standardError(values), len(values))
}

func mean(values []float64) float64 {
	var sum arith.Sum
	for _, value := range values {
		sum.Add(value)
	}
	return sum.Value() / float64(len(values))
}

func standardError(values []float64) float64 {
	var squares arith.Sum
	n, centre := float64(len(values)), mean(values)
	for _, value := range values {
		squares.Add(float64((value - centre) * (value - centre)))
	}
	return math.Sqrt(squares.Value() / (n - 1) / n)
}
