package answer

import (
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

// ByFallingValue sorts the names of some figures.
func ByFallingValue(figures map[string]Number) []string {
	return namesByFalling(figures, func(name string) Number { return figures[name] })
}

// namesByFalling sorts the keys of a map by a figure. Those that tie are in the order of their names.
func namesByFalling[V any](byName map[string]V, figure func(name string) Number) []string {
	return arith.ByFalling(slices.Sorted(maps.Keys(byName)), figure)
}

// ByFallingSpend sorts the components.
func (s *Setting) ByFallingSpend() []string {
	return namesByFalling(s.Components, func(name string) Number { return s.Components[name].Spend })
}

// ByFallingShelfValue sorts the items that have base stocks, in a model with stages.
func (s *Setting) ByFallingShelfValue(score *Score) []string {
	value := func(name string) Number { return s.Components[name].Cost * score.OnHand[name] }
	return namesByFalling(s.Components, value)
}

// ByRisingFillRate sorts the products, and puts those without orders last.
func (s *Score) ByRisingFillRate() []string {
	return namesByFalling(s.FillRate, func(name string) Number { return -s.FillRate[name] })
}

// LowestFillRate is that of the product that fares worst. It is unknown if no product has orders.
func (s *Score) LowestFillRate() Number {
	products := s.ByRisingFillRate()
	if len(products) == 0 {
		return unknown()
	}
	return s.FillRate[products[0]]
}

// TightestLimits sorts the limits from the one of which the largest share is used. A limit of 0 is always tight.
func (s *Setting) TightestLimits() []string {
	return namesByFalling(s.Limits, func(name string) Number {
		limit := s.Limits[name]
		if limit.AtMost == 0 {
			return 1 + limit.Used
		}
		return limit.Used / limit.AtMost
	})
}
