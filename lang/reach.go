package lang

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// reviewReach finds products of which not one unit can ever be assembled in time.
func (l *loader) reviewReach(system *model.System) {
	certain := make([]float64, len(system.Components))
	for _, p := range system.Products {
		least := leastDemand(&p.Demand)
		for _, use := range p.BOM {
			certain[use.Component] += float64(least * float64(use.Quantity))
		}
	}
	spare := system.Budget - system.Spend(system.MinimumStocks())
	reasons := make([]string, len(system.Products))
	for j := range system.Products {
		reasons[j] = whyUnserved(system, &system.Products[j], certain, spare)
	}
	unserved := indicesWhere(len(reasons), func(j int) bool { return reasons[j] != "" })
	l.warnEach(len(unserved), "such products", func(k int) *diag.Diagnostic {
		d := l.declared.products.list[unserved[k]]
		return d.at.Errorf("product %q can never be served: %s", d.name, reasons[unserved[k]]).Hintf("raise that limit, or give the product a longer window")
	})
}

// whyUnserved takes each component's certain demand in a period, and the budget beyond the minimum stocks.
func whyUnserved(system *model.System, p *model.Product, certain []float64, spare float64) string {
	cost := 0.0
	for _, use := range p.BOM {
		c := &system.Components[use.Component]
		ahead := periodsAhead(c, p)
		if ahead < 0 {
			continue
		}
		needed := float64(certain[use.Component]*float64(ahead)) + float64(use.Quantity)
		if c.MaxStock != nil && float64(*c.MaxStock) < needed {
			return fmt.Sprintf("one unit needs a base stock of %s of %q, whose max_stock is %d", formatNumber(needed), c.Name, *c.MaxStock)
		}
		cost += float64(c.Cost * max(needed-float64(c.MinStock), 0))
	}
	if system.ServiceTarget == 0 && cost > spare+float64(1e-9*system.Budget) {
		return fmt.Sprintf("the base stocks for one unit cost %s, more than the budget leaves", formatNumber(cost))
	}
	return ""
}

// leastDemand is what is ordered in every period, at the least.
func leastDemand(d *model.Demand) float64 {
	switch {
	case d.Distribution == model.Uniform:
		return float64(d.Min)
	case len(d.Values) > 0:
		return float64(slices.Min(d.Values))
	case d.Distribution != model.Poisson && d.SD == 0:
		return math.Round(d.Mean)
	}
	return 0
}
