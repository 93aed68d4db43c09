package doubt

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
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
		"to leave them out", "where = "+c.reference()+" > 0")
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
			return sign.propose(r.Table.Get(row, "received").Warningf(
				"the order in row %d seems to have come in parts, and each part counts as a delivery, whatever its "+
					"size",
				r.Table.Cell(first, -1).Row()), "to count an order once, when it is complete",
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
