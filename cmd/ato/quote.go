package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/order"
	"github.com/ato-lang/ato/model"
)

func newQuoteCommand() *cobra.Command {
	o := &plantOptions{}
	cmd := &cobra.Command{
		Use:   "quote MODEL PRODUCT UNITS --today DATE",
		Short: "Say when a new order can be ready",
		Long: `Find the date on which a new order can be ready without making an open one later, the part that is
in the way, and how many units could start at once. What is missing is taken to be ordered today.

With --stock, what is bought and built to refill the shelves counts too.`,
		Example: `  ato quote model.ato pump 20 --today now
  ato quote model.ato pump 20 --today 2026-03-04 --position position.csv --backlog open-orders.csv`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 3 {
				return usageErrorf("name a model, a product and a number of units, as in model.ato pump 20")
			}
			return nil
		},
		ValidArgsFunction: completeModel,
		RunE:              func(_ *cobra.Command, args []string) error { return o.runQuote(args[0], args[1], args[2]) },
	}
	o.addPlantFlags(cmd, "json")
	return cmd
}

func (o *plantOptions) runQuote(path, name, quantity string) error {
	units, err := strconv.ParseInt(quantity, 10, 64)
	if err != nil || units < 1 || units > model.MaxDemand {
		return usageErrorf("the units must be a whole number from 1 to %d, not %q", model.MaxDemand, quantity)
	}
	m, system, plant, err := o.loadPlant(path)
	if err != nil {
		return err
	}
	product, err := findProduct(system, syntax.Normalize(name))
	if err != nil {
		return err
	}
	if plant.Dates, err = o.datesOf(m); err != nil {
		return err
	}
	stock := make([]int64, len(system.Stocked()))
	if o.stock != "" {
		if stock, err = o.stocksOfToday(m, system, plant); err != nil {
			return err
		}
	}
	quote, err := order.QuoteFor(system, stock, plant, product, units)
	if err != nil {
		return err
	}
	a := answer.OfQuote(system.Products[product].Name, units, plant, quote)
	return o.print(a, func() string { return o.screen().Fit(describe.Quote(a)) })
}

func findProduct(system *model.System, name string) (int, error) {
	names := make([]string, len(system.Products))
	for j := range names {
		names[j] = system.Products[j].Name
	}
	if j := slices.Index(names, name); j >= 0 {
		return j, nil
	}
	if meant, isClose := diag.Closest(name, names); isClose {
		return 0, fmt.Errorf("the model has no product %q; did you mean %q?", name, meant)
	}
	return 0, fmt.Errorf("the model has no product %q; it has %s", name, diag.Names(names))
}
