package schema

import (
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file describes the table of the stocks that a plant keeps today.

var stockLines = syntax.Words{
	componentName,
	fromColumn("base_stock", "Minimum", "The level up to which the part is ordered, as soon as it is below that."),
	fromColumn("reorder_point", "Reorder Point",
		"The level at or below which it is ordered: one less than the base stock."),
}

var stockTable = table.Schema{Kind: "stock", Columns: []table.Column{
	nameColumn("component", table.PartHeadings),
	{
		Name:     "base_stock",
		Expected: true,
		Numeric:  true,
		Synonyms: []string{"base stock level", "order up to", "order up to level"},
		Likely:   []string{"min quantity", "product min qty", "minimum stock", "min qty", "minimum", "min"},
	},
	{
		Name:     "reorder_point",
		Numeric:  true,
		Synonyms: []string{"reorder level", "rop"},
		Likely:   []string{"warehouse reorder level", "order point", "minbe", "meldebestand"},
	},
}}
