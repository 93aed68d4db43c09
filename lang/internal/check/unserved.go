package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A cost may pass the budget by this share of it through rounding error alone.
const budgetTolerance = 1e-9

// warnOfUnservedProducts finds products of which not one unit can ever be assembled in time.
func (c *checker) warnOfUnservedProducts() {
	certain := c.certainDemand()
	// Without a budget, this is infinite.
	spare := c.goal.Budget - c.system.Spend(c.system.MinimumStocks()) + float64(budgetTolerance*c.goal.Budget)
	reasons := make([]string, len(c.system.Products))
	for j := range reasons {
		reasons[j] = c.whyUnserved(&c.system.Products[j], certain, spare)
	}
	unserved := where(c.declared.Products, func(j int) bool { return reasons[j] != "" })
	report.WarnEach(c.log, unserved, "such products", func(d *decl.Declaration) *diag.Diagnostic {
		return d.At.Errorf("product %q can never be served: %s", d.Name, reasons[d.Index]).
			Hintf("raise that limit, or give the product a longer window")
	})
}

// certainDemand returns the units of each component that are ordered in every period, at the least.
func (c *checker) certainDemand() []float64 {
	certain := make([]float64, len(c.system.Components))
	for _, product := range c.system.Products {
		least := leastDemand(&product.Demand)
		for _, use := range product.BOM {
			certain[use.Component] += float64(least * float64(use.Quantity))
		}
	}
	return certain
}

// leastDemand is the smallest draw of a distribution.
func leastDemand(demand *model.Demand) float64 {
	switch {
	case demand.Distribution == model.Uniform:
		return float64(demand.Min)
	case len(demand.Values) > 0:
		return float64(slices.Min(demand.Values))
	case demand.Distribution != model.Poisson && demand.SD == 0:
		return math.Round(demand.Mean)
	}
	return 0
}

// whyUnserved says what keeps a single unit of a product from being served, or returns "". Each base stock has to
// cover that unit and the certain demand ahead of it. Spare is what the budget leaves beyond the minimum stocks.
func (c *checker) whyUnserved(product *model.Product, certain []float64, spare float64) string {
	cost := 0.0
	for _, use := range product.BOM {
		component := &c.system.Components[use.Component]
		// The orders of so many earlier periods still claim the component at the end of the window. The count is
		// negative if today's reorder has arrived by then.
		ahead := c.shortestLeadTimes[use.Component] - window(product)
		if ahead < 0 {
			continue
		}
		needed := float64(certain[use.Component]*float64(ahead)) + float64(use.Quantity)
		needed -= float64(component.LeastOrder() - 1) // An order quantity may leave that much over.
		if component.MaxStock != nil && float64(*component.MaxStock) < needed {
			return fmt.Sprintf("one unit needs a base stock of %s of %q, whose max_stock is %d",
				value.FormatNumber(needed), component.Name, *component.MaxStock)
		}
		cost += float64(component.Cost * max(needed-float64(component.MinStock), 0))
	}
	if cost > spare {
		return fmt.Sprintf(
			"the base stocks for one unit cost %s, more than the budget leaves",
			value.FormatNumber(cost),
		)
	}
	return ""
}
