package table

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

// firstDefined is the position of the first defined column. It is beyond those of any file.
const firstDefined = 2 * maxColumns

// Definition describes a column whose cells are worked out from the others of their row.
type Definition struct {
	// Name is the column of the schema that it stands for.
	Name string
	// Source is the position of the column that errors point at, or -1.
	Source int
	// Origin says where the definition is written, for messages.
	Origin string
	// Expression is the definition as a test may compare it.
	Expression string
	// Value works out a row's value. A Cell or an InColumn stands for itself, and a *diag.Diagnostic for a failure. A
	// float64, a string or a calendar.Day is read as if the file held it. Any other value is only handed on: see
	// [Cell.Computed].
	Value func(row int) any
}

// InColumn stands for the cell that a row has at this position.
type InColumn int

// computed is what a cell of a defined column has beyond its place.
type computed struct {
	*Definition
	value any // nil if the cell is one of the file's
}

type definedColumn struct {
	Definition
	plain computed // shared by the cells that are the file's own
	// A reader often asks for the same cell several times in a row.
	lastRow  int
	lastCell Cell
}

// Define adds a column to those of the schema. Its cells are worked out when they are asked for.
func (t *Table) Define(d Definition) {
	t.columns[d.Name] = firstDefined + len(t.defined)
	t.defined = append(t.defined, &definedColumn{Definition: d, plain: computed{Definition: &d}, lastRow: -1})
}

// IsDefined reports whether a column of the schema comes from [Table.Define], and not from a heading.
func (t *Table) IsDefined(name string) bool { return t.Column(name) >= firstDefined }

func (d *definedColumn) cell(t *Table, row int) Cell {
	if row < 0 {
		return t.Cell(row, d.Source)
	}
	if row == d.lastRow {
		return d.lastCell
	}
	result := d.Value(row)
	cell, isCell := result.(Cell)
	if position, isInRow := result.(InColumn); isInRow {
		cell, isCell = t.Cell(row, int(position)), true
	}
	if isCell {
		cell.computed = &d.plain
	} else {
		cell = t.Cell(row, d.Source)
		cell.computed = &computed{Definition: &d.Definition, value: result}
	}
	d.lastRow, d.lastCell = row, cell
	return cell
}

// Computed returns the value of a cell that was worked out, or nil for one that the file holds.
func (c Cell) Computed() any {
	if c.computed == nil {
		return nil
	}
	return c.computed.value
}

// IsDefined reports whether the cell belongs to a column from [Table.Define].
func (c Cell) IsDefined() bool { return c.computed != nil }

// Unlike is the function [Unlike] for the cell's column, which may be a defined one.
func (c Cell) Unlike(texts ...string) string {
	if c.computed == nil {
		return Unlike(c.Heading(), texts...)
	}
	return "where = " + Differs(c.computed.Expression, texts...)
}

// asIfInFile spells a computed value as a workbook's cell would hold it.
func asIfInFile(value any) cellValue {
	switch v := value.(type) {
	case string:
		return cellValue{text: v}
	case float64:
		return cellValue{text: formatFloat(arith.ToDigits(v, shownDigits)), numeric: true}
	case calendar.Day:
		return cellValue{text: v.String(), numeric: true}
	}
	return cellValue{text: "…"}
}

// errorValues are what a spreadsheet shows for a formula that fails.
var errorValues = map[string]bool{
	"#N/A": true, "#REF!": true, "#VALUE!": true, "#DIV/0!": true, "#NAME?": true, "#NUM!": true, "#NULL!": true,
	"#SPILL!": true, "#CALC!": true, "#NV": true, "#BEZUG!": true, "#WERT!": true,
}

// ShowsError reports whether the cell holds a spreadsheet's error, such as #N/A.
func (c Cell) ShowsError() bool { return errorValues[c.raw()] }

// Fault returns an error if the cell has no value: its definition failed, or in a workbook its formula did.
func (c Cell) Fault() *diag.Diagnostic {
	switch v := c.Computed().(type) {
	case *diag.Diagnostic:
		return v
	case nil:
	default:
		return nil
	}
	switch {
	case c.table.grid.delimiter != 0:
		return nil
	case c.raw() == uncalculated:
		return c.Errorf("the cell's formula has no saved result").
			Hintf("open the workbook in a spreadsheet program, and save it again")
	case c.ShowsError():
		return c.Errorf("the cell holds the error %s", c.raw()).
			Hintf("mend its formula, or leave the row out with where")
	}
	return nil
}
