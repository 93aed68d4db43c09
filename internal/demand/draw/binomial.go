package draw

// A binomial number with a small mean is found by inversion, from 0 upwards. A larger one is found by Hörmann's
// transformed rejection with squeeze (BTRS, in "The generation of binomial random variates", 1993), whose constants
// are those below. Library samplers use package math's logarithm, which differs between processors.

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
)

const (
	// Up to fewTrials, each trial is decided by a random number of its own.
	fewTrials = 4
	// BTRS holds from this mean on.
	rejectionFrom = 10
)

// binomial draws the successes in so many independent trials.
func binomial(r *random, trials int64, chance float64) (successes int64) {
	switch {
	case trials <= fewTrials:
		for range trials {
			if r.uniform() < chance {
				successes++
			}
		}
		return successes
	case chance > 0.5:
		return trials - binomial(r, trials, 1-chance)
	case float64(trials)*chance < rejectionFrom:
		return binomialByInversion(r, trials, chance)
	}
	return binomialByRejection(r, float64(trials), chance)
}

func binomialByInversion(r *random, trials int64, chance float64) (successes int64) {
	probability := 1.0 // of no success, by repeated squaring
	for power, left := 1-chance, trials; left > 0; power, left = power*power, left/2 {
		if left%2 == 1 {
			probability *= power
		}
	}
	odds := chance / (1 - chance)
	// Rounding may leave the probabilities a little short of 1, so the loop also ends where they vanish.
	const negligible = 1e-18
	for u := r.uniform(); u > probability && probability > negligible && successes < trials; successes++ {
		u -= probability
		probability = float64(probability * (odds * float64(trials-successes) / float64(successes+1)))
	}
	return successes
}

func binomialByRejection(r *random, n, p float64) int64 {
	spread := math.Sqrt(n * p * (1 - p))
	b := 1.15 + float64(2.53*spread)
	a := -0.0873 + float64(0.0248*b) + float64(0.01*p)
	centre, squeeze := float64(n*p)+0.5, 0.92-4.2/b
	for {
		u, v := r.uniform()-0.5, r.uniform()
		edge := 0.5 - math.Abs(u)
		k := math.Floor(float64((2*a/edge+b)*u) + centre)
		if k < 0 || k > n {
			continue
		}
		if edge >= 0.07 && v <= squeeze {
			return int64(k)
		}
		height := v * (2.83 + 5.1/b) * spread / (a/(edge*edge) + b)
		mode := math.Floor((n + 1) * p)
		if isUnderRatio(height, n, p, k, mode) {
			return int64(k)
		}
	}
}

// isUnderRatio reports whether a height is at most [dist.BinomialRatio]. That is slow, so it first tries the squeeze of
// Kachitvichyanukul and Schmeiser ("Binomial random variate generation", 1988), or the product of a few factors.
func isUnderRatio(height, n, p, k, mode float64) bool {
	const fewFactors, roundingError = 12, 1e-7
	variance, distance := n*p*(1-p), math.Abs(k-mode)
	var excess, doubt float64
	switch {
	case distance <= fewFactors:
		rising, falling := 1.0, 1.0
		for i := min(k, mode); i < max(k, mode); i++ {
			rising, falling = rising*(p*(n-i)), falling*((1-p)*(i+1))
		}
		if k < mode {
			rising, falling = falling, rising
		}
		excess = height*falling/rising - 1
	case distance < variance/2-1:
		excess = arith.Log(height) + distance*distance/(2*variance)
		doubt = distance / variance * (((distance/3+0.625)*distance+1.0/6)/variance + 0.5)
	}
	if math.Abs(excess) > doubt+roundingError {
		return excess < 0
	}
	return height <= dist.BinomialRatio(n, p, k, mode)
}
