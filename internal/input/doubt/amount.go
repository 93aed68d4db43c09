package doubt

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about a second column of amounts, which could replace a row's own, add to it or come off it.

var (
	quantityWords = anyOf("qty", "quantity", `\w*menge`, "usage", "amount used")
	// These are quantities of something other than what the row is about.
	stockWords = anyOf("on hand", "in stock", "available", "on order", "min(imum)?", "max(imum)?", "reorder",
		"safety", "building", "allocated", "can build", "price", "cost", "value", "unit of measure$", "uom$")
	orderedWords = anyOf("order(ed)?", "demand", "requested", "auftragsmenge")
	// These say how far an order has come, and change nothing about what was ordered.
	progressWords = anyOf("ship(ped)?", "deliver(ed|y)?", "invoiced?", "bill(ed)?", "picked", "packed",
		"fulfilled", "received?", "outstanding", "remaining", "open", "pending", "reserved", "committed",
		"back ?ordered", "confirmed", "planned", "projected", "produced", "actual", "allocated",
		`(geliefert|bestätigt|offen|fakturiert)\w*`)
	takenBackWords = anyOf("cancell?ed", "returned", "rejected", "storniert")
	// These are amounts in the unit of stock, beside those in the unit of an order.
	baseWords = anyOf("base", "stock (qty|quantity|uom|unit)", "(in|per) stock uom", "bun", "sku")
	openWords = anyOf("outstanding", "remaining", "open", "pending", "balance", "unshipped", "due", "backlog",
		"left", "to (be )?(ship|deliver|receive)(ped|ed|d)?", "back ?order(ed)?", `offen\w*`, "restmenge")
	shippedWords = anyOf("shipped", "delivered", "fulfilled", "received",
		"(delivery|receipt|gr) (qty|quantity)", `geliefert\w*`)
	billingWords   = anyOf("invoiced?", "bill(ed)?")
	doneShareWords = anyOf("percent", "pct", "^per")
	// With one of these, a heading about deliveries is not that of the units which have been delivered.
	notShippedWords = anyOf("not", "to be", "date", "on", "at", "amount", "value", "days", "last")

	heldWords = anyOf("blocked", `quarantine\w*`, "damaged", "defective", "scrap(ped)?", "rejected", "expired",
		"hold", "insp(ection)?", "restricted", "unusable", "returns", "non ?nettable", `gesperrt\w*`, "speme", "insme")
	usableWords    = anyOf("unrestricted", "available", "free", "usable", "nettable", "labst", "frei")
	unclaimedWords = anyOf("available", "free", "unreserved")
	reservedWords  = anyOf("reserved", "allocated", "committed")
	incomingWords  = anyOf("transit", "transf(er)?", "insp(ection)?", "insme", "umlme")
)

// amount is the field that a second column of amounts is compared with.
func (r role) amount() string { return r.amounts[0] }

// held doubts stock that cannot be used, unless what is read as on hand already leaves that out.
func (c column) held() *diag.Diagnostic {
	if !c.isShelves || !c.has(heldWords) || c.has(shareWords) || c.has(moneyWords) || c.reads("on_hand", usableWords) ||
		c.isFlags() && !c.has(quantityWords) || !c.hasDates().none() || !hasOtherThan(c.numbers(), 0) {
		return nil
	}
	return c.propose(c.warn("this column is not used, so these units count as ready for use"),
		"if they are among those on hand", c.adjusted("on_hand", "-", c.orElse("0")))
}

// incoming doubts stock on its way to the shelf, which may be neither on hand nor on order.
func (c column) incoming() *diag.Diagnostic {
	if !c.isSupply() || !c.isShelves || !c.has(incomingWords) || c.has(moneyWords) || c.has(planningWords) ||
		!c.hasDates().none() || !hasOtherThan(c.numbers(), 0) {
		return nil
	}
	return c.propose(c.warn("this column is not used, so these units do not count"),
		"if they are in no other column", c.adjusted(c.amount(), "+", c.orElse("0")))
}

// setAside doubts what is reserved, if only the rest is read as on hand. The backlog would take it off a second time.
func (c column) setAside() *diag.Diagnostic {
	if !c.isShelves || !c.reads("on_hand", unclaimedWords) || !c.has(reservedWords) || c.has(moneyWords) ||
		!hasOtherThan(c.numbers(), 0) {
		return nil
	}
	return c.propose(c.warn("this column is not used, but on_hand must include what is set aside for open orders"),
		"to add it", c.adjusted("on_hand", "+", c.orElse("0")))
}

