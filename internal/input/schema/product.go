package schema

import (
	"slices"

	"github.com/ato-lang/ato/model"
)

// Product lists the fields of a product.
var Product = slices.Concat(
	productFields,
	buildFields(func(p *model.Product) *model.Build { return &p.Build }, true),
)

var productFields = Fields[model.Product]{
	bomField[model.Product](),
	{
		Name:    "options",
		Usage:   "options = { card = { gpu = 0.1 } }",
		Meaning: "Slots in which each unit takes at most one component or assembly, with the share that takes each.",
		Fixed:   true,
	},
	{
		// A table gives the demand in a column "distribution", and a column for each of its arguments.
		Name:     "demand",
		Usage:    "demand = poisson(mean = 12)",
		Meaning:  "The distribution of the units ordered in a period.",
		Required: true,
		Fixed:    true,
		Store:    func(p *model.Product, v Value) { p.Demand = v.Demand() },
	},
	{
		Name:  "reward",
		Usage: "reward = 40",
		Meaning: "What a unit assembled within the window earns, or a list with one for each period of waiting. " +
			"The default is 1.",
		Cell: MoneyCell,
		Headings: Headings{
			Synonyms: []string{"rewards", "unit reward"},
			LastResort: []string{
				"margin", "unit margin", "margin per unit", "contribution margin", "unit contribution margin",
				"profit", "unit profit", "profit per unit",
			},
		},
	},
	{
		Name:     "window",
		Usage:    "window = 2",
		Meaning:  "Periods that an order may wait and still earn its reward, or days(…). The default is 0.",
		Cell:     DurationCell,
		Headings: Headings{Synonyms: []string{"time window", "window periods"}},
		InDays:   Headings{Synonyms: []string{"window in days", "window calendar days"}},
		InWeeks:  Headings{Synonyms: []string{"window in weeks"}},
	},
	{
		Name:    "min_fill_rate",
		Usage:   "min_fill_rate = 0.99",
		Meaning: "The least share of the units ordered that must be assembled within the window. 0 is no floor.",
		Cell:    ShareCell,
		Exact:   true,
		Lenient: true,
		Headings: Headings{Synonyms: []string{
			"fill rate", "target fill rate", "service level", "target service level", "service level target",
		}},
		Store: func(p *model.Product, v Value) { p.MinFillRate = v.Share() },
	},
	{
		Name:       "backlog_cost",
		Usage:      "backlog_cost = 20",
		Meaning:    "What a unit that is past its window at the end of a period costs. The default is 0.",
		Cell:       MoneyCell,
		OnlyStated: true,
		Store:      func(p *model.Product, v Value) { p.BacklogCost = v.Money() },
	},
	{
		Name:       "priority",
		Usage:      "priority = 1",
		Meaning:    "Under allocation = priority, 1 is served first. Products without one come last.",
		Cell:       NumberCell,
		OnlyStated: true,
		Store:      func(p *model.Product, v Value) { p.Priority = int(v.Whole(1, model.MaxPriority)) },
	},
	description(func(p *model.Product) *string { return &p.Description }),
}
