package doubt

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// No list of the headings that change an amount is ever complete. So this file goes the other way: beside amounts, it
// doubts every column of numbers, dates or yes and no that differ, but for those that are known to change nothing.

// byContent gives one warning for all those of some columns that could change the amounts.
func (r *Reading) byContent(columns []column) *diag.Diagnostic {
	// Beside a level to order up to stand other settings, and figures that follow from it.
	if len(r.amounts) == 0 || r.isLevels {
		return nil
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return !c.isUnexplained() })
	if len(columns) == 0 {
		return nil
	}
	headings := make([]string, len(columns))
	for k, c := range columns {
		headings[k] = c.heading
	}
	message, subject := "this column is not used, but its values differ from row to row", "it"
	if len(columns) > 1 {
		message = "this column is not used, nor " + diag.NamesUpTo(headings[1:], mostColumns) +
			", but their values differ from row to row"
		subject = "one of them"
	}
	return columns[0].warn("%s", message).
		Hintf("if %s changes the %s or says which rows count, use it in an expression; "+
			"otherwise write %s", subject, strings.Join(r.amounts, " or "), table.Ignore(headings...)).
		Propose(table.Ignore(headings...))
}

// isUnexplained reports whether the column has such values that differ, and nothing says that they are harmless.
func (c column) isUnexplained() bool {
	switch {
	case c.IsUsedElsewhere != nil && c.IsUsedElsewhere(c.position):
		return false
	case c.isFlags() && (c.IsItemMaster || c.has(traitWords) || c.has(permissionWords)):
		return false
	case c.isFlags() && c.numbers() == nil:
		return c.isUnexplainedFlag()
	case c.hasHarmlessHeading():
		return false
	}
	sample := c.sample()
	differs := func(row int) bool { return c.text(row) != c.text(c.Rows[0]) }
	isDate := func(cell table.Cell) bool { _, is := cell.RoughDate(); return is && !cell.IsShare() }
	isMoney := func(cell table.Cell) bool { return cell.Currency() != "" && cell.IsNumber() }
	switch {
	case mostAre(sample, isDate):
		// The dates on which rows begin and end have their own doubts.
		isKnown := slices.ContainsFunc([]*words{stepWords, startWords, endWords, expiryWords}, c.has)
		return !isKnown && slices.ContainsFunc(c.Rows, differs)
	case !mostAre(sample, table.Cell.IsShare), slices.ContainsFunc(sample, isMoney), areCodes(sample),
		c.has(dateWords) && c.has(stepWords), !slices.ContainsFunc(c.Rows, differs), c.countsRows():
		return false
	}
	// A column of zeros says nothing, and nor does one that has the amounts again.
	hasOnly := func(number func(row int) float64) bool {
		return !slices.ContainsFunc(c.Rows, func(row int) bool {
			return c.cell(row).IsShare() && numberIn(c.cell(row)) != number(row)
		})
	}
	isAmount := func(field string) bool {
		return hasOnly(func(row int) float64 { return numberIn(c.Table.Get(row, field)) })
	}
	return !hasOnly(func(int) float64 { return 0 }) && !slices.ContainsFunc(c.amounts, isAmount)
}

// numberIn returns NaN for a cell that cannot be read.
func numberIn(cell table.Cell) float64 {
	if number, problem := cell.Share(); problem == nil {
		return number
	}
	return math.NaN()
}

// isUnexplainedFlag passes over the flags that are known to leave rows out, since those have had their doubt.
func (c column) isUnexplainedFlag() bool {
	known := []*words{outWords, inWords, finishedMarks, fixedWords, alternativeWords, progressWords}
	return !slices.ContainsFunc(known, c.has) && len(c.flagged(true)) > 0 && len(c.flagged(false)) > 0
}

// sample returns as many of the column's filled cells as it takes to see what it holds.
func (c column) sample() []table.Cell {
	const size = 200
	var cells []table.Cell
	for k := 0; k < len(c.Rows) && len(cells) < size; k++ {
		if cell := c.cell(c.Rows[k]); !cell.Empty() && !cell.IsDash() {
			cells = append(cells, cell)
		}
	}
	return cells
}

func mostAre(cells []table.Cell, test func(table.Cell) bool) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(cells), test)) < len(cells)
}

// areCodes reports whether some numbers look like those of documents: long, or padded with zeros.
func areCodes(cells []table.Cell) bool {
	const shortestCode = 5
	isPadded := false
	shortest := len(cells[0].Text())
	for _, cell := range cells {
		text := cell.Text()
		if strings.Trim(text, "0123456789") != "" {
			return false
		}
		isPadded = isPadded || len(text) > 1 && text[0] == '0'
		shortest = min(shortest, len(text))
	}
	return isPadded || shortest >= shortestCode
}

// countsRows reports whether the column numbers the rows, in steps of 1 or 10. It may start again with each parent of
// a BOM, or anywhere if it goes in tens, as the lines of a document do.
func (c column) countsRows() bool {
	const fewestSteps = 2
	start, previous, step, steps := 0, 0, 0, 0
	for row := range c.Table.Len() {
		number, err := strconv.Atoi(c.text(row))
		mayRestart := row > 0 && (start == 10 || c.isBOM && c.Parent(row) != c.Parent(row-1))
		switch rise := number - previous; {
		case err != nil:
			return false
		case row == 0:
			start = number
		case mayRestart && number == start:
		case step > 0 && rise == step || step == 0 && (rise == 1 || rise == 10):
			step = rise
			steps++
		default:
			return false
		}
		previous = number
	}
	return steps >= fewestSteps && step > 0
}
