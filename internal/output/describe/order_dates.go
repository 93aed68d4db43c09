package describe

// This file has what a purchase list says of dates, and the quote.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// datedTables are all empty without dates.
type datedTables struct{ late, expedite, postpone, overdue, farOff view.Table }

func (o *order) datedTables() datedTables {
	if o.Outlook == nil {
		return datedTables{}
	}
	return datedTables{
		late: o.lateTable(), expedite: o.expediteTable(), postpone: o.openPurchases("to put off", o.Postpone),
		overdue: o.openPurchases("overdue", o.Overdue), farOff: o.openPurchases("too far off", o.FarOff),
	}
}

func (o *order) lateTable() view.Table {
	type late = answer.LateOrder
	ranking := arith.ByFalling(o.Late, func(l late) int { return l.DaysLate })
	return view.List[late]{Noun: "order", Items: o.Late, Ranking: ranking, RankedBy: "that will be latest"}.Table(
		view.Names("late order", func(l late) string { return l.Reference }, nil),
		view.Words("product", func(l late) string { return l.Product }),
		view.Numbers("units", view.Whole, func(l late) int64 { return l.Units }).Dispensable(1),
		view.Words("due", func(l late) string { return l.Due }),
		view.Words("ready", func(l late) string { return l.Ready }),
		view.Numbers("days late", view.Whole, func(l late) int { return l.DaysLate }).Dispensable(2),
		view.Words("waits for", func(l late) string { return cmp.Or(l.Component, "no part") }))
}

// openNoun is the word for what is on its way. Where some of that is work that has started, it is the planners' word
// for both that and a purchase.
func (o *order) openNoun() string {
	if o.Outlook == nil {
		return "purchase"
	}
	isBuilt := func(p answer.OpenPurchase) bool { _, is := o.Assemblies[p.Component]; return is }
	if slices.ContainsFunc(slices.Concat(o.Postpone, o.Overdue), isBuilt) ||
		slices.ContainsFunc(o.Expedite, func(h answer.PurchaseToHurry) bool { return isBuilt(h.OpenPurchase) }) {
		return "scheduled receipt"
	}
	return "purchase"
}

// purchaseColumns names some purchases under a heading, and says what they bring and when.
func purchaseColumns[Item any](heading string, of func(Item) answer.OpenPurchase) []view.Column[Item] {
	return []view.Column[Item]{
		view.Names(heading, func(p Item) string { return of(p).Reference }, nil),
		view.Words("component", func(p Item) string { return of(p).Component }),
		view.Words("supplier", func(p Item) string { return of(p).Supplier }).Optional().Dispensable(1),
		view.Numbers("units", quantity, func(p Item) float64 { return of(p).Units }).Dispensable(2),
		view.Words("due", func(p Item) string { return of(p).Due }),
	}
}

func (o *order) expediteTable() view.Table {
	type hurry = answer.PurchaseToHurry
	ranking := arith.ByFalling(o.Expedite, func(h hurry) answer.Number { return h.Value })
	list := view.List[hurry]{Noun: o.openNoun(), Items: o.Expedite, Ranking: ranking, RankedBy: "that hold up most"}
	return list.Table(append(purchaseColumns("to hurry", func(h hurry) answer.OpenPurchase { return h.OpenPurchase }),
		view.Words("needed", func(h hurry) string { return h.Needed }),
		view.Numbers("orders", view.Whole, func(h hurry) int { return h.Orders }).Dispensable(3),
		view.Numbers(o.inCurrency("their value"), o.moneyFormat, func(h hurry) answer.Number { return h.Value }))...)
}

func (o *order) openPurchases(heading string, purchases []answer.OpenPurchase) view.Table {
	type purchase = answer.OpenPurchase
	ranking := arith.ByFalling(purchases, func(p purchase) answer.Number { return p.Value })
	list := view.List[purchase]{Noun: o.openNoun(), Items: purchases, Ranking: ranking, RankedBy: "that are worth most"}
	return list.Table(append(purchaseColumns(heading, func(p purchase) purchase { return p }),
		view.Numbers(o.inCurrency("value"), o.moneyFormat, func(p purchase) answer.Number { return p.Value }))...)
}

func (o *order) datedFacts() view.Facts {
	if o.Outlook == nil {
		return nil
	}
	purchases := func(list []answer.OpenPurchase, remark string) string {
		var value answer.Number
		for _, p := range list {
			value += p.Value
		}
		return when(len(list) > 0, plain.Counted(len(list), o.openNoun())+", worth "+o.money(value)+remark)
	}
	dueLater := 0
	for _, c := range o.Components {
		if c.NeededLater > 0 {
			dueLater++
		}
	}
	return view.Facts{}.
		With("Late", when(o.Backlog != nil, cmp.Or(counted(len(o.Late), "order"), "no order")+", as seen on "+o.Today)).
		With("To hurry", counted(len(o.Expedite), o.openNoun())).
		With("To put off", purchases(o.Postpone, "")).
		With("Overdue", purchases(o.Overdue, ", taken to come in the next "+o.period())).
		With("Too far off", purchases(o.FarOff, ", not counted as on order")).
		With("Needed later", when(dueLater > 0,
			plain.Counted(dueLater, "component")+", for orders that are due too far ahead to buy for today"))
}

// undatedNotes says which dates were assumed.
func undatedNotes(u answer.Undated) view.Notes {
	return view.Notes{}.
		With(when(u.UndatedOrders > 0, "An open order without a date is taken to be due at the end of its window "+
			"from today. That goes for "+plain.Counted(u.UndatedOrders, "row")+".")).
		With(when(u.UndatedPurchases > 0, "What is on order without a date is taken to come after its lead time "+
			"from today. That goes for "+plain.Counted(u.UndatedPurchases, "row")+"."))
}

// Quote describes when a new order can be ready.
func Quote(q *answer.Quote) view.Text {
	facts := view.Facts{}.
		With("Order", fmt.Sprintf("%s of %s, placed on %s", plain.Counted(int(q.Units), "unit"), q.Product, q.Today)).
		With("Ready", q.Ready+when(q.Ready95 != "", ", with mean lead times")).
		With("19 times in 20", when(q.Ready95 != "", "by "+q.Ready95+", if what is on order keeps its dates")).
		With("Waits for", cmp.Or(q.Component, "no part")).
		With("Can start now", plain.Counted(int(q.UnitsNow), "unit")).
		With("At the earliest", when(q.Earliest != "",
			q.Earliest+", with parts of orders that are due so far ahead that they can be bought again"))
	notes := undatedNotes(q.Undated).
		With(when(len(q.NoPosition) > 0,
			"The position has no row for "+diag.Names(q.NoPosition)+", so the quote assumes that there are none.")).
		With(when(!q.HasBacklog, "No backlog was given, so the quote assumes that no customer's order is open."))
	return view.Listed(facts, notes)
}
