package table

import (
	"math"
	"slices"
	"strings"
)

// totalLabels are the folded labels with which a row of totals starts.
var totalLabels = []string{"total", "totals", "grandtotal", "sum", "summe", "gesamt"}

// dropTotals leaves out the last row if it is the row of totals that a report has at its foot.
func (t *Table) dropTotals(m *matcher) {
	if t.Len() == 0 {
		return
	}
	last := t.Len() - 1
	column := 0
	for t.Cell(last, column).raw() == "" {
		column++
	}
	label := t.Cell(last, column)
	if !slices.Contains(totalLabels, Fold(label.Text())) || m.isNamed[label.Text()] {
		return
	}
	// A part may be called "Total" too, so a row that has every required cell stays, unless it holds a column's sum.
	lacks := func(name string) bool { return t.Column(name) >= 0 && t.Get(last, name).Empty() }
	lacksStated := func(heading string) bool {
		position, _ := t.Position(heading)
		return t.Cell(last, position).Empty()
	}
	isComplete := len(m.required)+len(m.Stated) > 0 &&
		!slices.ContainsFunc(m.required, lacks) && !slices.ContainsFunc(m.Stated, lacksStated)
	if isComplete && !slices.ContainsFunc(t.numbers.columns, t.endsInItsSum) {
		return
	}
	t.warn(label.Warningf("this row of totals is left out").Hintf("delete it to silence this warning"))
	t.grid.rows = t.grid.rows[:len(t.grid.rows)-1]
}

// endsInItsSum reports whether a column's last cell is the sum of the cells above it.
func (t *Table) endsInItsSum(column int) bool {
	const (
		minTerms  = 2    // A cell that equals the only one above it is a coincidence.
		tolerance = 1e-9 // The spreadsheet may have added in another order.
	)
	numberIn := func(row int) (number float64) {
		cell := t.Cell(row, column)
		if cell.IsNumber() {
			number, _ = cell.Number()
		}
		return number
	}
	last := t.Len() - 1
	sum, terms := 0.0, 0
	for row := range last {
		number := numberIn(row)
		if number != 0 {
			sum += number
			terms++
		}
	}
	return terms >= minTerms && math.Abs(sum-numberIn(last)) <= tolerance*math.Abs(sum)
}

// IsSubtotal reports whether some cell of a row starts or ends with a word such as "Total".
func (t *Table) IsSubtotal(row int) bool {
	isLabel := func(word string) bool {
		return slices.Contains(totalLabels, Fold(word)) || Fold(word) == "subtotal" || Fold(word) == "result"
	}
	for column := range t.Header {
		words := strings.Fields(t.Cell(row, column).Text())
		if len(words) > 0 && (isLabel(words[0]) || isLabel(words[len(words)-1])) {
			return true
		}
	}
	return false
}
