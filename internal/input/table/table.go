// Package table reads CSV, TSV and workbooks as people save them, and writes
// tables in which users' text stays text.
//
// A file is first parsed into a grid of cells (delimited.go, or workbook.go and sheet.go). The header is then
// found in the grid, and matched to the caller's Schema (header.go and bind.go). A cell is read as a number or
// as a date only when the caller asks (number.go and date.go). A caller may also add columns that it works
// out itself (defined.go).
//
// Workbooks are written with excelize, but not read with it. A cell's meaning depends on its number format, which
// excelize's streaming reader does not give. On 100,000 rows of five cells that reader takes 6 times the processor time
// of ours for the values alone. Asking for the formats too loads the whole sheet, at 15 times the time and 8 times the
// memory.
package table

import (
	"fmt"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

// MaxBytes limits the size of a table's file, and of a workbook once unpacked.
const MaxBytes = 256 << 20

// maxWarnings keeps a fault that is in every row from flooding the output.
const maxWarnings = 10

// Options states what a file itself may leave open. Any may be empty.
type Options struct {
	Sheet    string // the name of a workbook's sheet
	Decimal  string // "." or ","
	Dates    string // "dmy", "mdy" or "ymd"
	Encoding string // a code page, for a file that is not Unicode
}

// Table is a header and the rows below it, without blank ones.
type Table struct {
	File     string
	Header   []string
	Warnings diag.List
	// NearMisses are among the Warnings, unless the table is InModel: its caller may know the field from elsewhere.
	NearMisses []NearMiss

	grid      *grid
	headerRow int // an index into grid.rows
	options   Options
	matcher   *matcher
	columns   map[string]int // the positions of the schema's columns, by name
	found     map[int]bool   // the positions that Find has returned
	numbers   numberStyle

	groupings   []Grouping // by position
	groupStarts []int32    // by row

	defined                   []*definedColumn
	parsedDates               map[cellValue]calendar.Date
	lastDate                  parsedDate          // which the next row mostly has too
	dateReaders               map[int]*dateReader // by position
	byHeading, byLooseHeading map[string][]int    // positions
}

// Read parses a file, and finds in it the header that a schema describes.
func Read(file string, data []byte, schema Schema, options Options) (*Table, *diag.Diagnostic) {
	m := newMatcher(schema)
	t := &Table{
		File: file, options: options, matcher: m, columns: map[string]int{}, found: map[int]bool{},
		parsedDates: map[cellValue]calendar.Date{}, dateReaders: map[int]*dateReader{},
		byHeading: map[string][]int{}, byLooseHeading: map[string][]int{},
	}
	load := t.loadDelimited
	if isWorkbook(data) {
		load = t.loadWorkbook
	}
	if problem := load(data, m); problem != nil {
		return nil, problem
	}
	if problem := t.bind(); problem != nil {
		return nil, problem
	}
	if t.grid.delimiter != 0 {
		if problem := t.checkShiftedCells(); problem != nil {
			return nil, problem
		}
	}
	t.dropTotals(m)
	return t, nil
}

func (t *Table) warn(warning *diag.Diagnostic) {
	if len(t.Warnings) < maxWarnings {
		t.Warnings = append(t.Warnings, warning)
	}
}

// Sheet names the sheet that was read, if the file is a workbook.
func (t *Table) Sheet() string { return t.grid.sheet }

// Title names the file and, in a workbook, the sheet.
func (t *Table) Title() string {
	if t.Sheet() != "" {
		return fmt.Sprintf("%s, sheet %q", t.File, t.Sheet())
	}
	return t.File
}

// Len is the number of rows below the header.
func (t *Table) Len() int { return len(t.grid.rows) - t.headerRow - 1 }

// Column returns the position of a column of the schema, or -1 if the file lacks it.
func (t *Table) Column(name string) int {
	if column, ok := t.columns[name]; ok {
		return column
	}
	return -1
}

// Cell returns a cell, counting from 0. Row -1 is the header.
// A cell in column -1 is empty, and its errors point at the whole row.
func (t *Table) Cell(row, column int) Cell {
	if column >= firstDefined {
		return t.defined[column-firstDefined].cell(t, row)
	}
	return Cell{table: t, row: int32(t.headerRow + 1 + row), column: int32(column)}
}

// Get returns a row's cell in a column of the schema.
func (t *Table) Get(row int, name string) Cell { return t.Cell(row, t.Column(name)) }
