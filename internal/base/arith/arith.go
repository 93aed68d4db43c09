// Package arith holds small pieces of arithmetic that several packages share.
package arith

import (
	"math"
	"strconv"
)

// GCD is the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

const (
	// grainScale turns an amount with six decimals into a whole number.
	grainScale = 1e6
	// grainTolerance is the relative error allowed in that product, which is some tens of units in the last place.
	grainTolerance = 1e-14
	// maxExactInteger is where a float64 stops holding every whole number.
	maxExactInteger = 1 << 53
	// relativeNoise allows for a hundred thousand roundings that all go the same way.
	relativeNoise = 1e-11
)

// Grain returns the greatest common divisor of some amounts, such as 0.25 for 1.5 and 0.25. It returns 0 if
// any has more than six decimals. Two sums of multiples of the amounts are equal or at least a grain apart.
func Grain(amounts []float64) float64 {
	var divisor int64
	for _, amount := range amounts {
		scaled := float64(amount * grainScale)
		whole := math.Round(scaled)
		if whole > maxExactInteger || math.Abs(scaled-whole) > grainTolerance*scaled {
			return 0
		}
		divisor = GCD(divisor, int64(whole))
	}
	return float64(divisor) / grainScale
}

// Noise is the rounding error allowed for in a sum of the given size.
func Noise(size float64) float64 { return float64(relativeNoise * math.Abs(size)) }

// FloorToGrain rounds an upper bound down to a multiple of the [Grain], since no sum lies between two multiples.
// A bound that falls short of a multiple only by noise is rounded up to it.
func FloorToGrain(bound, grain float64) float64 {
	// A grain that is not well above the noise cannot be told from it.
	const minGrainToNoise = 4
	noise := Noise(bound)
	if grain > minGrainToNoise*noise {
		return float64(math.Floor((bound+noise)/grain) * grain)
	}
	return bound
}

// Resize returns a slice of n zeros, in the old one's memory if that is large enough.
func Resize[T any](old []T, n int) []T {
	if cap(old) < n {
		// A quarter to spare saves allocating anew each time that a slice grows a little.
		return make([]T, n, n+n/4)
	}
	old = old[:n]
	clear(old)
	return old
}

// Sum is a compensated sum, whose rounding error does not grow with the number of terms. Its zero value is 0.
type Sum struct{ sum, compensation float64 }

// Add adds a number. It finds the rounding error of the addition exactly, by Knuth's TwoSum.
func (s *Sum) Add(term float64) {
	next := s.sum + term
	added := next - s.sum
	s.compensation += (s.sum - (next - added)) + (term - added)
	s.sum = next
}

// Value is the sum so far.
func (s *Sum) Value() float64 { return s.sum + s.compensation }

// RoundUp returns the least multiple of step that is at least n, which must not be negative.
func RoundUp[T int | int64](n, step T) T { return (n + step - 1) / step * step }

// ToDigits rounds a number to so many significant decimal digits, unless that would overflow.
func ToDigits(number float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(number, 'e', digits-1, 64), 64)
	if err != nil {
		return number
	}
	return rounded
}
