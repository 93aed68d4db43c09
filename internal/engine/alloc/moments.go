package alloc

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
)

// Orders adds up the amounts that some scenarios ordered, and their squares and cubes.
type Orders struct{ Sum, Squares, Cubes float64 }

// Add counts one scenario's amount.
func (o *Orders) Add(amount float64) {
	square := float64(amount * amount)
	o.Merge(Orders{Sum: amount, Squares: square, Cubes: float64(square * amount)})
}

// OrdersOf counts a block of scenarios.
func OrdersOf(amounts *vector.Floats) Orders {
	var o Orders
	for _, amount := range amounts {
		o.Add(amount)
	}
	return o
}

// Merge counts other scenarios too.
func (o *Orders) Merge(other Orders) {
	o.Sum, o.Squares, o.Cubes = o.Sum+other.Sum, o.Squares+other.Squares, o.Cubes+other.Cubes
}

// Large is the size of the amounts that make up most of the variance.
func (o *Orders) Large() float64 {
	if o.Squares == 0 {
		return 0
	}
	return o.Cubes / o.Squares
}

// Late adds up the amounts that were late, their squares, and their products with what was ordered.
type Late struct{ Sum, Squares, WithOrdered float64 }

// Merge counts other scenarios too.
func (l *Late) Merge(other Late) {
	l.Sum, l.Squares, l.WithOrdered = l.Sum+other.Sum, l.Squares+other.Squares, l.WithOrdered+other.WithOrdered
}

// ShareError is the standard error of the share that is late, by the delta method. It is NaN for one scenario.
func (l *Late) ShareError(o Orders, scenarios int) float64 {
	share, n := l.Sum/o.Sum, float64(scenarios)
	spread := l.Squares - float64(2*share*l.WithOrdered) + float64(share*share*o.Squares)
	return math.Sqrt(arith.Positive(spread)*n/(n-1)) / o.Sum
}
