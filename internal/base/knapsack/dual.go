package knapsack

import (
	"github.com/ato-lang/ato/internal/base/arith"
)

// Prices returns the tight rows with their dual prices, and each column's gain
// less what it pays for them. They are consistent, and valid until the next call.
func (lp *LP) Prices() (rows []int32, prices, reduced []float64) {
	b := &lp.basis
	copy(lp.reduced, lp.matrix.Gain)
	for position, row := range b.rows {
		price := arith.Positive(b.duals[position])
		b.duals[position] = price
		for _, entry := range lp.matrix.Row(row) {
			lp.reduced[entry.Index] -= float64(price * entry.Value)
		}
	}
	return b.rows, b.duals, lp.reduced
}

// Gain is that of the variables' present values.
func (lp *LP) Gain() float64 { return dot(lp.matrix.Gain, lp.x) }

// bound is the dual objective: no solution within the present limits gains more.
func (lp *LP) bound() float64 {
	rows, prices, reduced := lp.Prices()
	bound := 0.0
	for position, row := range rows {
		bound += float64(prices[position] * lp.Capacity[row])
	}
	for column, gain := range reduced {
		if gain > 0 {
			bound += float64(gain * lp.Upper[column])
		} else {
			bound += float64(gain * lp.lower[column])
		}
	}
	return bound
}
