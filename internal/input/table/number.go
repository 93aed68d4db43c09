package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
)

// numberStyle is what a table's numbers reveal about its decimal mark.
type numberStyle struct {
	columns  []int // the numeric ones
	surveyed bool  // whether the next two are up to date
	// These say that some number can only be read with a decimal point, as 2.5, or only with a comma, as 2,5.
	needsPoint, needsComma bool
}

// expectNumbers adds a column to those whose cells can settle the decimal mark.
func (t *Table) expectNumbers(column int) {
	t.numbers.columns = append(t.numbers.columns, column)
	t.numbers.surveyed = false
}

// Number reads the cell as a number, with any thousands separators and currency sign.
func (c Cell) Number() (float64, *diag.Diagnostic) {
	switch computed := c.Computed().(type) {
	case float64:
		return computed, nil
	case *diag.Diagnostic:
		return 0, computed
	}
	cell := c.value()
	if !cell.numeric {
		return c.parseNumber(cell.text)
	}
	value, err := strconv.ParseFloat(cell.text, 64)
	if err != nil {
		return 0, c.Errorf("the cell holds the date %s, not a number", cell.text).
			Hintf("the spreadsheet may have taken a number for a date; format the cell as a number and type it again")
	}
	return value, nil
}

// Share reads the cell as a number, and a percentage such as 95% as its share, 0.95. A workbook stores it so too.
func (c Cell) Share() (float64, *diag.Diagnostic) {
	if c.Computed() != nil {
		return c.Number()
	}
	digits, isPercentage := strings.CutSuffix(c.raw(), "%")
	if !isPercentage {
		return c.Number()
	}
	percent, problem := c.parseNumber(trim(digits))
	return arith.ToDigits(percent/100, shownDigits), problem
}

// IsShare reports whether the cell holds a number or a percentage.
func (c Cell) IsShare() bool {
	return c.IsNumber() || strings.HasSuffix(c.raw(), "%") && isNumber(trim(strings.TrimSuffix(c.raw(), "%")))
}

// Whole reads the cell as a whole number from low to high. It allows for rounding errors, as [NearlyWhole] does.
func (c Cell) Whole(low, high int64) (int64, *diag.Diagnostic) {
	value, problem := c.Number()
	if problem != nil {
		// Of the two readings of 1,180 only one is whole.
		withPoint, withComma := parseBothWays(c.raw())
		larger, smaller := max(withPoint, withComma), min(withPoint, withComma)
		if math.IsNaN(larger) || smaller == math.Trunc(smaller) {
			return 0, problem
		}
		value = larger
	}
	whole, ok := NearlyWhole(value)
	if !ok || whole < float64(low) || whole > float64(high) {
		return 0, c.Errorf("%q is not a whole number from %d to %d", c.raw(), low, high)
	}
	return int64(whole), nil
}

// NearlyWhole rounds a number, and reports whether it was whole but for floating-point errors, as 0.1 * 30 is.
func NearlyWhole(value float64) (float64, bool) {
	// These cover the errors of a few hundred operations, and are far below any fraction that someone would type.
	const absoluteTolerance, relativeTolerance = 1e-9, 1e-13
	whole := math.Round(value)
	return whole, math.Abs(value-whole) <= absoluteTolerance+float64(relativeTolerance*math.Abs(value))
}

// IsNumber reports whether the cell can be read as a number, with one decimal mark or the other.
func (c Cell) IsNumber() bool {
	_, isComputed := c.Computed().(float64)
	return isComputed || isNumber(c.raw())
}

func isNumber(text string) bool {
	if allDigits(text) {
		return true
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return false
	}
	withPoint, withComma := parseBothWays(text)
	return !math.IsNaN(withPoint) || !math.IsNaN(withComma)
}

// IsList reports whether the cell is written in brackets.
func (c Cell) IsList() bool { return strings.HasPrefix(c.raw(), "[") }

// Numbers reads a list such as [90, 90, 60], or with decimal commas [9,5; 6].
func (c Cell) Numbers() ([]float64, *diag.Diagnostic) {
	inner, closed := strings.CutSuffix(strings.TrimPrefix(c.raw(), "["), "]")
	if !c.IsList() || !closed {
		return nil, c.Errorf("%q is not a list", c.raw()).
			Hintf(`write it like [90, 90, 60], in quotes if commas separate the columns`)
	}
	separator := ","
	switch {
	case strings.Contains(inner, ";"):
		separator = ";"
	case strings.Contains(inner, ", "):
		separator = ", "
	}
	inner = strings.TrimRight(inner, ",; ")
	if c.table.hasAmbiguousCommas(inner, separator) {
		return nil, c.Errorf("the commas in %q could be decimal marks or separators", c.raw()).
			Hintf("separate the numbers with semicolons")
	}
	var values []float64
	for item := range strings.SplitSeq(inner, separator) {
		value, problem := c.parseNumber(trim(item))
		if problem != nil {
			return nil, problem
		}
		values = append(values, value)
	}
	return values, nil
}

