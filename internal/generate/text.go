package generate

import (
	"fmt"
	"strings"

	"github.com/ato-lang/ato/internal/syntax"
	"github.com/ato-lang/ato/model"
)

// Text writes a system of this package as a model, with its budget in the param B.
func Text(system *model.System) string {
	var text strings.Builder
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(&text, format, args...) }
	for _, c := range system.Components {
		printf("component %s { cost = %v, lead_time = %d", syntax.Quote(c.Name), c.Cost, c.LeadTime)
		if c.MinStock > 0 {
			printf(", min_stock = %d", c.MinStock)
		}
		if c.MaxStock != nil {
			printf(", max_stock = %d", *c.MaxStock)
		}
		printf(" }\n")
	}
	for _, p := range system.Products {
		var lines []string
		for _, use := range p.BOM {
			lines = append(lines, fmt.Sprintf("%s = %d", syntax.Quote(system.Components[use.Component].Name), use.Quantity))
		}
		arguments := map[model.Distribution]string{
			model.Poisson:          fmt.Sprint(p.Demand.Mean),
			model.Uniform:          fmt.Sprint(p.Demand.Min, ", ", p.Demand.Max),
			model.NegativeBinomial: fmt.Sprint(p.Demand.Mean, ", ", p.Demand.SD),
		}[p.Demand.Distribution]
		printf("\nproduct %s {\n  bom    = { %s }\n  demand = %s(%s)\n  reward = %s\n}\n", syntax.Quote(p.Name),
			strings.Join(lines, ", "), p.Demand.Distribution, arguments, strings.ReplaceAll(fmt.Sprint(p.Rewards), " ", ", "))
	}
	if system.ServiceTarget > 0 {
		printf("\ntarget service = %v\n", system.ServiceTarget)
	} else {
		printf("\nparam B = %.14g\nbudget = B\n", system.Budget)
	}
	return text.String()
}
