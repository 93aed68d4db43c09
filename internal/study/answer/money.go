package answer

import (
	"maps"
	"math"
	"slices"
)

// Hundredths rounds a figure that is not known more exactly than that, such as a mean number of units.
func Hundredths(units float64) Number { return Number(math.Round(units*100) / 100) }

// Money says where a spend goes.
type Money struct {
	// These add up to the spend. Surplus is what order quantities add to the base stocks, on average.
	Pipeline, Safety, Surplus float64
	// WholePipeline is what it would cost to cover the mean demand for every component.
	WholePipeline float64
}

// Money divides what is spent on one component.
func (c Component) Money() Money {
	safety, surplus := float64(c.Cost*max(c.SafetyStock, 0)), float64(c.Cost*c.MeanSurplus)
	return Money{
		Pipeline: float64(c.Spend) - safety - surplus, Safety: safety, Surplus: surplus,
		WholePipeline: float64(c.Cost * c.Pipeline),
	}
}

// Money divides the whole spend. It adds in the order of the names, so that the last digits are always the same.
func (s *Setting) Money() (total Money) {
	for _, name := range slices.Sorted(maps.Keys(s.Components)) {
		m := s.Components[name].Money()
		total.Pipeline += m.Pipeline
		total.Safety += m.Safety
		total.Surplus += m.Surplus
		total.WholePipeline += m.WholePipeline
	}
	return total
}

// Unserved lists, by name, the products that have orders and get none of them filled in time.
func (s *Score) Unserved() []string {
	products := slices.Sorted(maps.Keys(s.FillRate))
	return slices.DeleteFunc(products, func(name string) bool { return s.FillRate[name] != 0 })
}
