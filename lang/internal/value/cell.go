package value

import (
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// IsEmpty reports whether a value is an empty cell, or the text "".
func IsEmpty(v Value) bool {
	switch v := v.(type) {
	case table.Cell:
		return v.Empty()
	case string:
		return v == ""
	}
	return false
}

// NumberOrList reads a cell that holds a number, or a list of them.
func NumberOrList(cell table.Cell) (Value, *diag.Diagnostic) {
	if !cell.IsList() {
		return cell.Number()
	}
	numbers, problem := cell.Numbers()
	list := make(List, len(numbers))
	for k, number := range numbers {
		list[k] = number
	}
	return list, problem
}

// Flag reads a cell that holds yes or no.
func Flag(cell table.Cell) (Value, *diag.Diagnostic) {
	flag, isFlag := table.Flag(cell.Text())
	if !isFlag {
		return nil, cell.Errorf("%q is neither yes nor no", cell.Text()).
			Hintf("compare the column with a value, using ==")
	}
	return flag, nil
}

// fromCell reads a cell as the kind of value that is wanted: text, a list, yes or no, or else a number.
func fromCell[T any](cell table.Cell) (Value, *diag.Diagnostic) {
	var wanted T
	switch any(wanted).(type) {
	case string:
		return cell.Text(), nil
	case bool:
		return Flag(cell)
	case List:
		return NumberOrList(cell)
	}
	return cell.Share()
}
