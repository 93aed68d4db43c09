package model

import "slices"

// Piece is the least amount of a component that can be bought or counted, as the system counts it.
func (c *Component) Piece() int64 {
	if c.InPieces {
		return max(c.Subunits, 1)
	}
	return 1
}

// InWholePieces rounds up the base stocks of the components that come in pieces, as far as each max_stock allows. It
// returns them as they are if the budgets or the limits leave no room for that.
func (s *System) InWholePieces(stock []int64) []int64 {
	rounded := slices.Clone(stock)
	for i := range s.Components {
		c := &s.Components[i]
		if units := (stock[i] + c.Piece() - 1) / c.Piece() * c.Piece(); c.Allows(units) {
			rounded[i] = units
		}
	}
	if s.OnHandBudget != nil || !s.Affords(rounded) {
		return stock
	}
	return rounded
}
