package answer

import (
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

// ByFallingSpend sorts the components.
func (s *Setting) ByFallingSpend() []string {
	spend := func(name string) Number { return s.Components[name].Spend }
	return arith.ByFalling(slices.Sorted(maps.Keys(s.Components)), spend)
}

// ByRisingFillRate sorts the products, and puts those without orders last.
func (s *Score) ByRisingFillRate() []string {
	return arith.ByFalling(slices.Sorted(maps.Keys(s.FillRate)), func(name string) Number { return -s.FillRate[name] })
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
	shares := map[string]Number{}
	for name, limit := range s.Limits {
		shares[name] = limit.Used / limit.AtMost
		if limit.AtMost == 0 {
			shares[name] = 1 + limit.Used
		}
	}
	return ByFallingValue(shares)
}
