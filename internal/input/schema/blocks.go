package schema

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/syntax"
)

// This file lists the lines that may stand in the block of a table, and among the arguments of a history.

func fromColumn(name, heading, meaning string) syntax.Word {
	return syntax.Word{Name: name, Usage: name + ` = column("` + heading + `")`, Meaning: meaning}
}

// rowOptions say which rows and columns of any table count.
var rowOptions = syntax.Words{
	{
		Name:    "where",
		Usage:   `where = column("Status") != "Cancelled"`,
		Meaning: "Rows for which this is false are left out.",
	},
	{Name: "ignore", Usage: `ignore = ["Maximum Stock"]`, Meaning: "These columns are neither used nor warned of."},
	{
		Name:    "keep_lowest",
		Usage:   `keep_lowest = column("Price")`,
		Meaning: "Of the rows with one key, only those with the lowest value of this stay.",
	},
	{
		Name:    "keep_highest",
		Usage:   `keep_highest = column("Valid from")`,
		Meaning: "Of the rows with one key, only those with the highest value of this stay.",
	},
	{Name: "keep", Usage: `keep = "first"`, Meaning: `Of the rows with one key, only the "first" or the "last" stays.`},
	{
		Name:    "keep_per",
		Usage:   `keep_per = column("Order")`,
		Meaning: "The key by which rows are kept. The default is the part or the product, with any parent or date.",
	},
}

var (
	componentName  = fromColumn("component", "Item No.", "The name of each row's component.")
	orderReference = fromColumn("reference", "Document No.", "A name for each row's order, for people.")
	productName    = fromColumn("product", "Item No.", "The name of each row's product.")
)

var otherProducts = syntax.Word{
	Name:    "other_products",
	Usage:   `other_products = "ignore"`,
	Meaning: "Confirms that the orders for products which the model does not have are not needed.",
}

var bomLines = syntax.Words{
	fromColumn("parent", "Assembly", "The product or the assembly that each row belongs to."),
	componentName,
	fromColumn("quantity", "Qty", "How much of the component one unit of the parent takes."),
	fromColumn("slot", "Option group", "For an option of a product: its slot. It is empty for what every unit takes."),
	fromColumn("share", "Take rate", "For an option: the share of the product's units that take it."),
	fromColumn("level", "Level",
		"In an indented BOM, each row's depth, such as 2 or ..2, or its number, such as 1.3.2."),
	{
		Name:    "quantities",
		Usage:   `quantities = "extended"`,
		Meaning: `In an indented BOM: "per_parent", the default, or "extended", for one finished product.`,
	},
	{
		Name:    "repeats",
		Usage:   `repeats = "once"`,
		Meaning: `For a parent and a component that occur again: "add", the default, or "once".`,
	},
	{
		Name:    "stocked_parents",
		Usage:   `stocked_parents = "ignore"`,
		Meaning: "Confirms that parents which are also components are stocked, so that their lines go unused.",
	},
	{
		Name:    "other_products",
		Usage:   `other_products = "ignore"`,
		Meaning: "Confirms that the BOMs which no product of the model uses are not needed.",
	},
}

var demandLines = syntax.Words{
	productName,
	fromColumn("date", "Order date", "The date of each row."),
	fromColumn("quantity", "Qty", "The units ordered."),
	fromColumn("year", "Year", "The year of a numbered week or month."),
	{
		Name:    "returns",
		Usage:   `returns = "net"`,
		Meaning: `Negative quantities: "ignore", the default, or "net", which takes them off their period's total.`,
	},
	{Name: "since", Usage: `since = date("2025-01-06")`, Meaning: "The first period to use, as a date or a number."},
	{Name: "until", Usage: `until = date("2025-12-21")`, Meaning: "The last period to use, as a date or a number."},
	{
		Name:    "skip",
		Usage:   `skip = [date("2025-08-04"), date("2025-08-11")]`,
		Meaning: "Periods to leave out, as dates or numbers. They do not count as zeros.",
	},
	otherProducts,
}

var deliveryLines = syntax.Words{
	componentName,
	fromColumn("ordered", "Order date", "For a lead time: the date on which each delivery was ordered."),
	fromColumn("received", "Receipt date", "For a lead time: the date on which each delivery arrived."),
	{
		Name:    "lead_time",
		Usage:   `lead_time = days(column("Days"))`,
		Meaning: "For a lead time: what each delivery took.",
	},
}

// TableBlock lists the lines of a table's block, by the keyword of its statement. With "deliveries" it lists the
// arguments of a history of lead times.
func TableBlock(keyword string) syntax.Words {
	var own syntax.Words
	switch keyword {
	case "components":
		own = append(syntax.Words{componentName}, Component.Words()...)
	case "products":
		own = syntax.Words{
			productName,
			{Name: "distribution", Usage: `distribution = "gamma"`, Meaning: "The distribution of each row's demand."},
		}
		for _, name := range append(DistributionArguments.Names(), "file", "column") {
			own = append(own, fromColumn(name, name, "An argument of the distribution."))
		}
		own = append(own, slices.DeleteFunc(Product.Words(), func(w syntax.Word) bool {
			return w.Name == "bom" || w.Name == "options"
		})...)
	case "assemblies":
		own = syntax.Words{fromColumn("assembly", "Item No.", "The name of each row's assembly or product.")}
		own = append(own, Assembly.settable()...)
		own = append(own, syntax.Word{
			Name:    "other_products",
			Usage:   `other_products = "ignore"`,
			Meaning: "Confirms that the rows for items which have no BOM are not needed.",
		})
	case "bom":
		own = bomLines
	case "correlations":
		own = syntax.Words{
			fromColumn("product_a", "From", "One product of each pair."),
			fromColumn("product_b", "To", "The other product of each pair."),
			fromColumn("correlation", "Value", "The correlation of their demands."),
		}
	case "demand":
		own = demandLines
	case "forecast":
		own = append(syntax.Words{fromColumn("made", "Made on", "The date on which each figure was forecast.")},
			demandLines...)
	case "stock":
		own = stockLines
	case "deliveries":
		own = deliveryLines
	case "position":
		own = syntax.Words{
			componentName,
			fromColumn("on_hand", "Inventory", "What is on the shelf, with the parts that are set aside for orders."),
			fromColumn("on_order", "Qty. on Purch. Order", "What suppliers have yet to deliver, or is being built."),
			fromColumn("due", "Expected Receipt Date", "The date on which what is on order will come."),
			orderReference,
			{
				Name:    "assemblies",
				Usage:   `assemblies = "count"`,
				Meaning: `Without stages, for the stock of assemblies and products: "count" it, or "ignore" it.`,
			},
			{
				Name:    "repeats",
				Usage:   `repeats = "add"`,
				Meaning: `For a component with several rows: "add", the default, or "once".`,
			},
			otherProducts,
		}
	case "backlog":
		own = syntax.Words{
			productName,
			fromColumn("quantity", "Outstanding", "The units still to be assembled."),
			fromColumn("due", "Shipment Date", "The date by which each order must be ready."),
			orderReference,
			otherProducts,
		}
	}
	return slices.Concat(own, rowOptions, syntax.TableOptions)
}

// NamedHistoryArguments lists the arguments of a history, of demand or of lead times, that have no position.
func NamedHistoryArguments() syntax.Words {
	return slices.Concat(demandLines, deliveryLines, rowOptions)
}
