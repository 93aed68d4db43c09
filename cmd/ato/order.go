package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/order"
)

func newOrderCommand() *cobra.Command {
	o := &plantOptions{}
	cmd := onOneModel(o.runOrder, &cobra.Command{
		Use:   "order MODEL --stock FILE --position FILE",
		Short: "Say what to order today",
		Long: `List the purchase orders that bring what is on hand and on order, less the parts that the open
orders need, up to the base stocks. Also see the value by supplier, what is in excess, and which
parts the open orders lack now. With stages, also see what to build. With due dates and --today,
see which orders will be late, and which purchases to hurry or to put off. A dated plan as
--stock needs --today, and gives the base stocks of that day's period.

The model's "position from" and "backlog from" can take the place of the two flags.`,
		Example: `  ato order model.ato --stock stock.csv --position position.csv --backlog open-orders.csv
  ato order model.ato --stock stock.csv --today now -o purchases.csv`,
	})
	o.addOutput(cmd, "also write a `FILE`: the purchases as .csv, .tsv or .xlsx, or the JSON as .json")
	o.addPlantFlags(cmd, "report", "report-sources", "json", "all")
	return cmd
}

func (o *plantOptions) runOrder(_ context.Context, path string) error {
	m, system, plant, err := o.loadPlant(path)
	if err != nil {
		return err
	}
	if o.stock == "" {
		return usageErrorf(`give the base stocks to order up to with --stock, or with "stock from" in the model; ` +
			"ato solve -o stock.csv writes them")
	}
	if m.Plant.HasDueDates {
		if plant.Dates, err = o.datesOf(m); err != nil {
			return err
		}
	}
	if err := o.checkStockOutput(); err != nil {
		return err
	}
	stock, err := o.stocksOfToday(m, system, plant)
	if err != nil {
		return err
	}
	decision, err := order.Decide(system, stock, plant)
	if err != nil {
		return err
	}
	a := answer.OfOrder(system, stock, plant, decision, m.Plant.StockedParents)
	a.Currency = m.Currency
	o.warnOfMissingRows(a.NoPosition)
	return o.show(result{path, m, a, describe.Order(a, m.Period)})
}

// warnOfMissingRows names the components that the position lacks.
func (o *plantOptions) warnOfMissingRows(components []string) {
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
