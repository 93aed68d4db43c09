package doubt

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about columns that could say which rows do not count.

var (
	statusWords = anyOf(`\w*status`, "state", "statut", "estado", "stato", "zustand", "stage", "life ?cycle",
		"rejection", "abgru", "absagegrund",
		"(order|document|doc|entry|transaction|movement|record|line|sales|invoice|voucher) (type|category)")
	// A status of these says nothing about the row itself, and the state may be that of an address.
	otherStatusWords = anyOf("payment", "billing", "invoice status", "credit", "tax", "customer", "address",
		"(ship|shipping|bill)( to)? state", "activity", "date")

	// A row with yes under one of these does not count, or one with no under the second kind.
	outWords = anyOf("dnp", "dnf", "dni", "dnm", "nopop",
		`(do )?not? (populate|place|fit|mount|install|stuff)\w*`, `exclud\w*`, "obsolete", "blocked", "inactive",
		"disabled", "archived", `delet\w*`, "cancell?ed", "void(ed)?", "discontinued", "optional",
		"(is )?return(ed|s item)?", "rejected", "reference only", "consumable", `storn\w*`, "loekz",
		"(is )?(alternate|alternative|substitute)", "sourced by supplier", "drop ship(ment)?", "bulk material",
		"inter ?company")
	inWords = anyOf("active", "nettable", "enabled", "(is )?default", "valid", "current", "fitted",
		"populated?", "mounted", "approved", "released", "confirmed", "included?$")
	permissionWords = anyOf("allow(ed)?", "has", "can")

	// outMarks are what such a row may hold, under any heading.
	outMarks = anyOf(`cancel\w*`, "void(ed)?", `storn\w*`, "rejected", "deleted", "draft", "quot(e|ation)",
		"lost", "obsolete", "inactive", "expired", "superseded", "discontinued", "blocked", "archived", "dnp", "dnf",
		"do not (populate|place|fit)", "not fitted", "^(alternate|alternative|substitute)$", "under development",
		"credit (memo|note)", "transfer", `\w* adjmt`)
	// inMarks are the stages through which a row that counts may pass.
	inMarks = anyOf("^(open|closed|released|active|approved|certified|confirmed|completed?|done|sales?|sales order|" +
		"locked|(partially |partly |fully )?(shipped|delivered|invoiced|billed|paid|received|fulfilled)|in progress|" +
		"available|unrestricted|ok|purchase order|ordered|issued|placed|sent|in transit|" +
		"pending( receipt)?|in production|to (deliver|bill|receive)( and bill)?|pending (fulfillment|billing)|" +
		"overdue|backordered)$")
	// A note may hold any word, and decides nothing.
	noteWords = anyOf("notes?", "comments?", "remarks?", "description", "memo", "text", "name")
)

// longestMark leaves out the sentences of a note, which may have the words of a status.
const longestMark = 30

// isFlags reports whether every cell says yes or no.
func (c column) isFlags() bool {
	all := c.marks()
	return all != nil && !slices.ContainsFunc(all, func(mark string) bool {
		_, isFlag := table.Flag(mark)
		return !isFlag
	})
}

// flagged lists the texts of a column of flags that mean yes, or those that mean no.
func (c column) flagged(wanted bool) []string {
	return slices.DeleteFunc(c.marks(), func(mark string) bool {
		flag, _ := table.Flag(mark)
		return flag != wanted
	})
}

// These are further marks of rows that do not count, each in one kind of table.
var (
	kindWords       = anyOf("type", "kind", "category", "class", "scenario", "art")
	notNeededMarks  = anyOf(`^((by|co) ?product|reference( only)?|text|document|tool(ing)?)$`)
	notOrderedMarks = anyOf(`^(returns?|return order|refund|budget|blanket order|contract|test|rfq( sent)?|` +
		`(purchase )?requisition|planned( order)?|proposal|to approve)$`)
	forecastMarks = anyOf("^forecast$")
	// finishedMarks are those of an order that is no longer open, as a status or as the heading of a yes.
	finishedMarks = anyOf("^(is )?(closed|(deliv(ery)? )?compl(eted?)?( ind(icator)?)?|done|finished|elikz|" +
		"(fully |completely )?(shipped|delivered|received|invoiced|billed|fulfilled))$")
	placeWords = anyOf("location", "warehouse", "bin", "zone", "area", "sub ?inventory", "sloc", `lager\w*`,
		"quality", "condition", "disposition", "stock (type|category)")
	heldMarks = anyOf(`quarantin\w*`, "damaged", "defective", "scrap(ped)?", "hold", "insp(ection)?", "qc",
		"mrb", "restricted", "unusable", "destroyed", "rejects?", "returns", "rma", `(ge)?sperr\w*`, "virtual",
		"partners?")
	rejectionWords = anyOf("rejection", "abgru", "absagegrund", "cancell?(ation|ed)? (reason|date|on|at)",
		"(deleted|voided|archived) (date|on|at)", "deletion")
	closingWords = anyOf("(closed?|closing|complet(ed|ion)|finished) (date|on|at)", "date (closed|completed)")
)

// isOut reports whether a row with some text in this column seems not to count.
func (c column) isOut(mark string) bool {
	isStatus := c.has(statusWords) && !c.has(otherStatusWords)
	isKind := c.has(kindWords) && !c.has(otherStatusWords)
	switch {
	case len(mark) > longestMark:
		return false
	case outMarks.inText(mark):
		return true
	case c.isBOM:
		return isKind && notNeededMarks.inText(mark)
	case c.isItems || c.isDeliveries:
		return false
	}
	return (isKind || isStatus) && notOrderedMarks.inText(mark) ||
		isKind && forecastMarks.inText(mark) && !c.Table.Knows("made") ||
		isStatus && c.isOpen && finishedMarks.inText(mark) ||
		(isStatus || c.has(placeWords)) && c.isShelves && heldMarks.inText(mark)
}

