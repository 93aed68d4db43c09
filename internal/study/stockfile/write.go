package stockfile

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// The two sheets of ato's own workbook that show base stocks.
const (
	// StockSheet is for programs. It has the name of the table's kind, which is what makes Read choose it.
	StockSheet = "Stock"
	// ComponentSheet is for people.
	ComponentSheet = "Components"
)

// Table returns the table of base stocks, in the order of the model. Programs rely on its first five columns. The
// others are there only if the model has something to put in them.
func Table(system *model.System, score *answer.Score, setting *answer.Setting) (header []string, rows [][]any) {
	header = []string{"component", "base_stock", "pipeline", "safety_stock", "spend"}
	stocked := system.Stocked()
	for i := range stocked {
		name := stocked[i].Name
		c := setting.Components[name]
		rows = append(rows,
			[]any{name, score.BaseStock[name], c.Pipeline.Rounded(), c.SafetyStock.Rounded(), c.Spend.Rounded()})
	}
	for _, column := range optionalColumns {
		if !slices.ContainsFunc(stocked, column.applies) {
			continue
		}
		header = append(header, column.heading)
		for i := range rows {
			rows[i] = append(rows[i], column.cell(setting.Components[stocked[i].Name]))
		}
	}
	if system.HasStages() {
		header = append(header, "kind", "mean_on_hand")
		for i, item := range stocked {
			kind := cmp.Or(setting.Components[item.Name].Kind, model.ComponentKind.String())
			rows[i] = append(rows[i], kind, score.OnHand[item.Name].Rounded())
		}
	}
	return header, rows
}

type optionalColumn struct {
	heading string
	applies func(model.Component) bool
	cell    func(answer.Component) any
}

var optionalColumns = []optionalColumn{
	{
		heading: "reorder_point",
		applies: func(c model.Component) bool { return c.LeastOrder() > 1 },
		cell: func(c answer.Component) any {
			if c.ReorderPoint == nil {
				return nil
			}
			return *c.ReorderPoint
		},
	},
	{
		heading: "order_quantity",
		applies: func(c model.Component) bool { return c.OrderQuantity > 1 },
		cell:    func(c answer.Component) any { return emptyIfZero(c.OrderQuantity) },
	},
	{
		heading: "min_order",
		applies: func(c model.Component) bool { return c.HasMinOrder() },
		cell:    func(c answer.Component) any { return emptyIfZero(c.MinOrder) },
	},
	{
		heading: "supplier",
		applies: func(c model.Component) bool { return c.Supplier != "" },
		cell:    func(c answer.Component) any { return c.Supplier },
	},
	{
		heading: "description",
		applies: func(c model.Component) bool { return c.Description != "" },
		cell:    func(c answer.Component) any { return c.Description },
	},
}

func emptyIfZero(quantity float64) any {
	if quantity == 0 {
		return nil
	}
	return quantity
}
