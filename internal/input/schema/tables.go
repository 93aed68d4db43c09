package schema

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/table"
)

// Table returns the columns of a kind of table, by the same keyword as [TableBlock]. Those of a history of demand
// depend on its products, so package history has them.
func Table(keyword string) table.Schema {
	return map[string]table.Schema{
		"components":   componentsTable,
		"products":     productsTable,
		"assemblies":   assembliesTable,
		"bom":          bomTable,
		"correlations": correlationsTable,
		"deliveries":   deliveriesTable,
		"position":     positionTable,
		"backlog":      backlogTable,
		"stock":        stockTable,
	}[keyword]
}

var componentsTable = table.Schema{
	Kind:    "components",
	Columns: append([]table.Column{nameColumn("component", table.PartHeadings)}, Component.Columns()...),
}

var productsTable = table.Schema{
	Kind: "products",
	Columns: slices.Concat(
		[]table.Column{
			nameColumn("product", table.ProductHeadings),
			{Name: "distribution", Expected: true, Synonyms: []string{"dist", "demand distribution"}},
		},
		DistributionArguments.Columns(),
		Product.Columns(),
		HistoryArguments.Columns(),
	),
}

var assembliesTable = table.Schema{
	Kind: "assemblies",
	Columns: append(
		[]table.Column{nameColumn("assembly", append([]string{"sub-assembly", "stage"}, table.PartHeadings...))},
		Assembly.Columns()...,
	),
}

var bomTable = table.Schema{Kind: "BOM", Columns: []table.Column{
	{
		Name:     "parent",
		Expected: true,
		Synonyms: []string{
			"parent item", "parent part", "parent id", "parent sku", "parent number", "parent part number",
			"assembly",
		},
		LastResort: []string{"product"},
		Likely: []string{
			"parent item no", "parent item code", "parent item number", "parent material", "parent ipn", "parent name",
			"assembly item", "assembly no", "assembly ipn", "assembly name", "production bom no", "header material",
			"product tmpl id", "product template", "finished good", "bill of materials", "product assembly id", "matnr",
		},
	},
	{
		Name:     "component",
		Expected: true,
		Synonyms: []string{
			"child", "child item", "child part", "child id", "child part number",
			"component item", "component id", "component number",
		},
		LastResort: table.PartHeadings,
		Likely: append([]string{
			"bom lines/component", "bom line ids/product id", "member item", "sub part", "component ipn", "idnrk",
			"raw material", "mpn",
		}, table.LikelyNames...),
	},
	{
		Name:     "quantity",
		Expected: true,
		Numeric:  true,
		Synonyms: []string{
			"qty", "qty per", "quantity per", "qty per unit", "quantity per unit", "qty per assembly",
			"per assembly qty", "usage",
		},
		Likely: []string{
			"bom lines/quantity", "bom line ids/product qty", "comp qty (cun)", "comp qty (bun)", "component quantity",
			"component qty", "member quantity", "bom quantity", "qty (items)", "qty per parent", "required qty",
			"menge", "qnty", "count", "amount",
		},
	},
	{Name: "level", Exact: true, Likely: levelHeadings},
}}

var levelHeadings = []string{"level", "explosion level", "bom level", "lvl", "indent", "depth", "stufe", "indent level"}

var correlationsTable = table.Schema{Kind: "correlations", Columns: []table.Column{
	{Name: "product_a", Expected: true, Synonyms: []string{"product 1"}},
	{Name: "product_b", Expected: true, Synonyms: []string{"product 2"}},
	{Name: "correlation", Expected: true, Numeric: true, Synonyms: []string{"corr", "rho"}},
}}

var deliveriesTable = table.Schema{Kind: "deliveries", Columns: []table.Column{
	{Name: "component", Synonyms: table.PartHeadings, LastResort: []string{"product"}, Likely: table.LikelyNames},
	{
		Name: "ordered",
		Synonyms: []string{
			"order date", "ordered on", "date ordered", "po date", "purchase order date", "ordered date",
			"order placed",
		},
		Likely: []string{
			"document date", "confirmation date", "date approve", "transaction date", "issue date", "date order",
			"bestelldatum", "created on", "date",
		},
	},
	{
		Name: "received",
		Synonyms: []string{
			"receipt date", "received on", "date received", "received date", "receipt", "gr date", "goods receipt date",
			"arrival date", "arrived", "delivered", "delivered on", "date delivered", "actual delivery date",
		},
		LastResort: []string{"delivery date"},
		Likely: []string{
			"posting date",
			"effective date",
			"arrival",
			"complete date",
			"completion date",
			"date done",
		},
	},
	{Name: "lead_time", Numeric: true, Synonyms: []string{"lead time periods", "periods", "actual lead time"}},
	{
		Name:    "lead_time_days",
		Numeric: true,
		Synonyms: []string{
			"days",
			"lead time in days",
			"lead days",
			"actual lead time days",
			"delivery days",
			"days taken",
		},
	},
	{Name: "lead_time_weeks", Numeric: true, Synonyms: []string{"weeks", "lead time in weeks"}},
}}

// A column of what is available or free is never taken for on_hand: it leaves out the parts of the open orders, which
// the backlog would then take off a second time.
var positionTable = table.Schema{Kind: "position", Columns: []table.Column{
	nameColumn("component", table.PartHeadings),
	{
		Name:     "on_hand",
		Expected: true,
		Numeric:  true,
		Synonyms: []string{"quantity on hand", "qty on hand", "on hand quantity", "on hand qty", "in stock", "qoh"},
		Likely: []string{
			"inventory", "actual qty", "unrestricted", "unrestricted use", "unrestricted stock", "labst", "total stock",
			"stock", "balance qty", "location on hand", "bestand",
		},
	},
	{
		Name:     "on_order",
		Expected: true,
		Numeric:  true,
		Synonyms: []string{"quantity on order", "qty on order", "on order quantity", "on order qty"},
		Likely: []string{
			"qty on purch order", "ordered qty", "incoming", "incoming qty", "on-order stock", "open po quantity",
			"open order quantity", "still to be delivered (qty)", "outstanding quantity", "open quantity", "ordering",
			"location on order", "bestellbestand",
		},
	},
}}

var backlogTable = table.Schema{Kind: "backlog", Columns: []table.Column{
	nameColumn("product", table.ProductHeadings),
	{
		Name:     "quantity",
		Expected: true,
		Numeric:  true,
		Synonyms: []string{"qty", "units", "backlog"},
		LastResort: []string{
			"outstanding quantity", "outstanding qty", "open quantity", "open qty", "remaining quantity",
			"qty to deliver",
		},
		Likely: []string{"outstanding", "order quantity", "order qty", "order lines/quantity", "ordered"},
	},
}}

// nameColumn describes the column that names what each row is about.
func nameColumn(name string, synonyms []string) table.Column {
	return table.Column{
		Name:       name,
		Expected:   true,
		Synonyms:   synonyms,
		LastResort: []string{"name", "id"},
		Likely:     table.LikelyNames,
	}
}
