package answer

import (
	"cmp"
	"maps"
	"slices"
)

// ByFallingSpend sorts the components.
func (s *Setting) ByFallingSpend() []string {
	names := slices.Sorted(maps.Keys(s.Components))
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Compare(s.Components[b].Spend, s.Components[a].Spend)
	})
	return names
}

// ByRisingFillRate sorts the products, and puts those without orders last.
func (s *Score) ByRisingFillRate() []string {
	names := slices.Sorted(maps.Keys(s.FillRate))
	// Compare puts NaN first. Negating the rates and reversing the order moves only NaN, to the end.
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(-s.FillRate[b], -s.FillRate[a]) })
	return names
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
