package check

import (
	"fmt"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A cost may pass the budget by this share of it through rounding error alone.
const budgetTolerance = 1e-9

// warnOfUnservedProducts finds products of which not one unit can ever be assembled in time.
func (c *checker) warnOfUnservedProducts() {
	stocks := goal.StocksForOneUnit(c.system)
	// Without a budget, this is infinite.
	spare := c.goal.Budget - c.system.Spend(c.system.MinimumStocks()) + float64(budgetTolerance*c.goal.Budget)
	reasons := make([]string, len(c.system.Products))
	for j := range reasons {
		reasons[j] = c.whyUnserved(&c.system.Products[j], stocks[j], spare)
	}
	unserved := where(c.declared.Products, func(j int) bool { return reasons[j] != "" })
	report.WarnEach(c.log, unserved, "such products", func(d *decl.Declaration) *diag.Diagnostic {
		return d.At.Errorf("product %q can never be served: %s", d.Name, reasons[d.Index]).
			Hintf("raise that limit, or give the product a longer window")
	})
}

// whyUnserved says what keeps a single unit of a product from being served, or returns "". It is given the product's
// [goal.StocksForOneUnit], and what the budget leaves beyond the minimum stocks.
func (c *checker) whyUnserved(product *model.Product, stocks []float64, spare float64) string {
	cost := 0.0
	for k, use := range product.BOM {
		component, needed := &c.system.Components[use.Component], stocks[k]
		if component.MaxStock != nil && float64(*component.MaxStock) < needed {
			return fmt.Sprintf("one unit needs a base stock of %s of %q, whose max_stock is %s",
				value.FormatNumber(component.InUnits(needed)), component.Name,
				value.FormatNumber(component.InUnits(float64(*component.MaxStock))))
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
