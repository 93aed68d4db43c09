package describe

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// order is a purchase list.
type order struct {
	*answer.Order
	units
	// moneyFormat gives all values cents, unless every cost and order is whole.
	moneyFormat view.Format
}

// Order describes a purchase list.
func Order(a *answer.Order, period string) view.Answer {
	o := &order{a, units{Currency: a.Currency, Period: period}, view.Whole}
	for name, c := range a.Components {
		if math.Mod(c.Cost.Rounded(), 1) != 0 || math.Mod(a.Order[name], 1) != 0 {
			o.moneyFormat = view.Cents
		}
	}
	return o
}

// Text shows the purchases, and then what else needs a buyer's attention.
func (o *order) Text() view.Text {
	// A screen that has no room for everything names so many of the components without a position.
	const namesInSummary = 5
	facts := append(view.Facts{{Label: "To order", Text: o.total()}}, o.facts()...)
	d := o.datedTables()
	text := view.Listed(facts, o.notes(len(o.NoPosition)), d.late, d.expedite,
		o.purchaseTable(), o.supplierTable(), o.buildTable(), o.lackingTable(), o.excessTable(), d.postpone,
		o.deferredTable(), d.overdue, d.farOff)
	text.Summaries = [][]view.Block{{facts, o.notes(namesInSummary)}}
	return text
}

// Book is nil, since a purchasing system imports the workbook.
func (o *order) Book() *view.Book { return nil }

func (o *order) Rows() (header []string, rows [][]any) { return o.Table() }

// total says how much is to be ordered.
func (o *order) total() string {
	return cmp.Or(o.worth(len(o.Purchases()), o.Value), "nothing")
}

// worth counts some components, and gives their value. It returns "" for none.
func (o *order) worth(components int, value answer.Number) string {
	return when(components > 0, plain.Counted(components, "component")+", worth "+o.money(value))
}

func (o *order) facts() view.Facts {
	facts := view.Facts{}.
		With("To build", when(o.Build != nil, cmp.Or(counted(len(o.Builds()), "item"), "nothing"))).
		With("Open orders", when(o.Backlog != nil, o.describeBacklog()))
	return append(facts, o.datedFacts()...).
		With("In excess", o.worth(len(o.Excess), o.ExcessValue)).
		With("Not yet due", when(len(o.Deferred) > 0,
			fmt.Sprintf("%s, with no review in period %d", plain.Counted(len(o.Deferred), "component"),
				o.Order.Period)))
}

func (o *order) describeBacklog() string {
	open, lacking := 0, "nothing"
	for _, units := range o.Backlog {
		open += int(units)
	}
	if len(o.NoPosition) > 0 {
		lacking = plain.Count(len(o.Lacking)) + " of the components with a position"
	} else if len(o.Lacking) > 0 {
		lacking = plain.Counted(len(o.Lacking), "component")
	}
	return cmp.Or(when(open > 0, fmt.Sprintf("%s of %s, which lack %s now",
		plain.Counted(open, "unit"), plain.Counted(len(o.Backlog), "product"), lacking)), "none")
}

// notes says what the list leaves out.
func (o *order) notes(mostNames int) (notes view.Notes) {
	if len(o.NoPosition) > 0 {
		notes = notes.With("The list leaves out " + diag.NamesUpTo(o.NoPosition, mostNames) +
			", for which the position has no row." +
			when(o.Outlook != nil, " The dates assume that there are none, and that they are ordered all the same."))
	}
	if len(o.PartsLeftOut) > 0 {
		notes = notes.With("The list leaves out the parts that go into "+diag.Names(o.PartsLeftOut)+
			", since the model buys what it could build.",
			"To get those too, make each an assembly with a lead_time and stockable = true.")
	}
	if len(o.OptionsAtShares) > 0 {
		notes = notes.With("The backlog does not say what the open orders of " + diag.Names(o.OptionsAtShares) +
			" have chosen, so their options count at the model's shares.")
	}
	if o.Outlook != nil {
		notes = append(notes, undatedNotes(o.Undated)...)
	}
	return notes.With(when(o.Backlog == nil,
		"No backlog was given, so the list assumes that no customer's order is open."))
}

// listing has the components with a quantity above 0, from the one whose quantity is worth most. Its columns are the
// name and the quantity, under two headings, then some others, and the value.
func (o *order) listing(
	quantities map[string]float64, rankedBy, nameHeading, heading string, others ...view.Column[string],
) (view.List[string], []view.Column[string]) {
	values := map[string]answer.Number{}
	for name, quantity := range quantities {
		if quantity > 0 {
			values[name] = o.Components[name].Cost * answer.Number(quantity)
		}
	}
	names := view.Names(nameHeading, view.Itself, func(name string) string { return o.Components[name].Description })
	columns := append([]view.Column[string]{names, view.Numbers(heading, quantity, view.In(quantities))}, others...)
	return view.List[string]{Noun: "component", Items: answer.ByFallingValue(values), RankedBy: rankedBy},
		append(columns, view.Numbers(o.inCurrency("value"), o.moneyFormat, view.In(values)))
}

