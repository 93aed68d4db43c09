package eval

import (
	"cmp"
	"math"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Two fractions are equal if they differ by less than this share, so that 0.1 + 0.2 == 0.3.
const equalityTolerance = 1e-14

// truth returns the value of a test as a bool. It returns nil after an error, which points at the given tokens.
func (e *Evaluator) truth(v value.Value, at []syntax.Token, s *Scope) value.Value {
	switch v := v.(type) {
	case nil, bool:
		return v
	case table.Cell:
		flag, problem := value.Flag(v)
		e.log.Report(problem)
		return flag
	}
	e.log.Report(s.Span(at...).Errorf("a test is needed here, not %s", value.Describe(v)).
		Hintf("compare two values, with one of == != < <= > >="))
	return nil
}

// compare works out a comparison. An empty cell equals "", and is neither below nor above anything.
func (e *Evaluator) compare(operator *syntax.Token, left, right value.Value, s *Scope) value.Value {
	ordered := operator.Value != "==" && operator.Value != "!="
	x, problemX := forComparison(left, right, ordered)
	y, problemY := forComparison(right, left, ordered)
	if problem := cmp.Or(problemX, problemY); problem != nil {
		e.log.Report(problem)
		return nil
	}
	order, sameKind := orderOf(x, y, ordered)
	_, leftIsCell := left.(table.Cell)
	_, rightIsCell := right.(table.Cell)
	eitherEmpty := value.IsEmpty(left) || value.IsEmpty(right)
	switch {
	case ordered && eitherEmpty:
		return false
	case !sameKind && !ordered && (leftIsCell || rightIsCell || eitherEmpty):
		return operator.Value == "!="
	case !sameKind:
		e.log.Report(s.Span(*operator).
			Errorf("%q cannot compare %s and %s", operator.Value, value.Describe(x), value.Describe(y)).
			Hintf(`compare a number with a number, text with text, or a date with date("2026-03-14")`))
		return nil
	}
	switch operator.Value {
	case "==":
		return order == 0
	case "!=":
		return order != 0
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	}
	return order >= 0
}

// forComparison reads a cell as the kind of value that it is compared with. Any other value stays as it is.
func forComparison(v, other value.Value, ordered bool) (value.Value, *diag.Diagnostic) {
	cell, isCell := v.(table.Cell)
	if !isCell {
		return v, nil
	}
	// A model may test for "NULL" itself.
	if text, _ := other.(string); cell.Empty() && (text == "" || text != cell.Text()) {
		return "", nil
	}
	asNumber, asDate := false, false
	switch other := other.(type) {
	case float64:
		asNumber = ordered || cell.IsShare()
	case calendar.Day:
		asDate = ordered || cell.IsDate()
	case table.Cell:
		asNumber = cell.IsShare() && other.IsShare()
		asDate = cell.IsDate() && other.IsDate()
	case string:
		// As text, 10 would come before 9, and 01.12.2025 after 01.01.2026.
		asNumber, asDate = ordered && other != "" && cell.IsShare(), ordered && other != "" && cell.IsDate()
	}
	switch {
	case asNumber:
		return cell.Share()
	case asDate:
		day, _, problem := cell.Date()
		return day, problem
	}
	return cell.Text(), nil
}

// orderOf compares two values as [cmp.Compare] does, and reports whether they are of a kind that can be compared.
func orderOf(left, right value.Value, ordered bool) (int, bool) {
	switch x := left.(type) {
	case float64:
		y, ok := right.(float64)
		return compareNumbers(x, y), ok
	case value.Days:
		y, ok := right.(value.Days)
		return compareNumbers(float64(x), float64(y)), ok
	case string:
		y, ok := right.(string)
		return cmp.Compare(x, y), ok
	case calendar.Day:
		y, ok := right.(calendar.Day)
		return cmp.Compare(x, y), ok
	case bool:
		y, ok := right.(bool)
		if x == y {
			return 0, ok && !ordered
		}
		return 1, ok && !ordered
	}
	return 0, false
}

func compareNumbers(x, y float64) int {
	bothWhole := x == math.Trunc(x) && y == math.Trunc(y)
	if !bothWhole && math.Abs(x-y) <= equalityTolerance*math.Abs(x) {
		return 0
	}
	return cmp.Compare(x, y)
}