// hasAmbiguousCommas reports whether a list uses a comma with no space after it in a way that the table does not.
// In [9,5] it seems to separate, which is in doubt if the table has decimal commas. In [9,5, 6] it seems to be
// a decimal mark, which is in doubt unless the table has them.
func (t *Table) hasAmbiguousCommas(list, separator string) bool {
	hasBareComma := strings.Contains(strings.ReplaceAll(list, ", ", ""), ",")
	switch {
	case !hasBareComma || separator == ";":
		return false
	case separator == ",":
		return t.decimalMark() == ","
	}
	return t.decimalMark() != ","
}

// parseNumber reads the cell's text, or one item of its list.
func (c Cell) parseNumber(text string) (float64, *diag.Diagnostic) {
	if whole, err := strconv.Atoi(text); err == nil {
		return float64(whole), nil
	}
	text = unguard(text)
	switch {
	case text == "" || isNull(text):
		return 0, c.Errorf("the cell is empty").Hintf("enter a number")
	case text == uncalculated:
		if fault := c.Fault(); fault != nil {
			return 0, fault
		}
	}
	withPoint, withComma := parseBothWays(text)
	pointFits, commaFits := !math.IsNaN(withPoint), !math.IsNaN(withComma)
	stated := c.table.options.Decimal
	switch {
	case !pointFits && !commaFits:
		return 0, c.Errorf("%q is not a number", text).Hintf("write a number alone, such as 12.5")
	case withPoint == withComma:
		return withPoint, nil
	case stated == "." && !pointFits, stated == "," && !commaFits:
		return 0, c.Errorf("%q is not a number with %q as its decimal mark", text, stated)
	case !commaFits:
		return withPoint, nil
	case !pointFits:
		return withComma, nil
	}
	// The text can be read in both ways, as 1.200 can, so the rest of the table must decide.
	mark := c.table.decimalMark()
	// In a comma-separated file a point is the decimal mark, unless some number shows otherwise.
	pointByDefault := c.table.grid.delimiter == ',' && !c.table.numbers.needsComma && !strings.Contains(text, ",")
	switch {
	case mark == ",":
		return withComma, nil
	case mark == "." || pointByDefault:
		return withPoint, nil
	}
	return 0, c.Errorf("%q is ambiguous: it could be %v or %v", text, withPoint, withComma).
		Hintf("write it without a thousands separator, or state the decimal mark: " +
			`decimal = "." or "," in the model, --decimal for a file on the command line`)
}

// NeededMark returns the only decimal mark with which the cell can be read as a number, or "" if both or neither will
// do. It also reports whether the two give different numbers.
func (c Cell) NeededMark() (mark string, isAmbiguous bool) {
	cell := c.value()
	if cell.numeric || !strings.ContainsAny(cell.text, ".,") {
		return "", false
	}
	withPoint, withComma := parseBothWays(cell.text)
	pointFits, commaFits := !math.IsNaN(withPoint), !math.IsNaN(withComma)
	switch {
	case pointFits && !commaFits:
		return ".", false
	case commaFits && !pointFits:
		return ",", false
	}
	return "", pointFits && withPoint != withComma
}

// decimalMark returns the mark that was stated or that the table's numbers agree on, or "".
func (t *Table) decimalMark() string {
	if t.options.Decimal != "" {
		return t.options.Decimal
	}
	style := &t.numbers
	if !style.surveyed {
		t.surveyNumbers()
	}
	switch {
	case style.needsPoint && !style.needsComma:
		return "."
	case style.needsComma && !style.needsPoint:
		return ","
	}
	return ""
}

// surveyNumbers looks for numbers that can be read with only one of the decimal marks.
func (t *Table) surveyNumbers() {
	style := &t.numbers
	for row := range t.Len() {
		for _, column := range style.columns {
			mark, _ := t.Cell(row, column).NeededMark()
			style.needsPoint = style.needsPoint || mark == "."
			style.needsComma = style.needsComma || mark == ","
		}
	}
	style.surveyed = true
}
