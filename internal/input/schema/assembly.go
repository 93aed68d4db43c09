package schema

import (
	"slices"

	"github.com/ato-lang/ato/model"
)

// Assembly lists the fields of an assembly.
var Assembly = slices.Concat(
	Fields[model.Assembly]{bomField[model.Assembly]()},
	buildFields(func(a *model.Assembly) *model.Build { return &a.Build }, false),
	Fields[model.Assembly]{description(func(a *model.Assembly) *string { return &a.Description })},
)

func bomField[T any]() Field[T] {
	return Field[T]{
		Name:    "bom",
		Usage:   "bom = { cpu = 1, fan = 2 }",
		Meaning: "The components and assemblies in one unit.",
		Fixed:   true,
	}
}

// buildFields returns the fields that say how an assembly or a product is made and stocked.
func buildFields[T any](build func(*T) *model.Build, onlyStated bool) Fields[T] {
	fields := Fields[T]{
		{
			Name:    "lead_time",
			Usage:   "lead_time = 2",
			Meaning: "Periods from having all its parts to being done: a number or a distribution, also in days(…).",
			Cell:    DurationCell,
			Headings: Headings{
				Synonyms: []string{"build time", "production time", "assembly time", "manufacturing lead time"},
				Likely: []string{
					"in-house production time", "inhouse production", "manuf lead time", "produce delay", "dzeit",
					"eigenfertigungszeit", "make time", "stage time",
				},
			},
			InDays: Headings{Synonyms: []string{
				"lead time in days", "lead days", "build days", "build time days", "production days",
				"production time days", "manufacturing lead time days",
			}},
			InWeeks: Headings{Synonyms: []string{"lead time in weeks", "build weeks", "build time weeks"}},
			Store:   func(into *T, v Value) { build(into).LeadTime, build(into).RandomLeadTime = v.LeadTime() },
		},
		{
			// The lead time reads this field.
			Name:     "lead_time_sd",
			Usage:    "lead_time_sd = 0.5",
			Meaning:  "Above 0, it makes the lead time a gamma distribution with this standard deviation.",
			Cell:     DurationCell,
			Headings: Component.Find("lead_time_sd").Headings,
		},
		{
			Name:    "cost",
			Usage:   "cost = 65",
			Meaning: "The value of one unit, with its parts. The default is that of the parts.",
			Cell:    MoneyCell,
			Headings: Headings{
				Synonyms: []string{"unit cost", "standard cost", "std cost", "cost per unit"},
				Likely:   []string{"standard price", "valuation rate", "average cost", "stprs", "standardpreis"},
			},
			Store: func(into *T, v Value) { build(into).Cost = new(v.Money()) },
		},
		{
			Name:    "holding_cost",
			Usage:   "holding_cost = 0.4",
			Meaning: "What a unit on the shelf costs a period. The default follows from holding_rate or the parts.",
			Cell:    MoneyCell,
			Store:   func(into *T, v Value) { build(into).HoldingCost = new(v.Money()) },
		},
		{
			Name:     "stockable",
			Usage:    "stockable = true",
			Meaning:  "It may be kept in stock, and ato chooses its base stock, which may be 0. The default is false.",
			Cell:     FlagCell,
			Headings: Headings{Synonyms: []string{"stocked"}, Likely: []string{"stock item", "is stock item"}},
			Store:    func(into *T, v Value) { build(into).Stockable = v.Flag() },
		},
		{
			Name:    "min_stock",
			Usage:   "min_stock = 10",
			Meaning: "The lowest base stock allowed, if it is stockable.",
			Cell:    NumberCell,
			Store:   func(into *T, v Value) { build(into).MinStock = minStock(v) },
		},
		{
			Name:    "max_stock",
			Usage:   "max_stock = 500",
			Meaning: "The highest base stock allowed, if it is stockable.",
			Cell:    NumberCell,
			Store:   func(into *T, v Value) { build(into).MaxStock = maxStock(v, build(into).MinStock) },
		},
		{
			Name:    "uses",
			Usage:   "uses = { pallets = 0.05 }",
			Meaning: "How much of each limit one unit of base stock takes, if it is stockable.",
			Cell:    UsesCell,
			Store:   func(into *T, v Value) { build(into).Uses = v.Uses() },
		},
	}
	for k := range fields {
		fields[k].OnlyStated = onlyStated
	}
	return fields
}
