package table

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
)

const (
	// maxColumns leaves room for a sample or a history, which has a column for each product.
	maxColumns = 250_000

	// Room is made in advance for at most this many rows of so many cells, since a file's lines may all be blank.
	maxReserved, cellsPerRow = 2_000_000, 10

	// usualDelimiters are tried in this order, and the first wins a tie.
	// The tab comes first so that, in a table of one column, commas stay within the numbers.
	usualDelimiters = "\t,;|"
	// statedDelimiters may follow "sep=" in the first line, which is Excel's way to state one.
	statedDelimiters = ",;\t|:^~ "
)

var errTooWide = errors.New("the table has too many columns")

// loadDelimited parses a CSV or TSV file.
func (t *Table) loadDelimited(data []byte, m *matcher) *diag.Diagnostic {
	text, notice := textfile.Decode(t.File, data, t.options.Encoding)
	if notice != nil {
		if notice.Severity == diag.Error {
			return notice
		}
		t.Warnings = append(t.Warnings, notice)
	}
	var delimiter byte
	firstLine, _, _ := strings.Cut(text, "\n")
	stated, isStated := strings.CutPrefix(strings.Trim(firstLine, `"`), "sep=")
	if isStated && stated != "" && strings.ContainsRune(statedDelimiters, rune(stated[0])) {
		delimiter = stated[0]
		text = text[len(firstLine):]
	} else {
		delimiter = t.detectDelimiter(text, m)
	}
	var problem *diag.Diagnostic
	t.grid, problem = t.parseDelimited(text, delimiter, math.MaxInt)
	return problem
}

// detectDelimiter returns the delimiter that gives the best header.
func (t *Table) detectDelimiter(text string, m *matcher) byte {
	best, bestFit := usualDelimiters[0], headerFit{}
	for _, delimiter := range []byte(usualDelimiters) {
		top, problem := t.parseDelimited(text, delimiter, headerSearchRows)
		if problem != nil && errors.Is(problem, errTooWide) {
			return delimiter // Any other would hide that error, in a table of one column.
		}
		_, fit := m.findHeader(top)
		if fit.betterThan(bestFit) {
			best, bestFit = delimiter, fit
		}
	}
	return best
}

// parseDelimited reads up to maxRows rows. With an error it returns the rows before it.
//
// Package csv will not do. It either refuses a stray quote, as in 27" monitor,
// or lets an unclosed one swallow the rows after it.
func (t *Table) parseDelimited(text string, delimiter byte, maxRows int) (*grid, *diag.Diagnostic) {
	g := &grid{delimiter: delimiter}
	defer g.finish()
	if maxRows == math.MaxInt {
		// Growing these row by row would copy them many times.
		rows := strings.Count(text, "\n") + 1
		g.buffer = make([]byte, 0, len(text))
		g.rows = make([]gridRow, 0, min(rows, maxReserved))
		g.ends = make([]uint32, 0, min(rows+strings.Count(text, string(delimiter)), cellsPerRow*maxReserved))
	}
	var cells []cellValue
	for line := 1; text != "" && len(g.rows) < maxRows; line++ {
		start := diag.Place{File: t.File, Line: line, Column: 1}
		cells = cells[:0]
		for moreCells := true; moreCells; {
			cell, length, closed := cutCell(text, delimiter)
			if !closed {
				return g, diag.Errorf(start, "row %d has a quote that is not closed where its cell ends", start.Line).
					Hintf(`close the quote, and write a quote inside a quoted cell as ""`)
			}
			cells = append(cells, cellValue{text: cell})
			if len(cells) > maxColumns {
				problem := diag.Errorf(start, "row %d has more than the limit of %d columns", start.Line, maxColumns)
				problem.Cause = errTooWide
				return g, problem
			}
			wasQuoted := len(cell) < length
			if wasQuoted {
				line += strings.Count(cell, "\n")
			}
			moreCells = length < len(text) && text[length] == delimiter
			text = text[min(length+1, len(text)):]
		}
		g.add(start.Line, cells)
	}
	return g, nil
}

// cutCell returns the first cell of a text, and how many bytes it takes there, with any quotes.
// It reports false for a quote that is not closed.
func cutCell(text string, delimiter byte) (cell string, length int, closed bool) {
	skipSpaces := func(at int) int {
		for at < len(text) && (text[at] == ' ' || text[at] == '\t') && text[at] != delimiter {
			at++
		}
		return at
	}
	endsCell := func(at int) bool { return at == len(text) || text[at] == delimiter || text[at] == '\n' }
	start := skipSpaces(0)
	if start < len(text) && text[start] == '"' {
		inner, closed := cutAtClosingQuote(text[start+1:])
		if !closed {
			return "", 0, false
		}
		end := skipSpaces(start + len(inner) + len(`""`))
		if endsCell(end) {
			return strings.ReplaceAll(inner, `""`, `"`), end, true
		}
		if strings.Contains(inner, "\n") {
			return "", 0, false
		}
		// The quotes are part of the text, as in "Deluxe" seat.
	}
	for !endsCell(length) {
		length++
	}
	return text[:length], length, true
}

// cutAtClosingQuote returns the text before the first quote that is not doubled.
func cutAtClosingQuote(text string) (inner string, closed bool) {
	for at := 0; ; at += len(`""`) {
		distance := strings.IndexByte(text[at:], '"')
		if distance < 0 {
			return "", false
		}
		at += distance
		if !strings.HasPrefix(text[at+1:], `"`) {
			return text[:at], true
		}
	}
}

// checkShiftedCells looks for rows that a missing quote has changed. An unquoted delimiter, as in 1,200, shifts the
// cells after it to the right. A quote that is closed too late swallows whole rows.
func (t *Table) checkShiftedCells() *diag.Diagnostic {
	header := t.grid.rows[t.headerRow]
	rows := t.grid.rows[t.headerRow+1:]
	lastColumnOptional := slices.ContainsFunc(rows, func(row gridRow) bool {
		return row.fullWidth == header.fullWidth && row.width < row.fullWidth
	})
	for index, row := range rows {
		// Empty cells beyond the header are usually harmless. But where some rows leave the last column empty,
		// a row that fills it and then has an empty cell is one of those, shifted.
		shiftedIntoLast := lastColumnOptional && row.width == header.fullWidth
		if row.fullWidth > header.fullWidth && (row.width > header.width || shiftedIntoLast) {
			place := t.Cell(index, int(header.width)).Place()
			return diag.
				Errorf(place, "row %d has %d cells, but the header has %d", row.line, row.fullWidth, header.fullWidth).
				Hintf("put quotes around a value that contains %q, or give this column a heading", t.grid.delimiter)
		}
		takesOneLine := index+1 < len(rows) && rows[index+1].line == row.line+1
		if !takesOneLine {
			t.warnOfSwallowedRows(index)
		}
	}
	return nil
}

// warnOfSwallowedRows points out a cell with a line break and as many delimiters as a whole row.
func (t *Table) warnOfSwallowedRows(row int) {
	// With fewer columns, one comma in an ordinary note would be enough.
	const minColumns = 3
	if len(t.Header) < minColumns {
		return
	}
	for column, text := range t.grid.texts(t.grid.rows[t.headerRow+1+row]) {
		if strings.Contains(text, "\n") && strings.Count(text, string(t.grid.delimiter)) >= len(t.Header)-1 {
			t.warn(t.Cell(row, column).Warningf("this cell runs over several lines, and seems to hold other rows").
				Hintf("check that its quote is closed"))
		}
	}
}
