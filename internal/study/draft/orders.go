package draft

// This file reads from a table of orders who placed them, and how far they have come.

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/table"
)

// party is the other side of a table's orders.
type party int

const (
	nobody party = iota
	customers
	suppliers
)

var (
	customerWords = anyOf(`customers?|clients?|(sold|sell|bill) to|sales? orders?|kunde\w*`)
	supplierWords = anyOf(`suppliers?|vendors?|buy from|purchas\w+ (orders?|documents?)|lieferant\w*`)
	// These two are for the name of a file, where they mean more than in a heading such as "Sales Price".
	salesWords    = anyOf(`sales?|so|customers?`)
	purchaseWords = anyOf(`purchas\w*|pos?|procurement|receipts?|suppliers?|vendors?`)

	openWords = anyOf("open|backlog|outstanding|remaining|backorders?|unshipped|to (ship|deliver|receive)")
	doneWords = anyOf("shipped|delivered|delivery (qty|quantity)|fulfilled|received")
	// A date under one of these says what was meant to happen, and not what did.
	plannedWords = anyOf("expected|planned|promised|target|due|requested|required|reqd|scheduled?|eta|" +
		"confirmed delivery")
	// In a table of open orders, a date under one of these has not come yet either.
	arrivalWords = anyOf("ship|shipment|shipping|delivery|receipt|arrival")

	statusWords   = anyOf(`\w*status( text)?$|^state`)
	finishedMarks = anyOf(`^(closed|completed?|done|(fully )?(shipped|delivered|invoiced|billed|fulfilled|received)|` +
		`to bill|pending billing)$`)
	voidMarks = anyOf(`cancel\w*|void(ed)?|rejected|deleted|draft|quot(e|ation)|rfq|lost|returned`)
	openMarks = anyOf(`open|released|pending|placed|in progress|on hold|partial\w*|to (deliver|receive|pay)|` +
		`backorder\w*`)
)

// party tells sales from purchases by the columns or else by the name, of the table or else of its header.
func (s *sheet) party() party {
	hasColumn := func(words *regexp.Regexp) bool {
		return slices.ContainsFunc(s.columns, func(c *column) bool { return c.has(words) && !c.has(quantityWords) })
	}
	sells, buys := hasColumn(customerWords), hasColumn(supplierWords)
	if sells == buys {
		sells, buys = s.isCalled(salesWords), s.isCalled(purchaseWords)
	}
	switch {
	case sells && !buys:
		return customers
	case buys && !sells:
		return suppliers
	case s.header != nil:
		return s.header.party()
	}
	return nobody
}

// dates lists the columns that say when something happened.
func (s *sheet) dates() []*column {
	return s.where(func(c *column) bool { return c.isDates && !c.has(plannedWords) })
}

// mainDate returns the column that best dates each row, or nil.
func (s *sheet) mainDate() *column {
	return firstOfDates(slices.Concat(s.candidates("demand", "date"), s.dates(), s.columns))
}

func firstOfDates(columns []*column) *column {
	return bestOf(columns, func(c *column) int { return oneIf(c.isDates) })
}

// dueDate returns the column that says when an open order is to be filled, or nil.
func (s *sheet) dueDate() *column {
	return bestOf(s.columns, func(c *column) int {
		// A line's own date is better than that of its whole order.
		score := 4*oneIf(c.has(plannedWords)) + 2*oneIf(c.has(arrivalWords))
		return oneIf(c.isDates && score > 0) * (score + oneIf(c.position >= 0 && s.Grouping(c.position) == table.OfRow))
	})
}

// reference returns the column that names each row's order, or nil.
func (s *sheet) reference() *column {
	return bestOf(s.columns, func(c *column) int {
		isNumber := c.has(documentWords) && !c.has(kindWords) || c.has(referenceWords)
		// A type or a status has fewer texts than the orders have numbers.
		return oneIf(isNumber && c != s.names && !c.has(statusWords) && c.position >= 0) * len(c.texts)
	})
}

var (
	referenceWords = anyOf(`^(reference|ref|id|name)$`)
	kindWords      = anyOf("type|lines?|item|product")
)

func (s *sheet) status() *column {
	return bestOf(s.columns, func(c *column) int { return oneIf(c.has(statusWords) && len(c.texts) > 0) })
}

// statuses lists those of the table's that have some words.
func (s *sheet) statuses(words ...*regexp.Regexp) []string {
	if s.status() == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.status().texts)), func(text string) bool {
		return !slices.ContainsFunc(words, func(w *regexp.Regexp) bool { return w.MatchString(doubt.Words(text)) })
	})
}

// amount returns the first column of numbers that has some words, and a value for each line. It may be nil.
func (s *sheet) amount(words *regexp.Regexp) *column {
	return s.ofLines(s.where(func(c *column) bool { return c.isNumbers && c.has(words) && !c.has(moneyWords) }))
}

var moneyWords = anyOf(`amount|value|cost|price|percent`)

// ordered returns the column of the quantities that were ordered, or nil.
func (s *sheet) ordered() *column {
	return s.ofLines(slices.DeleteFunc(append(s.quantities("demand"), s.candidates("position", "on_order")...),
		func(c *column) bool { return c.has(openWords) || c.has(doneWords) }))
}

// progress is how far a table's orders have come.
type progress struct {
	// isKnown is false if no column tells open orders from finished ones.
	isKnown bool
	// openShare is that of the rows which are open.
	openShare float64
	// quantity is an expression for what is still open of a row, and test one for the rows to keep. Either may be "".
	quantity, test string
}

func (s *sheet) progress() progress {
	var p progress
	isOpen := func(int) bool { return true }
	open, done, ordered := s.amount(openWords), s.amount(doneWords), s.ordered()
	switch {
	case open != nil:
		p.isKnown, p.quantity = true, open.expression
		isOpen = func(row int) bool { return open.number(row) > 0 }
	case done != nil && ordered != nil:
		p.isKnown, p.quantity = true, fmt.Sprintf("max(%s - %s, 0)", ordered.expression, s.orZero(done))
		isOpen = func(row int) bool { return ordered.number(row) > done.number(row) }
	}
	// The test names the statuses to leave out, since the next export may have an open one that this one lacks.
	over := s.statuses(finishedMarks, voidMarks)
	status := s.status()
	var tests []string
	if len(over) > 0 {
		tests = append(tests, table.Differs(status.expression, over...))
	}
	// A row without a quantity stands for a whole order, or for a charge.
	if ordered != nil && s.hasEmpty(ordered) {
		tests = append(tests, table.Differs(ordered.expression, ""))
	}
	p.test = strings.Join(tests, " and ")
	p.isKnown = p.isKnown || len(s.statuses(finishedMarks, openMarks)) > 0
	p.openShare = s.share(func(row int) bool {
		return isOpen(row) && (len(over) == 0 || !slices.Contains(over, s.filledDown(status, row).Text()))
	})
	return p
}

// filledDown returns a cell, which may stand in the first row of its group.
func (s *sheet) filledDown(c *column, row int) table.Cell {
	if c.position >= 0 {
		return s.FilledDown(row, c.position)
	}
	return c.cell(row)
}

func (s *sheet) hasEmpty(c *column) bool {
	return s.share(func(row int) bool { return c.cell(row).Empty() }) > 0
}

// orZero is an expression for a column of numbers in which an empty cell counts as 0.
func (s *sheet) orZero(c *column) string {
	if !s.hasEmpty(c) {
		return c.expression
	}
	return fmt.Sprintf(`if(%s == "", 0, %[1]s)`, c.expression)
}
