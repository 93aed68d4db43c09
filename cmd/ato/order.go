package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/order"
	"github.com/ato-lang/ato/lang"
)

// orderOptions adds the flags that only order has.
type orderOptions struct {
	options
	position, backlog string
	period            int
}

func newOrderCommand() *cobra.Command {
	o := &orderOptions{}
	cmd := &cobra.Command{
		Use:   "order MODEL --stock PLAN --position FILE",
		Short: "Say what to order today",
		Long: `List the purchase orders that bring what is on hand and on order, less the parts that the open
orders need, up to the base stocks. Also see the value by supplier, what is in excess, and which
parts the open orders lack now.

The model's "position from" and "backlog from" can take the place of the two flags.`,
		Example: `  ato order model.ato --stock plan.csv --position position.csv --backlog open-orders.csv
  ato order model.ato --stock plan.csv --position position.csv --period 12 -o purchases.csv`,
		Args:              oneModel,
		ValidArgsFunction: completeModel,
		RunE:              func(_ *cobra.Command, args []string) error { return o.runOrder(args[0]) },
	}
	o.addFlags(cmd, "stock")
	f := cmd.Flags()
	f.Var(onlyFile{&o.position}, "position",
		"what the plant has: a `FILE` with the columns component, on_hand and on_order")
	f.Var(onlyFile{&o.backlog}, "backlog", "the open orders: a `FILE` with the columns product and quantity")
	f.Var(count{&o.period, 0, math.MaxInt32}, "period",
		"today's number `N`, which says whose reviews are due (default: all are)")
	o.addOutput(cmd, "also write a `FILE`: the purchases as .csv, .tsv or .xlsx, or the JSON as .json")
	o.addFlags(cmd, "report", "report-sources", "json", "all", "set", "commonality", "decimal", "sheet", "quiet")
	cmd.Flag("decimal").Usage = "the decimal `MARK` of the files of these flags, where they leave it open: . or ,"
	cmd.Flag("sheet").Usage = "the `NAME` of the sheet in the workbook of --position or --backlog, or else of --stock"
	return cmd
}

func (o *orderOptions) runOrder(path string) error {
	if o.stock == "" {
		return usageErrorf("give the base stocks to order up to with --stock; ato solve -o plan.csv writes them")
	}
	o.plant = &lang.PlantFiles{
		Position: o.position, Backlog: o.backlog, Sheet: o.sheet, Decimal: o.decimal, Commonality: o.commonality,
	}
	if hasExtension(o.position, ".xlsx", ".xlsm") || hasExtension(o.backlog, ".xlsx", ".xlsm") {
		// The plan may be a workbook too, and would not have the same sheet.
		o.sheet = ""
	}
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	plant, err := plantOf(m.Plant, o.period)
	if err != nil {
		return err
	}
	if err := o.checkStockOutput(); err != nil {
		return err
	}
	stock, err := o.readStock(system)
	if err != nil {
		return err
	}
	lines, err := order.Decide(system, stock, plant)
	if err != nil {
		return err
	}
	a := answer.OfOrder(system, stock, plant, lines)
	a.Currency = m.Currency
	o.warnOfMissingRows(a.NoPosition)
	return o.show(result{path, m, a, describe.Order(a)})
}

// plantOf returns the state of the plant as it was read, or an error if that says nothing about any component.
func plantOf(read *lang.Plant, period int) (*order.Plant, error) {
	if len(read.PositionFiles) == 0 {
		return nil, usageErrorf(
			`give what is on hand and on order with --position, or with "position from" in the model`,
		)
	}
	if !slices.ContainsFunc(read.Positions, func(p *lang.Position) bool { return p != nil }) {
		return nil, fmt.Errorf("no row of %s is about a component of the model; check the column of the names",
			diag.Names(read.PositionFiles))
	}
	plant := &order.Plant{Backlog: read.Backlog, Period: period}
	for _, position := range read.Positions {
		plant.Positions = append(plant.Positions, (*order.Position)(position))
	}
	return plant, nil
}

// warnOfMissingRows names the components that the position lacks.
func (o *orderOptions) warnOfMissingRows(components []string) {
	if len(components) == 0 {
		return
	}
	// Every output but the bare table names them all itself.
	names := diag.Names(components)
	if o.output == standardOutput && !o.json {
		names = diag.NamesUpTo(components, len(components))
	}
	warnAlways("the position has no row for " + names +
		"; a part without one gets no order, so add a row even if it is all zeros")
}