// takenBack doubts the part of an order that was cancelled or returned.
func (c column) takenBack() *diag.Diagnostic {
	field := c.amount()
	if !c.has(takenBackWords) || c.has(moneyWords) || c.isFlags() && !c.has(quantityWords) || field == "on_hand" ||
		c.reads(field, openWords) || !c.hasDates().none() || !hasOtherThan(c.numbers(), 0) {
		return nil
	}
	counted := "demand"
	if c.isSupply() {
		counted = "on order"
	}
	return c.propose(c.warn("this column is not used, so these units count as %s", counted),
		"to take them off", c.adjusted(field, "-", c.orElse("0")))
}

// stillOpen doubts a column that says how much of an open order is still to come, or has come already.
func (c column) stillOpen() *diag.Diagnostic {
	field := c.amount()
	if !c.isOpen || c.reads(field, openWords) || c.reads(field, shippedWords) || c.has(moneyWords) ||
		c.has(baseWords) != c.reads(field, baseWords) {
		return nil
	}
	own, _ := c.mainColumn(field)
	warning := c.warn("this column is not used, so all of %q counts as open", own.heading)
	switch {
	case c.isFlags() && !c.has(quantityWords) && !c.has(shippedWords) || !c.hasDates().none():
	case c.has(openWords) && !c.has(planningWords) && !c.has(billingWords) && c.differsAt(own.position):
		return c.propose(warning, "if only this much is", c.inPlaceOf(field))
	case c.has(shippedWords) && c.has(doneShareWords) && hasOtherThan(c.numbers(), 0):
		share, reading := c.asShare(0, c.orElse)
		return c.propose(warning, "if it is this row's share"+reading,
			c.scaled([]string{field}, "* (1 - "+share+")")...)
	case c.has(shippedWords) && !c.has(notShippedWords) && hasOtherThan(c.numbers(), 0):
		return c.propose(warning, "to take it off", c.adjusted(field, "-", c.orElse("0")))
	}
	return nil
}

// secondAmount doubts a column that could be the row's amount too: what was ordered, or that in the unit of stock.
func (c column) secondAmount() *diag.Diagnostic {
	field := c.amount()
	own, _ := c.mainColumn(field)
	if !c.has(quantityWords) || !c.isPlain(field) || !c.differsAt(own.position) {
		return nil
	}
	line := field + " = " + c.orElse(own.reference())
	preferred := c.warn("this column could be the %s too, but that is taken from %q", field, own.heading).
		Hintf("if it is, write %s; otherwise write %s", line, c.ignore()).Propose(line)
	switch {
	case c.restates(own):
		return preferred
	case !c.isEvents || c.Table.IsDefined(field) || c.has(stockWords) || c.has(takenBackWords) || c.has(baseWords):
		return nil
	case c.has(orderedWords) && !own.has(orderedWords):
		return preferred
	case c.has(progressWords):
		return nil
	}
	return c.rival(field, own)
}

// restates reports whether the column seems to be another one in the unit of stock.
func (c column) restates(own column) bool {
	isAlike := func(kind *words) bool { return c.has(kind) == own.has(kind) }
	return c.has(baseWords) && c.has(quantityWords) && !own.has(baseWords) &&
		isAlike(openWords) && isAlike(shippedWords) && isAlike(billingWords) && isAlike(progressWords)
}

// rival says that a column could be a field which was found under another heading.
func (c column) rival(field string, own column) *diag.Diagnostic {
	line := table.Line(field, own.heading)
	if len(c.amounts) > 0 {
		line = c.ignore() // Beside amounts, a column of numbers stays in doubt until it is ignored.
	}
	return c.warn("this column could be the %s too, but that is taken from %q", field, own.heading).
		Hintf("say which it is, with %s or %s", line, field+" = "+c.orElse(own.reference())).Propose(line)
}

// hasAmount reports whether a row gives anything. One that does not can stay, whatever its status is.
func (r *Reading) hasAmount(row int) bool {
	return len(r.amounts) == 0 || slices.ContainsFunc(r.amounts, func(field string) bool {
		cell := r.Table.Get(row, field)
		if cell.Empty() {
			return false
		}
		amount, problem := cell.Number()
		return problem != nil || amount != 0
	})
}
