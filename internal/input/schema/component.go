package schema

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/model"
)

// Component lists the fields of a component.
var Component = Fields[model.Component]{
	{
		Name:     "cost",
		Usage:    "cost = 31.5",
		Meaning:  "What one unit of base stock takes from the budget.",
		Required: true,
		Cell:     MoneyCell,
		Headings: Headings{
			Synonyms:   []string{"unit cost", "standard cost", "std cost", "cost per unit", "purchase price"},
			LastResort: []string{"price", "unit price"},
			Likely: []string{
				"standard price", "moving average price", "moving price", "last direct cost", "direct unit cost",
				"average cost", "valuation rate", "last purchase rate", "last purchase price", "buying price",
				"cost price", "purchase cost", "unit cost (lcy)", "pricing max", "maximum cost", "net price", "rate",
				"stprs", "verpr", "standardpreis", "einkaufspreis", "preis",
			},
		},
		Store: func(c *model.Component, v Value) { c.Cost = v.Money() },
	},
	{
		Name:     "lead_time",
		Usage:    "lead_time = 3",
		Meaning:  "Periods from ordering the part to having it: a number or a distribution, either also in days(…).",
		Required: true,
		Cell:     DurationCell,
		Headings: Headings{
			Synonyms:   []string{"lead time periods", "lt", "lead"},
			LastResort: []string{"delivery time"},
			Likely: []string{
				"planned delivery time", "planned deliv time", "pl deliv time", "planned delivery", "plifz",
				"lead time calculation", "delivery lead time", "vendors/delivery lead time", "vendors/lead time",
				"purchase lead time", "purchasing lead time", "vendor lead time", "supplier lead time", "delay",
				"seller ids/delay", "replenishment lead time", "planlieferzeit", "lieferzeit",
			},
		},
		InDays: Headings{
			Synonyms:   []string{"lead time in days", "lead time calendar days", "lead days", "lt days"},
			LastResort: []string{"delivery time days", "delivery time in days", "delivery time calendar days"},
		},
		InWeeks: Headings{
			Synonyms:   []string{"lead time in weeks", "lead weeks", "lt weeks"},
			LastResort: []string{"delivery time weeks", "delivery time in weeks"},
		},
		Store: func(c *model.Component, v Value) { c.LeadTime, c.RandomLeadTime = v.LeadTime() },
	},
	{
		Name:     "min_stock",
		Usage:    "min_stock = 10",
		Meaning:  "The lowest base stock allowed.",
		Cell:     NumberCell,
		Headings: Headings{Synonyms: []string{"minimum stock", "minimum stock level", "min stock level"}},
		Store:    func(c *model.Component, v Value) { c.MinStock = minStock(v) },
	},
	{
		Name:     "max_stock",
		Usage:    "max_stock = 500",
		Meaning:  "The highest base stock allowed.",
		Cell:     NumberCell,
		Headings: Headings{Synonyms: []string{"maximum stock", "maximum stock level", "max stock level"}},
		Store:    func(c *model.Component, v Value) { c.MaxStock = maxStock(v, c.MinStock) },
	},
	{
		Name:       "dedicated_cost",
		Usage:      "dedicated_cost = 28",
		Meaning:    "The cost for a product with a stock of its own: one value, or a block with one per product.",
		Cell:       MoneyCell,
		PerProduct: true,
		Store:      func(c *model.Component, v Value) { c.DedicatedCost = byProduct(v, Value.Money) },
	},
	{
		Name:       "dedicated_lead_time",
		Usage:      "dedicated_lead_time = 2",
		Meaning:    "The lead time for a product with a stock of its own: one value, or a block with one per product.",
		Cell:       DurationCell,
		PerProduct: true,
		Store:      storeDedicatedLeadTimes,
	},
	{
		// The lead time reads this field.
		Name:    "lead_time_sd",
		Usage:   "lead_time_sd = 1.5",
		Meaning: "Above 0, it makes the lead time a gamma distribution with this standard deviation.",
		Cell:    DurationCell,
		Exact:   true,
		Lenient: true,
		Headings: Headings{
			Synonyms: []string{"lead time std dev", "lead time stdev", "lead time deviation", "lt sd"},
		},
	},
	{
		Name:     "review_period",
		Usage:    "review_period = 5",
		Meaning:  "The part is ordered once in so many periods, or days(…). The default is 1.",
		Cell:     DurationCell,
		Exact:    true,
		Lenient:  true,
		Headings: Headings{Synonyms: []string{"review interval", "order cycle", "reorder cycle", "order interval"}},
		Store:    storeReviewPeriod,
	},
	{
		Name:    "order_quantity",
		Usage:   "order_quantity = 200",
		Meaning: "The part is ordered in whole multiples of this. The default is 1.",
		Cell:    NumberCell,
		Exact:   true,
		Lenient: true,
		Headings: Headings{Synonyms: []string{
			"order multiple", "rounding value", "pack size", "order qty", "reorder quantity", "reorder qty", "lot size",
			"fixed lot size",
		}},
		Store: func(c *model.Component, v Value) { c.OrderQuantity = v.Whole(1, model.MaxStock) },
	},
	{
		Name:       "holding_cost",
		Usage:      "holding_cost = 0.4",
		Meaning:    "What a unit on the shelf at the end of a period costs. The default follows from holding_rate.",
		Cell:       MoneyCell,
		OnlyStated: true,
		Store:      func(c *model.Component, v Value) { c.HoldingCost = v.Money() },
	},
	{
		Name:       "min_order",
		Usage:      "min_order = 500",
		Meaning:    "The least that the supplier sells at once. The default is 0.",
		Cell:       NumberCell,
		OnlyStated: true,
		Store:      func(c *model.Component, v Value) { c.MinOrder = v.Whole(0, model.MaxStock) },
	},
	{
		Name:    "supplier",
		Usage:   `supplier = "North"`,
		Meaning: "A label for purchase lists. It changes no figure.",
		Cell:    TextCell,
		Lenient: true,
		Headings: Headings{
			Synonyms:   []string{"vendor", "supplier name", "vendor name", "default supplier", "preferred vendor"},
			LastResort: []string{"vendor no", "supplier no", "vendor id", "supplier id"},
		},
		Store: func(c *model.Component, v Value) { c.Supplier = v.Label() },
	},
	{
		Name:    "late_with",
		Usage:   `late_with = "North"`,
		Meaning: "Components with the same text here are all late when one is. Others are late independently.",
		Cell:    TextCell,
		Exact:   true,
		Lenient: true,
		Store:   func(c *model.Component, v Value) { c.LateWith = v.Label() },
	},
	{
		Name:    "uses",
		Usage:   "uses = { pallets = 0.05 }",
		Meaning: "How much of each limit one unit of base stock takes.",
		Cell:    UsesCell,
		Store:   func(c *model.Component, v Value) { c.Uses = v.Uses() },
	},
	description(func(c *model.Component) *string { return &c.Description }),
}

