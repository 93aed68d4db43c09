package check

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A standard cost is often a little out of date. Below this share of the parts' value, it is more likely the cost of
// the work alone.
const leastShareOfParts = 0.9

// field returns a field of an assembly or a product, if the model gives it.
func (c *checker) field(kind model.Kind, owner, name string) (given value.Field) {
	if d := c.declared.OfKind(kind.String()).Find(owner); d != nil {
		given, _ = d.Fields.Find(name)
	}
	return given
}

// productsCanBeInTime reports an error, and returns false, if some product takes longer than its window whatever the
// stocks.
func (c *checker) productsCanBeInTime() bool {
	slow := goal.TooSlow(c.system)
	for _, product := range slow {
		problem := c.declared.Products.All[product.Product].At.Errorf("%s", product.Cause).Hintf("%s", product.Remedy)
		problem.Cause = model.ErrInfeasible
		c.log.Report(problem)
	}
	return len(slow) == 0
}

func (c *checker) warnOfLowCosts() {
	stages := c.system.Stages()
	partsOf := func(stage model.Stage) float64 {
		sum := 0.0
		for _, input := range stage.Inputs {
			sum += float64(float64(input.Quantity) * stages[input.Stage].Cost)
		}
		return sum
	}
	low := slices.DeleteFunc(slices.Clone(stages), func(stage model.Stage) bool {
		return stage.Cost >= leastShareOfParts*partsOf(stage)
	})
	report.WarnEach(c.log, low, "such costs", func(stage model.Stage) *diag.Diagnostic {
		cost := c.field(stage.Item.Kind, stage.Name, "cost")
		forWholeUnit := func(amount float64) string {
			return value.FormatNumber(math.Round(100*amount/stage.InUnits(1)) / 100)
		}
		return cost.At.Errorf("%s %q costs %s, but its parts cost %s", stage.Item.Kind, stage.Name,
			forWholeUnit(stage.Cost), forWholeUnit(partsOf(stage))).
			Hintf("give the value of one unit with its parts, or leave the cost out")
	})
}

// warnOfIdleStockFields points out limits on the stock of an item that has none.
func (c *checker) warnOfIdleStockFields() {
	var idle []value.Field
	look := func(kind model.Kind, name string, build *model.Build) {
		isSet := map[string]bool{"min_stock": build.MinStock > 0, "uses": len(build.Uses) > 0}
		isSet["max_stock"] = build.MaxStock != nil && *build.MaxStock > 0
		for _, field := range []string{"min_stock", "max_stock", "uses"} {
			if f := c.field(kind, name, field); isSet[field] && !build.Stockable {
				idle = append(idle, f.Named(field+" of "+diag.Names([]string{name})))
				return
			}
		}
	}
	for k := range c.system.Assemblies {
		look(model.AssemblyKind, c.system.Assemblies[k].Name, &c.system.Assemblies[k].Build)
	}
	for j := range c.system.Products {
		look(model.ProductKind, c.system.Products[j].Name, &c.system.Products[j].Build)
	}
	report.WarnEach(c.log, idle, "such fields", func(f value.Field) *diag.Diagnostic {
		return f.At.Errorf("the %s has no effect, since it is not stockable", f.Name).
			Hintf("add stockable = true, or remove the field")
	})
}