// leavesOut returns a test for the rows that a column seems to let count, and the marks of the others.
// The test is "" if the column is not of that kind. Once a test uses a column it is no longer doubted, so the test must
// leave out all that is doubtful.
func (c column) leavesOut() (test string, marks []string) {
	all := c.marks()
	if all == nil && (c.has(rejectionWords) || c.has(closingWords) && c.isOpen) {
		return c.unlessFilled()
	}
	if all == nil && c.isShelves && c.has(placeWords) {
		all = c.findMarks(mostPlaces)
	}
	isFlags := c.isFlags()
	// Elsewhere a mark that all rows have is not meant to leave them all out.
	mayLeaveAll := c.isOpen || c.isShelves
	isOutFlag := c.has(outWords) || c.isOpen && c.has(finishedMarks) ||
		c.isShelves && c.has(heldWords) && !c.reads("on_hand", usableWords)
	switch {
	case len(all) < 2 && !mayLeaveAll || c.has(permissionWords):
		return "", nil
	case isFlags && isOutFlag && len(c.flagged(true)) > 0:
		return "not " + c.reference(), c.flagged(true)
	case isFlags && c.has(inWords) && len(c.flagged(true)) > 0 && len(c.flagged(false)) > 0:
		return c.reference(), c.flagged(false)
	case c.has(noteWords) && !c.has(statusWords) && !c.has(placeWords):
		return "", nil
	}
	marks = slices.DeleteFunc(slices.Clone(all), func(mark string) bool { return !c.isOut(mark) })
	switch {
	case strings.Contains(c.words, "docstatus"): // 0 is a draft, 1 is submitted and 2 is cancelled.
		return c.reference() + " == 1", slices.DeleteFunc(all, func(mark string) bool { return mark == "1" })
	case len(marks) > 0 && (len(marks) < len(all) || mayLeaveAll):
		return c.unlike(marks...), marks
	case c.has(alternativeWords): // It names a group, or the part that could stand in for the row's own.
		return "", nil
	case c.has(rejectionWords), c.has(closingWords) && c.isOpen, !isFlags && c.has(outWords) && c.numbers() == nil:
		return c.unlessFilled()
	}
	return "", nil
}

// unlessFilled is leavesOut for a column in which any text, such as a reason or a date, marks a row.
func (c column) unlessFilled() (test string, marks []string) {
	hasEmpty := false
	for _, row := range c.Rows {
		text := c.text(row)
		hasEmpty = hasEmpty || text == ""
		if text != "" && len(marks) < mostMarks && !slices.Contains(marks, text) {
			marks = append(marks, text)
		}
	}
	if !hasEmpty || len(marks) == 0 {
		return "", nil
	}
	return c.reference() + ` == ""`, marks
}

// status doubts a column that marks some rows as cancelled or the like, or that holds statuses which it does not know.
func (c column) status() *diag.Diagnostic {
	test, marks := c.leavesOut()
	isStocked := c.isItems && c.key != "product"
	matters := func(row int) bool { return slices.Contains(marks, c.text(row)) && c.hasAmount(row) }
	switch {
	case test == "" && !isStocked:
		return c.unknownStatus()
	case test == "" || !slices.ContainsFunc(c.Rows, matters) || isStocked && c.has(choiceWords) && !c.has(activeWords):
		return nil
	case isStocked:
		return c.confirm(c.warn("this column is not used, so the parts with %s are stocked like the others",
			diag.Names(marks)), "take them out of the BOMs")
	}
	warning := c.warn("this column is not used, so the rows with %s count like the others", diag.Names(marks))
	if c.isOpen && !c.isShelves {
		warning = c.warn("this column is not used, so the orders with %s count as open", diag.Names(marks))
	}
	return c.propose(warning, "to leave them out", c.keeping(test))
}

var (
	activeWords = anyOf("active", "status")
	signWords   = anyOf("debit credit", "d c", "shkzg", "soll haben")
	ownerWords  = anyOf("owner", "special stock", "sobkz")
)

func (c column) unknownStatus() *diag.Diagnostic {
	isOwner := c.isShelves && c.has(ownerWords) && slices.Contains(c.marks(), "")
	if (!c.has(statusWords) || c.has(otherStatusWords)) && !c.has(signWords) && !isOwner {
		return nil
	}
	marks := c.marks()
	isUnknown := func(mark string) bool { return !inMarks.inText(mark) }
	// A state of which none is known is that of an address.
	isAddress := c.words == "state" && !slices.ContainsFunc(marks, inMarks.inText)
	if len(marks) < 2 || !slices.ContainsFunc(marks, isUnknown) || isAddress {
		return nil
	}
	return c.confirm(c.warn("this column is not used, so all rows count alike, whether they have %s",
		diag.Names(marks)),
		"write a line such as "+c.keeping(c.unlike(c.rarest())))
}

// rarest returns the text that the fewest rows have, in a column of marks.
func (c column) rarest() string {
	counts := map[string]int{}
	for _, row := range c.Rows {
		counts[c.text(row)]++
	}
	return slices.MinFunc(c.marks(), func(a, b string) int { return counts[a] - counts[b] })
}
