package answer

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/study/order"
	"github.com/ato-lang/ato/model"
)

// Outlook is what the command order adds where orders or purchases have dates. All dates are like 2026-03-04.
type Outlook struct {
	Today    string            `json:"today"`
	Late     []LateOrder       `json:"late"`
	Expedite []PurchaseToHurry `json:"expedite"`
	Postpone []OpenPurchase    `json:"postpone"`
	Overdue  []OpenPurchase    `json:"overdue"`
	FarOff   []OpenPurchase    `json:"far_off"`
	Undated
}

// Undated counts the rows for which a date is assumed.
type Undated struct {
	UndatedOrders    int `json:"undated_orders"`
	UndatedPurchases int `json:"undated_purchases"`
}

// LateOrder is an open order that will miss its date. Component is "" if it lacks nothing.
type LateOrder struct {
	Reference string `json:"reference"`
	Product   string `json:"product"`
	Units     int64  `json:"units"`
	Due       string `json:"due"`
	Ready     string `json:"ready"`
	DaysLate  int    `json:"days_late"`
	Component string `json:"component"`
}

// OpenPurchase is a row of a purchase order or, with stages, of work that has started.
type OpenPurchase struct {
	Reference string  `json:"reference"`
	Component string  `json:"component"`
	Units     float64 `json:"units"`
	Due       string  `json:"due"`
	Supplier  string  `json:"supplier,omitempty"`
	// Value is what its units cost.
	Value Number `json:"value"`
}

// PurchaseToHurry is one that makes some orders late. Its Value is what those cost.
type PurchaseToHurry struct {
	OpenPurchase
	Needed string `json:"needed"`
	Orders int    `json:"orders"`
}

func dateOf(day int) string { return calendar.Day(day).String() }

func ofOutlook(system *model.System, dates *order.Dates, d *order.Decision) *Outlook {
	purchase := func(line model.OpenLine) OpenPurchase {
		item := &d.Items[line.Index]
		return OpenPurchase{
			Reference: line.Reference, Component: item.Name, Units: item.InUnits(float64(line.Units)),
			Due: dateOf(line.Due), Supplier: item.Supplier, Value: Number(item.Cost * float64(line.Units)),
		}
	}
	purchases := func(lines []model.OpenLine) []OpenPurchase {
		all := make([]OpenPurchase, len(lines))
		for k, line := range lines {
			all[k] = purchase(line)
		}
		return all
	}
	o := &Outlook{
		Today: dates.Today.String(), Late: []LateOrder{}, Expedite: []PurchaseToHurry{}, Undated: undatedIn(dates),
		Postpone: purchases(d.Postpone), Overdue: purchases(d.Overdue), FarOff: purchases(d.FarOff),
	}
	for _, late := range d.Late {
		o.Late = append(o.Late, LateOrder{
			Reference: late.Reference, Product: system.Products[late.Index].Name, Units: late.Units,
			Due: dateOf(late.Due), Ready: late.Ready.String(), DaysLate: int(late.Ready) - late.Due,
			Component: nameOfItem(d.Items, late.Item),
		})
	}
	for _, e := range d.Expedite {
		hurried := PurchaseToHurry{OpenPurchase: purchase(e.OpenLine), Needed: e.Needed.String(), Orders: e.Orders}
		hurried.Value = Number(e.Value)
		o.Expedite = append(o.Expedite, hurried)
	}
	return o
}

func nameOfItem(items []model.Stage, item int) string {
	if item < 0 {
		return ""
	}
	return items[item].Name
}

func undatedIn(dates *order.Dates) Undated {
	count := func(lines []model.OpenLine) (undated int) {
		for _, line := range lines {
			if !line.Dated {
				undated++
			}
		}
		return undated
	}
	return Undated{count(dates.Orders), count(dates.Purchases)}
}

// Quote is what the command quote prints.
type Quote struct {
	Format  int    `json:"format"`
	Product string `json:"product"`
	Units   int64  `json:"units"`
	Today   string `json:"today"`
	Ready   string `json:"ready"`
	// Ready95 is set if a lead time varies.
	Ready95 string `json:"ready_95,omitempty"`
	// Earliest is set if the order could be ready sooner with the parts of orders that are due far ahead.
	Earliest string `json:"earliest,omitempty"`
	// Component is "" if the order lacks nothing.
	Component  string   `json:"component"`
	UnitsNow   int64    `json:"units_now"`
	NoPosition []string `json:"no_position"`
	// HasBacklog is false if none was given.
	HasBacklog bool `json:"-"`
	Undated
}

// OfQuote describes a quote for some units of a product.
func OfQuote(product string, units int64, plant *order.Plant, quote *order.Quote) *Quote {
	q := &Quote{
		Format: Format, Product: product, Units: units, Today: plant.Dates.Today.String(), Ready: quote.Ready.String(),
		Component: nameOfItem(quote.Items, quote.Item), UnitsNow: quote.UnitsNow, NoPosition: []string{},
		HasBacklog: plant.Backlog != nil, Undated: undatedIn(plant.Dates),
	}
	if quote.Ready95 != calendar.None {
		q.Ready95 = quote.Ready95.String()
	}
	if quote.Earliest < quote.Ready {
		q.Earliest = quote.Earliest.String()
	}
	for _, item := range quote.Unknown {
		q.NoPosition = append(q.NoPosition, quote.Items[item].Name)
	}
	slices.Sort(q.NoPosition)
	return q
}
