package model

import (
	"errors"
	"slices"
)

// Surplus is the distribution of how far a component's position is above its base stock after a review.
type Surplus struct {
	Mean float64
	// Quantiles divide the surpluses into equally likely stretches, within each of which they are spread evenly. They
	// rise from 0 or more to at most the least order. A surplus is the whole part of such a number.
	Quantiles []float64
}

func (s *Surplus) validate(leastOrder int64) error {
	if s == nil {
		return nil
	}
	last := len(s.Quantiles) - 1
	isInRange := func(x float64) bool { return x >= 0 && x <= float64(leastOrder) }
	if last < 1 || !slices.IsSorted(s.Quantiles) || !isInRange(s.Quantiles[0]) || !isInRange(s.Quantiles[last]) ||
		!isInRange(s.Mean) {
		return errors.New("the surplus does not fit the min_order; set it to nil after changing that")
	}
	return nil
}

// LeastOrder is the smallest purchase that can be made: the least multiple of the order quantity that reaches the
// minimum order. The surplus above the base stock is always below it.
func (c *Component) LeastOrder() int64 {
	multiple := max(c.OrderQuantity, 1)
	return max((c.MinOrder+multiple-1)/multiple, 1) * multiple
}

// HasMinOrder reports whether the minimum order asks for more than the order quantity does already.
func (c *Component) HasMinOrder() bool { return c.MinOrder > max(c.OrderQuantity, 1) }

// MeanSurplus is by how much the position of a component that is in use is above its base stock after a review.
func (c *Component) MeanSurplus() float64 {
	if c.Surplus != nil {
		return c.Surplus.Mean
	}
	return float64(c.LeastOrder()-1) / 2
}

// SurplusAt returns the surplus for a random number from 0 to 1.
func (c *Component) SurplusAt(u float64) int64 {
	surplus := u * float64(c.LeastOrder())
	if c.Surplus != nil {
		q := c.Surplus.Quantiles
		at := float64(u * float64(len(q)-1))
		k := min(int(at), len(q)-2)
		surplus = q[k] + float64((at-float64(k))*(q[k+1]-q[k]))
	}
	return min(int64(surplus), c.LeastOrder()-1)
}
