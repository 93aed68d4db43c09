package arith

import "math"

// The functions here use only operations that round alike on every processor, which those of package math do not.
// They are quick rather than exact, so they may steer the search, but no bound may rest on them.

const (
	// decayCutoff is where e^-x, at 4e-11, no longer matters as a weight.
	decayCutoff = 24
	// decayStepsPerUnit spaces the table so that five terms of the Taylor series give 8 digits between its entries.
	decayStepsPerUnit = 16
	// decayPerStep is e^(-1/decayStepsPerUnit).
	decayPerStep = 0.9394130628134758
)

// Decay is e^-x for x ≥ 0, to about 8 digits, and exactly 0 from 24 on.
func Decay(x float64) float64 {
	if x >= decayCutoff {
		return 0
	}
	// With x = step/16 + r, it is the table's entry times 1 - r + r²/2 - r³/6 + r⁴/24.
	step := int(x * decayStepsPerUnit)
	r := x - float64(float64(step)*(1.0/decayStepsPerUnit))
	return decayTable[step] * (1 - float64(r*(1-float64(r*(0.5-float64(r*(1.0/6-float64(r*(1.0/24)))))))))
}

var decayTable = func() (table [decayCutoff * decayStepsPerUnit]float64) {
	table[0] = 1
	for k := 1; k < len(table); k++ {
		table[k] = table[k-1] * decayPerStep
	}
	return table
}()

// Exp is e^x, to about 8 digits.
func Exp(x float64) float64 {
	const beyondRange = 1000 // e^x is 0 or infinite long before this
	x = min(max(x, -beyondRange), beyondRange)
	doublings := math.Ceil(x / math.Ln2)
	return math.Ldexp(Decay(Positive(float64(doublings*math.Ln2)-x)), int(doublings))
}

// Log is the natural logarithm of a positive number, to about 10 digits.
func Log(x float64) float64 {
	// With x = f·2^e and f near 1, log x = 2·atanh(z) + e·log 2, where z = (f-1)/(f+1).
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction += fraction
		exponent--
	}
	z := (fraction - 1) / (fraction + 1)
	series := 0.0 // atanh(z)/z
	for _, coefficient := range [...]float64{1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		series = float64(series*z*z) + coefficient
	}
	return float64(2*z*series) + float64(float64(exponent)*math.Ln2)
}

// Positive is max(x, 0). It is faster than the built-in max, which has to pass on a NaN.
func Positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}