// minStock and maxStock round a fraction outwards. The limits are narrowed once the item's steps are known.
func minStock(v Value) int64 { return int64(v.Number(0, model.MaxStock)) }

func maxStock(v Value, least int64) *int64 {
	most := int64(math.Ceil(v.Number(0, model.MaxStock)))
	if v.Valid() && most < least {
		message := fmt.Sprintf("max_stock (%d) is below min_stock (%d)", most, least)
		v.Reject(message, "raise the one or lower the other")
	}
	return &most
}

func storeReviewPeriod(c *model.Component, v Value) {
	c.ReviewPeriod = v.Periods()
	if v.Valid() && c.ReviewPeriod == 0 {
		v.Reject("review_period must be at least 1", "write 1 for a part that is ordered in every period")
	}
}

func storeDedicatedLeadTimes(c *model.Component, v Value) {
	c.DedicatedLeadTime = map[string]int{}
	for products, given := range v.ByProduct() {
		fixed, random := given.LeadTime()
		if random != nil && c.DedicatedRandomLeadTime == nil {
			c.DedicatedRandomLeadTime = map[string]*model.RandomLeadTime{}
		}
		for _, product := range products {
			if random != nil {
				c.DedicatedRandomLeadTime[product] = random
			} else {
				c.DedicatedLeadTime[product] = fixed
			}
		}
	}
}

// byProduct reads a PerProduct field into a map from the products' names.
func byProduct[T any](v Value, read func(Value) T) map[string]T {
	values := map[string]T{}
	for products, given := range v.ByProduct() {
		shared := read(given)
		for _, product := range products {
			values[product] = shared
		}
	}
	return values
}