// quantity is the format of a stock that may have decimals.
var quantity = view.Quantity(true)

// lineColumn shows a figure of each of some lines. A narrow screen drops the column of place 1 first.
func lineColumn(
	lines map[string]answer.OrderLine, heading string, place int, of func(answer.OrderLine) float64,
) view.Column[string] {
	return view.Numbers(heading, quantity, func(name string) float64 { return of(lines[name]) }).Dispensable(place)
}

// positionIn shows what some lines' orders follow from. What is on order has the given heading.
func positionIn(lines map[string]answer.OrderLine, onOrder string) []view.Column[string] {
	return []view.Column[string]{
		lineColumn(lines, "on hand", 1, func(c answer.OrderLine) float64 { return c.OnHand }),
		lineColumn(lines, "in assemblies", 1, func(c answer.OrderLine) float64 { return c.InAssemblies }).Optional(),
		lineColumn(lines, onOrder, 2, func(c answer.OrderLine) float64 { return c.OnOrder }),
		lineColumn(lines, "needed", 3, func(c answer.OrderLine) float64 { return c.Needed }),
		lineColumn(lines, "base stock", 4, func(c answer.OrderLine) float64 { return c.BaseStock }),
	}
}

func (o *order) position() []view.Column[string] { return positionIn(o.Components, "on order") }

// supplierName has a word for the components that name no supplier.
func supplierName(supplier string) string { return cmp.Or(supplier, "(none)") }

func (o *order) namesSuppliers() bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(o.ValueBySupplier)), func(name string) bool {
		return name != ""
	})
}

// purchaseTable lists what to order, each supplier's components together.
func (o *order) purchaseTable() view.Table {
	list, columns := o.listing(o.Order.Order, "with the largest orders", "component", "order", o.position()...)
	supplier := func(name string) string { return supplierName(o.Components[name].Supplier) }
	list.Ranking = slices.Clone(list.Items)
	slices.SortStableFunc(list.Items, func(a, b string) int { return cmp.Compare(supplier(a), supplier(b)) })
	return list.Table(append(columns, view.Words("supplier", supplier).If(o.namesSuppliers()))...)
}

// buildTable lists what to build, from what is worth most.
func (o *order) buildTable() view.Table {
	names := arith.ByFalling(o.Builds(), func(name string) answer.Number { return o.Assemblies[name].Value })
	columns := append([]view.Column[string]{
		view.Names("to build", view.Itself, func(name string) string { return o.Assemblies[name].Description }),
		view.Numbers("units", quantity, view.In(o.Build)),
	}, positionIn(o.Assemblies, "started")...)
	return view.List[string]{Noun: "item", Items: names, RankedBy: "with the largest builds"}.Table(columns...)
}

// supplierTable adds up the orders to each supplier. It has no rows if none of those is named.
func (o *order) supplierTable() view.Table {
	if !o.namesSuppliers() {
		return view.Table{}
	}
	lines := map[string]int{}
	for _, name := range o.Purchases() {
		lines[o.Components[name].Supplier]++
	}
	suppliers := answer.ByFallingValue(o.ValueBySupplier)
	return view.List[string]{Noun: "supplier", Items: suppliers, RankedBy: "with the largest orders"}.Table(
		view.Names("supplier", supplierName, nil), view.Numbers("components", view.Whole, view.In(lines)),
		view.Numbers(o.inCurrency("value"), o.moneyFormat, view.In(o.ValueBySupplier)))
}

// lackingTable lists the components of which the open orders need more than is on the shelf.
func (o *order) lackingTable() view.Table {
	list, columns := o.listing(o.Lacking, "that open orders lack most", "lacking now", "units", o.position()...)
	return list.Table(columns...)
}

// excessTable lists the components of which there is more than the base stocks call for.
func (o *order) excessTable() view.Table {
	list, columns := o.listing(o.Excess, "with the most excess", "in excess", "units", o.position()...)
	return list.Table(columns...)
}

// deferredTable lists the components that would get an order if their reviews were due.
func (o *order) deferredTable() view.Table {
	next := func(name string) int { return o.Order.Period + o.Components[name].PeriodsToReview }
	list, columns := o.listing(o.Deferred, "with the largest orders to come", "not yet due", "units",
		view.Numbers("next review", view.Whole, next))
	return list.Table(columns...)
}
