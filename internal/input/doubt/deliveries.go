package doubt

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

var (
	movementWords = anyOf("movement type", "mvt", "bwart", "bewegungsart")
	bookedWords   = anyOf("post(ing|ed)", "actual", "gr", "receipt", "received", "buchungsdatum")
	purchaseWords = anyOf("^(purchase |purch |purchasing )?order( no| number| id| ref| reference| nr)?$",
		"^po( no| number| id| ref| nr)?$", "purchasing doc(ument)?", "^created from$", "source document", "ebeln",
		"bestellung", "bestellnummer")
)

// movements doubts SAP's types of movement, of which 101 is a goods receipt. The others reverse one or send it back.
func (c column) movements() *diag.Diagnostic {
	const receipt = "101"
	if !c.has(movementWords) || len(c.marks()) < 2 || !slices.Contains(c.marks(), receipt) {
		return nil
	}
	others := slices.DeleteFunc(c.marks(), func(mark string) bool { return mark == receipt })
	return c.propose(c.warn("this column is not used, so the rows with %s count as deliveries", diag.Names(others)),
		"to keep the goods receipts", "where = "+c.reference()+" == "+receipt)
}

// reversals doubts rows in which nothing came, or something went back.
func (c column) reversals() *diag.Diagnostic {
	if !c.has(plainQuantityWords) && (!c.has(quantityWords) || !c.has(shippedWords)) ||
		!slices.ContainsFunc(c.numbers(), func(units float64) bool { return units <= 0 }) {
		return nil
	}
	return c.propose(c.warn("this column is not used, so rows in which no units came count as deliveries"),
		"to leave them out", "where = not "+c.reference()+" <= 0")
}

// secondReceipt doubts the day on which a receipt was booked, if that which is read may be only the one promised.
func (c column) secondReceipt() *diag.Diagnostic {
	own, byHeading := c.source("received")
	differs := func(row int) bool { return c.text(row) != own.text(row) }
	if !byHeading || own.words != "delivery date" || !c.has(bookedWords) || c.hasDates().none() ||
		!slices.ContainsFunc(c.Rows, differs) {
		return nil
	}
	return c.propose(c.warn("this column is not used, and %q may be only the date that was promised", own.heading),
		"if this is when the parts came", "received = "+c.reference())
}

var (
	orderArrivalWords = anyOf("^(arrival|effective date)$")
	orderLineWords    = anyOf("^order lines?")
	wholeOrderWords   = anyOf("^(expected arrival|order reference)$")
	requestWords      = anyOf("^material request (date|no)$")
	trackerWords      = anyOf("procurement tracker")
	noteDateWords     = anyOf("doc(ument)? date", "bldat", "belegdatum")
)

// firstArrival doubts Odoo's date of arrival, which is that of the first receipt of a whole order.
func (c column) firstArrival() *diag.Diagnostic {
	first, found := c.find(func(other column) bool { return other.has(wholeOrderWords) })
	if !found || first.position != c.position || !c.reads("received", orderArrivalWords) ||
		!c.reads("component", orderLineWords) {
		return nil
	}
	return c.confirm(c.warn("in Odoo an order's arrival is its first receipt, so parts that came later seem in time"),
		"export the stock moves, which have a date for each part")
}

// openOnly doubts ERPNext's Procurement Tracker, which leaves out the orders that are completed or closed.
func (c column) openOnly() *diag.Diagnostic {
	isCalledSo := trackerWords.inText(c.Table.Title())
	first, found := c.find(func(other column) bool {
		return other.has(requestWords) || isCalledSo && other.words == "expected delivery date"
	})
	if !found || first.position != c.position {
		return nil
	}
	return c.confirm(c.warn("ERPNext's Procurement Tracker leaves out completed orders, and so most deliveries"),
		"export the purchase receipts, and look up the dates of their orders")
}

// instantDeliveries doubts a date of ordering that is mostly that of the receipt. In SAP, the document date of a goods
// receipt is that of the delivery note, which may be a few days old.
func (r *Reading) instantDeliveries() *diag.Diagnostic {
	const noteDays = 3
	if !r.isDeliveries || r.expression("ordered") == "" || r.expression("received") == "" {
		return nil
	}
	longest := calendar.Day(0)
	if r.isPlain("ordered") && r.reads("ordered", noteDateWords) {
		longest = noteDays
	}
	dated := slices.DeleteFunc(slices.Clone(r.Rows), func(row int) bool {
		return r.Table.Get(row, "ordered").Empty() || r.Table.Get(row, "received").Empty()
	})
	days, _, _ := table.DatesOf(2*len(dated), func(k int) table.Cell {
		return r.Table.Get(dated[k/2], []string{"ordered", "received"}[k%2])
	})
	instant := 0
	for k := 0; k < len(days); k += 2 {
		if days[k+1]-days[k] <= longest {
			instant++
		}
	}
	if 4*instant <= 3*len(dated) {
		return nil
	}
	return r.Table.Get(-1, "ordered").
		Warningf("%d of %d deliveries took hardly any time, so this may be the date of the delivery note",
			instant, len(dated)).
		Hintf("take the date of the purchase order, with lookup(…) if another table has it")
}

// partialDeliveries doubts orders that arrive in several rows, since a few early units then count like all the rest.
// Where no column names the order, one part's rows with the same date are taken for one if they have quantities.
func (r *Reading) partialDeliveries() *diag.Diagnostic {
	if !r.isDeliveries || r.expression("ordered") == "" || r.expression("received") == "" {
		return nil
	}
	order, hasOrder := r.find(func(c column) bool { return c.has(purchaseWords) })
	sign, hasSign := order, hasOrder
	if !hasOrder {
		sign, hasSign = r.find(func(c column) bool { return c.has(quantityWords) })
	}
	if !hasSign || r.Table.IsReserved(sign.position) {
		return nil
	}
	component, ordered, received := r.textOf("component"), r.textOf("ordered"), r.textOf("received")
	firsts := map[[3]string]int{}
	for _, row := range r.Rows {
		key := [3]string{component(row), ordered(row)}
		if hasOrder {
			key[2] = order.text(row)
		}
		first, seen := firsts[key]
		if !seen {
			firsts[key] = row
		} else if received(first) != received(row) {
			warning := r.Table.Get(row, "received").Warningf("the order in row %d seems to have come in parts, and "+
				"each part counts as a delivery, whatever its size", r.Table.Cell(first, -1).Row())
			return sign.propose(warning, "to count an order once, when it is complete",
				r.lastOfOrder(order, hasOrder)...)
		}
	}
	return nil
}

// lastOfOrder writes the lines that keep the last receipt of each order.
func (r *Reading) lastOfOrder(order column, hasOrder bool) []string {
	key := r.expression("ordered")
	if hasOrder {
		key = order.reference()
	}
	if r.key != "" {
		key = "join(" + key + `, "/", ` + r.expression(r.key) + ")"
	}
	return []string{"keep_per = " + key, "keep_highest = date(" + r.expression("received") + ")", `keep = "first"`}
}
