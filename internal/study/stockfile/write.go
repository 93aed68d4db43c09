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
	stocked := system.Stocked()
	header, cellsOf := componentColumns(stocked)
	header = append([]string{"component", "base_stock"}, header...)
	for _, item := range stocked {
		row := []any{item.Name, score.BaseStock[item.Name]}
		rows = append(rows, append(row, cellsOf(setting.Components[item.Name])...))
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

// componentColumns returns the headings that follow the base stock in a table of some items, and what fills them.
func componentColumns(stocked []model.Component) (header []string, cellsOf func(answer.Component) []any) {
	header = []string{"pipeline", "safety_stock", "spend"}
	var optional []optionalColumn
	for _, column := range optionalColumns {
		if slices.ContainsFunc(stocked, column.applies) {
			header, optional = append(header, column.heading), append(optional, column)
		}
	}
	return header, func(c answer.Component) []any {
		cells := []any{c.Pipeline.Rounded(), c.SafetyStock.Rounded(), c.Spend.Rounded()}
		for _, column := range optional {
			cells = append(cells, column.cell(c))
		}
		return cells
	}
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
