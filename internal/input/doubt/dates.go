package doubt

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about dates that say when a row holds.

var (
	expiryWords = anyOf(`expir\w*`, "exp( date)?$", "best before", "use by", "shelf life", "sled", "bbd", "mhd",
		"vfdat", `verfall\w*`, "removal date")
	endWords = anyOf("end(ing)? date", "date end", "valid(ity)? (to|until|till|thru|through|end)",
		"end of life", "eol", "effectiv(e|ity) (to|end|until)",
		"(obsolete|obsolescence|disable|inactive|discontinue|to) date", "date to", "gültig bis", "datub",
		"eff (out|end|to)", "date stop", "effective out")
	startWords = anyOf("start(ing)? date", "date start", "valid(ity)? (from|start)",
		"effectiv(e|ity)( from| date| start)?", "from date", "gültig ab", "datuv", "eff (in|start|from)")
	snapshotWords = anyOf("^(date|datum|period|month|week)$", "snapshot", "as (of|at|on)", "stichtag",
		"(stock|inventory|balance|report|export|closing) date")
	yearWords = anyOf("year", "yr", "fy", "jahr", "gjahr", "année", "año")
)

// dateRange describes the dates in a column.
type dateRange struct {
	// first and last are calendar.None if there are none. Neither is a placeholder.
	first, last calendar.Day
	// hasOpen is set if some row has no date or a placeholder.
	hasOpen bool
}

func (d dateRange) none() bool   { return d.last == calendar.None }
func (d dateRange) varies() bool { return !d.none() && (d.first != d.last || d.hasOpen) }

// hasDates passes over a column of numbers, some of which would do for a spreadsheet's days.
func (c column) hasDates() dateRange {
	if c.numbers() != nil && !c.has(dateWords) {
		return dateRange{first: calendar.None, last: calendar.None}
	}
	return c.dates()
}

func (c column) dates() dateRange {
	found := dateRange{first: math.MaxInt32, last: calendar.None}
	for _, row := range c.Rows {
		day, isDate := c.cell(row).RoughDate()
		if isDate && day != calendar.Always && day != calendar.Never {
			found.first, found.last = min(found.first, day), max(found.last, day)
		} else {
			found.hasOpen = true
		}
	}
	return found
}

// unlessBeyond writes a test that fails for the rows whose date is before or after today, by an operator. It holds for
// a row without a date. It returns "" if the column has too many texts that are no dates.
func (c column) unlessBeyond(operator string) string {
	const mostTexts = 3
	var tests, texts []string
	hasAlways := false
	for row := range c.Table.Len() {
		cell := c.cell(row)
		day, isDate := cell.RoughDate()
		hasAlways = hasAlways || day == calendar.Always
		if isDate || cell.Empty() || slices.Contains(texts, cell.Text()) {
			continue
		}
		if len(texts) == mostTexts {
			return ""
		}
		texts, tests = append(texts, cell.Text()), append(tests, c.equals(cell.Text()))
	}
	// Some systems write the earliest date that they have for no end at all.
	if hasAlways && operator == "<" {
		tests = append(tests, fmt.Sprintf(`%s <= date("%s")`, c.reference(), calendar.Always))
	}
	test := fmt.Sprintf(`not %s %s date("%s")`, c.reference(), operator, c.Today)
	if len(tests) > 0 {
		test = "(" + strings.Join(append(tests, test), " or ") + ")"
	}
	return test
}

// ends doubts the date on which a row stops being valid. That says nothing about what has happened already.
func (c column) ends() *diag.Diagnostic {
	if c.isEvents || !c.has(endWords) && !c.has(expiryWords) {
		return nil
	}
	dates := c.dates()
	if dates.none() || !dates.varies() && !c.isShelves {
		return nil
	}
	what := "lines that end, as one does"
	if c.isShelves {
		what = "lots that expire, as one does"
	}
	warning := c.warn("this column is not used, so %s on %s, count like the others", what, dates.first)
	test := c.unlessBeyond("<")
	switch {
	case test == "":
		return c.confirm(warning, "leave them out with where")
	case c.isItems && c.key != "product":
		return c.confirm(warning, "take those parts out of the BOMs")
	}
	return c.propose(warning, "to leave out those that have ended", c.keeping(test))
}

// starts doubts the date from which a line of a BOM holds, if it is to come or tells two lines for one part apart.
func (c column) starts() *diag.Diagnostic {
	if !c.has(startWords) || c.has(endWords) {
		return nil
	}
	dates := c.dates()
	component := c.textOf("component")
	pair := func(row int) string { return c.Parent(row) + "\x00" + component(row) }
	hasEnds := func(other column) bool { return other.has(endWords) && other.dates().varies() }
	switch {
	case !dates.varies():
	case dates.last > c.Today && c.unlessBeyond(">") != "":
		return c.propose(c.warn("this column is not used, so lines that have not begun, as one does on %s, count "+
			"already",
			dates.last), "to leave them out", c.keeping(c.unlessBeyond(">")))
	case c.variesWithin(pair) && !slices.ContainsFunc(c.unused(), hasEnds):
		return c.propose(c.warn("this column is not used, so a line counts beside the one that replaces it"),
			"to keep the latest line for each part", "keep_highest = date("+c.reference()+")")
	}
	return nil
}

// snapshots doubts a table that has the shelves of several days.
func (c column) snapshots() *diag.Diagnostic {
	if !c.isShelves || !c.has(snapshotWords) || c.hasDates().none() || !c.variesWithin(c.textOf(c.key)) {
		return nil
	}
	return c.propose(c.warn("this column is not used, so what a part has on different dates is added up"),
		"if each date has all that was on hand then", "keep_highest = date("+c.reference()+")")
}

// years doubts a column that seems to hold several years, in a history whose periods have none.
func (c column) years() *diag.Diagnostic {
	const firstYear, lastYear = 1990, 2100
	if c.Table.Column("year") >= 0 || len(c.marks()) < 2 {
		return nil
	}
	numbers := c.numbers()
	areYears := numbers != nil &&
		!slices.ContainsFunc(numbers, func(x float64) bool { return x < firstYear || x > lastYear })
	// In a wide history, a column of such numbers may be the demand for another product.
	if !c.has(yearWords) && (!areYears || c.key == "") {
		return nil
	}
	warning := c.warn("this column is not used, so periods with the same number are added up, whatever their year")
	if !areYears {
		return warning.Hintf(`give each row's year, as in year = if(%s == %s, 2025, 2026); otherwise write %s`,
			c.reference(), literal(c.marks()[0]), c.ignore())
	}
	return c.propose(warning, "if it holds years", table.Line("year", c.heading))
}
