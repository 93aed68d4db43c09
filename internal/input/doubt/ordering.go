package doubt

// This file is about the columns that say when orders are due, and in what amounts a part can be bought.

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

var (
	promisedWords = anyOf("due", "expected", "planned", "promised", "target", "requested", "required", "reqd",
		"need(ed)?", "scheduled?", "eta", "deadline", "commit(ment|ted)", "confirmed", `liefer(datum|termin)`,
		`wunsch\w*`)
	// Among orders that are still open, such a date has not come yet either.
	deliveryWords = anyOf("ship(ment|ping)?", "delivery", "receipt", "arrival")
	happenedWords = anyOf("last", "actual")
)

// DueDates finds the unused column that most likely says when the rows of open orders are due. It returns its position
// and its dates, or -1.
func DueDates(r *Reading) (position int, days []calendar.Day) {
	for _, wanted := range []*words{promisedWords, deliveryWords} {
		for _, c := range r.unused() {
			if !c.has(wanted) || c.has(quantityWords) || c.has(happenedWords) {
				continue
			}
			days = nil
			for _, row := range r.Rows {
				cell := c.cell(row)
				day, isDate := cell.RoughDate()
				if isDate && day != calendar.Never && (!cell.IsNumber() || c.has(dateWords)) {
					days = append(days, day)
				}
			}
			if 2*len(days) > len(r.Rows) {
				return c.position, days
			}
		}
	}
	return -1, nil
}

var (
	minOrderWords = anyOf("moq", "min(imum)? (order|lot|purchase|buy)( (qty|quantity|size))?$", "bstmi",
		`mindest(bestell|los)\w*`)
	multipleWords = anyOf("(order|purchase|lot|qty|quantity) (multiple|increment)", "multiple (qty|quantity)",
		"rounding value", "bstrf", "rundungswert")
)

// orderRule doubts a supplier's minimum or multiple, which every list of purchases would otherwise break.
func (c column) orderRule() *diag.Diagnostic {
	if c.key != "component" || !slices.ContainsFunc(c.numbers(), func(x float64) bool { return x > 1 }) {
		return nil
	}
	switch {
	case c.has(minOrderWords) && c.expression("min_order") == "":
		return c.propose(c.warn("this column is not used, so ato may order less than it says"),
			"to keep to it", "min_order = "+c.reference())
	case c.has(multipleWords) && c.expression("order_quantity") == "":
		return c.propose(c.warn("this column is not used, so ato's orders need not be multiples of it"),
			"to keep to it", "order_quantity = "+c.positiveOrElse("1"))
	}
	return nil
}
