package describe

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// Page is the morning's page. It starts with the orders that will be late, and folds no table, since a buyer works
// through all of it.
func (o *order) Page() view.Page {
	section := func(title string, t view.Table, paragraphs ...string) view.Section {
		t.Unfolded = true
		return view.Section{Title: title, Paragraphs: paragraphs, Tables: []view.Table{t}}
	}
	d := o.datedTables()
	return view.Page{
		Heading: o.heading(), Cards: o.cards(),
		Notes: o.notes(len(o.NoPosition)).With(when(o.Outlook == nil && len(o.Backlog) > 0,
			"The open orders have no due dates, so this page cannot say which will be late.")),
		Sections: []view.Section{
			section("Which orders will be late", d.late, "Open orders get their parts in the order of their dates. "+
				"These will miss theirs, even if today's purchases go out."),
			section("Which "+o.openNoun()+"s to hurry", d.expedite,
				"Each of these comes too late for some of those orders."),
			section("By supplier", o.supplierTable()),
			section("What to order", o.purchaseTable(), "An order brings what is on hand and on order, "+
				"less what the open orders need, up to the base stock, in whole order quantities."),
			section("What to build", o.buildTable(), "The parts for these are among what is needed above."),
			section("What the open orders lack now", o.lackingTable(), "The open orders need more of these than is "+
				"on the shelf. Where some are on order, ask the supplier to hurry them."),
			section("What is in excess", o.excessTable(), "Of these, more is on hand and on order than the open "+
				"orders and the base stocks call for. Where some are on order, those could be put off."),
			section("Which "+o.openNoun()+"s to put off", d.postpone, "These only add to an excess."),
			section("What waits for its review", o.deferredTable(),
				"These are below their base stocks, but their reviews are not due."),
			section("Which "+o.openNoun()+"s are overdue", d.overdue, "These are taken to come in the next period."),
			section("Which purchases are too far off to count", d.farOff,
				"These are due after more than twice the time that a new order takes."),
			{Title: "In sum", Facts: o.facts()},
		},
	}
}

// knowsLateOrders reports whether there is a backlog, with dates.
func (o *order) knowsLateOrders() bool { return o.Outlook != nil && o.Backlog != nil }

func (o *order) heading() view.Heading {
	buy := "Order " + o.total()
	if builds := len(o.Builds()); builds > 0 {
		buy += ", and start to build " + plain.Counted(builds, "item")
	}
	if !o.knowsLateOrders() {
		return view.Heading{Subject: "Purchase orders", Action: buy + "."}
	}
	return view.Heading{
		Subject: "Late orders and purchases on " + inWords(o.Today),
		Action:  cmp.Or(counted(len(o.Late), "order"), "No order") + " will be late.",
		Lead: view.Join(when(len(o.Expedite) > 0, "Hurry "+plain.Counted(len(o.Expedite), o.openNoun())+"."),
			buy+"."),
	}
}

func (o *order) cards() (cards []view.Card) {
	if o.knowsLateOrders() && len(o.Late) > 0 {
		cards = append(cards, o.lateCard())
	}
	if o.knowsLateOrders() && len(o.Expedite) > 0 {
		worst := slices.MaxFunc(o.Expedite, func(a, b answer.PurchaseToHurry) int {
			return cmp.Compare(a.Value, b.Value)
		})
		cards = append(cards, card("To hurry", plain.Counted(len(o.Expedite), o.openNoun()),
			fmt.Sprintf("The one that holds up most brings %q, for %s worth %s.",
				worst.Component, plain.Counted(worst.Orders, "order"), o.money(worst.Value))))
	}
	bought, suppliers := len(o.Purchases()), len(o.ValueBySupplier)
	cards = append(cards, card("To order today", o.money(o.Value), plain.Counted(bought, "component")+
		when(o.namesSuppliers(), ", from "+plain.Counted(suppliers, "supplier"))+"."))
	return append(cards, card("In excess", o.money(o.ExcessValue), plain.Counted(len(o.Excess), "component")+
		" with more on hand and on order than the open orders and the base stocks call for."))
}

func (o *order) lateCard() view.Card {
	waiting, mostDays := map[string]answer.Number{}, 0
	for _, late := range o.Late {
		mostDays = max(mostDays, late.DaysLate)
		if late.Component != "" {
			waiting[late.Component]++
		}
	}
	c := card("Will be late", plain.Counted(len(o.Late), "order"), "By up to "+plain.Counted(mostDays, "day")+".")
	for _, part := range first(1, answer.ByFallingValue(waiting)) {
		c.Text += fmt.Sprintf(" The part that holds up most is %q, with %s.", part,
			plain.Counted(int(waiting[part]), "order"))
	}
	return c
}
