package check

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// minimumStocksWithinLimits reports an error, and returns false, if even the least stocks take too much of a limit.
func (c *checker) minimumStocksWithinLimits() bool {
	least := c.system.MinimumStocks()
	within := true
	for k, limit := range c.system.Limits {
		used := c.system.Used(k, least)
		if used <= limit.AtMost*(1+budgetTolerance) {
			continue
		}
		const message = "the minimum stocks take %s of limit %q, which allows at most %s"
		atMost, _ := c.declared.Limits.All[k].Fields.Find("at_most")
		problem := atMost.At.Errorf(message, value.FormatNumber(used), limit.Name, value.FormatNumber(limit.AtMost)).
			Hintf("raise the limit, or lower some min_stock or order_quantity")
		problem.Cause = model.ErrInfeasible
		c.log.Report(problem)
		within = false
	}
	return within
}

func (c *checker) warnOfUnusedLimits() {
	used := map[string]bool{}
	for _, item := range c.system.Stocked() {
		for name, use := range item.Uses {
			used[name] = used[name] || use > 0
		}
	}
	unused := where(c.declared.Limits, func(k int) bool { return !used[c.system.Limits[k].Name] })
	report.WarnEach(c.log, unused, "unused limits", func(d *decl.Declaration) *diag.Diagnostic {
		return d.At.Errorf("limit %q is unused: no component takes any of it", d.Name).
			Hintf("add uses = { %s = … } to some components, or a column %q to their table",
				syntax.Quote(d.Name), schema.UsesPrefix+d.Name)
	})
}

// noteCommonDivisors points out stocks whose remainder by some divisor never changes, because they are both ordered
// and used in multiples of it. The model averages over that remainder, but one real plant keeps its own.
func (c *checker) noteCommonDivisors() {
	divisors := make([]int64, len(c.system.Components))
	for _, product := range c.system.Products {
		for use := range product.Uses() {
			divisors[use.Component] = arith.GCD(divisors[use.Component], use.Quantity)
		}
	}
	for i, ofQuantities := range divisors {
		component := &c.system.Components[i]
		if ofQuantities == 0 || component.OrderQuantity <= 1 {
			continue
		}
		divisor := arith.GCD(ofQuantities, component.OrderQuantity)
		if divisor > 1 {
			const note = "component %q: its order_quantity and all its BOM quantities are multiples of %v, so a real " +
				"stock keeps the remainder that it started with; the figures are averages over all remainders"
			c.log.Note(fmt.Sprintf(note, component.Name, component.InUnits(float64(divisor))))
		}
	}
}

// warnOfLowMaximums points out a column of stock limits that was found by its heading, and has one below the pipeline.
// It is probably an ERP system's limit on the shelf, while a base stock also counts what is on order.
func (c *checker) warnOfLowMaximums() {
	warned := map[*decl.Table]bool{}
	for i, d := range c.declared.Components.All {
		component := &c.system.Components[i]
		limit, _ := d.Fields.Find("max_stock")
		cell, isCell := limit.At.(table.Cell)
		named := c.declared.TableOf(limit.At)
		if !isCell || cell.IsDefined() || warned[named] || float64(*component.MaxStock) >= c.pipeline[i] {
			continue
		}
		warned[named] = true
		line, kept := table.Ignore(cell.Heading()), table.Line("max_stock", cell.Heading())
		const message = "this limits the base stock of %q, which counts what is on order too, " +
			"and so is below the pipeline of %s"
		pipeline := value.FormatNumber(math.Round(10*component.InUnits(c.pipeline[i])) / 10)
		c.log.Warn(named.Adapt(cell.Errorf(message, d.Name, pipeline).
			Hintf("if it is no such limit, write %s; otherwise write %s", line, kept).Propose(line)))
	}
}
