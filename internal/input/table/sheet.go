package table

import (
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// maxSheetCells counts empty cells too. The size of the file does not limit them, because a few bytes
	// can stand for a cell in the last column.
	maxSheetCells = 30_000_000
	// maxRowNumber keeps a row's number within the 32 bits that the grid has for it.
	maxRowNumber = 1 << 30
)

// uncalculated stands for a formula that the program which wrote it did not evaluate.
const uncalculated = "#UNCALCULATED"

// readSheet reads up to maxRows rows from the first maxBytes of a sheet. With an error it returns the rows before it.
func (w *workbook) readSheet(sheet sheetInfo, maxBytes int64, maxRows int) (*grid, error) {
	g := &grid{sheet: sheet.name, from1904: w.from1904, unitNames: w.units}
	defer g.finish()
	data, err := w.unpack(sheet.part, maxBytes)
	if err != nil {
		return g, err
	}
	merged := readMergedCells(data)
	r := newXMLReader(data)
	if !r.find("sheetData") {
		return g, errDamaged
	}
	var cells []cellValue
	line := 0
	for len(g.rows) < maxRows && r.nextWithin("sheetData") {
		if !r.is("row") {
			continue
		}
		// A row that does not state its number follows the one before it.
		line++
		stated, err := strconv.Atoi(r.attribute("r"))
		if err == nil && stated > 0 && stated <= maxRowNumber {
			line = stated
		}
		cells, err = w.readRow(r, cells[:0])
		if err != nil {
			return g, err
		}
		cells = merged.fill(line, cells)
		if err := w.countTowardsLimits(sheet, cells); err != nil {
			return g, err
		}
		g.add(line, cells)
	}
	// A whole sheet has at least its own end tag after the rows.
	if r.atEnd() {
		return g, errDamaged
	}
	return g, nil
}

// countTowardsLimits counts text as it is expanded, since many cells may refer to one long shared string.
func (w *workbook) countTowardsLimits(sheet sheetInfo, cells []cellValue) error {
	w.cellsRead += len(cells)
	for _, cell := range cells {
		w.bytesRead += len(cell.text)
	}
	if w.cellsRead > maxSheetCells || w.bytesRead > MaxBytes {
		return workbookError("delete what lies beside the table, or save it as CSV",
			"sheet %q passes the limit of %d cells or %d MB of text", sheet.name, maxSheetCells, MaxBytes>>20)
	}
	return nil
}

// readRow appends the cells of the current row, with empty ones for the columns that it skips.
func (w *workbook) readRow(r *xmlReader, cells []cellValue) ([]cellValue, error) {
	column := 0
	for r.nextWithin("row") {
		if !r.is("c") {
			continue
		}
		reference := r.attribute("r")
		if reference != "" {
			column, _ = parseReference(reference)
		}
		cell, ok := w.readCell(r)
		if !ok || column < len(cells) || column >= excelize.MaxColumns {
			return nil, errDamaged
		}
		if cell.text != "" {
			cells = append(cells, make([]cellValue, column-len(cells))...)
			cells = append(cells, cell)
		}
		column++
	}
	return cells, nil
}

// The types of cell, as the attribute t gives them. A cell of any other type holds a number.
const (
	typeBoolean       = "b"
	typeISODate       = "d"
	typeError         = "e"
	typeFormulaString = "str"
	typeInlineString  = "inlineStr"
	typeSharedString  = "s"
)

// readCell reads the current cell. It reports false if the cell refers to a shared string that does not exist.
func (w *workbook) readCell(r *xmlReader) (cell cellValue, ok bool) {
	cellType := r.attribute("t")
	style := r.attribute("s")
	var value string
	var hasFormula bool
	for r.nextWithin("c") {
		switch string(r.name) {
		case "v":
			value = r.text()
		case "f":
			hasFormula = true
		case "is":
			value = r.richText("is")
		}
	}
	switch {
	case hasFormula && (value == "" && cellType != typeFormulaString || value == "0" && w.recalculates):
		return cellValue{text: uncalculated}, true
	case value == "" || cellType == typeInlineString || cellType == typeError:
		return cellValue{text: value}, true
	case cellType == typeSharedString:
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(w.sharedStrings) {
			return cellValue{}, false
		}
		return cellValue{text: w.sharedStrings[index]}, true
	case cellType == typeBoolean:
		return cellValue{text: strings.ToUpper(strconv.FormatBool(isTrue(strings.TrimSpace(value))))}, true
	case cellType == typeFormulaString || cellType == typeISODate:
		return cellValue{text: unescapeCell(value)}, true
	}
	return w.formatNumber(strings.TrimSpace(value), style), true
}

// parseReference reads a cell's address, such as B7, as a column from 0 and a row from 1.
func parseReference(reference string) (column, row int) {
	for reference != "" && reference[0] >= 'A' && reference[0] <= 'Z' && column <= excelize.MaxColumns {
		column = 26*column + int(reference[0]-'A') + 1
		reference = reference[1:]
	}
	row, _ = strconv.Atoi(reference)
	return column - 1, row
}

// columnLetters names a column, counted from 0, as a spreadsheet does. A CSV file may be wider than excelize counts.
func columnLetters(column int) string {
	last := string(rune('A' + column%26))
	if column < 26 {
		return last
	}
	return columnLetters(column/26-1) + last
}
