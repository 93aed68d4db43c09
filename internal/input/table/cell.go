package table

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ato-lang/ato/internal/diag"
)

// Cell is one value of a table.
type Cell struct {
	table    *Table
	row      int32 // an index into grid.rows
	column   int32
	computed *computed // nil unless it comes from a defined column
}

// isNull reports whether a text is what the dump of a database has for no value.
func isNull(text string) bool { return text == "NULL" || text == "null" || text == `\N` }

// Empty reports whether the cell holds nothing but space, or a database's NULL. Its [Cell.Text] is still NULL then,
// since a part may have that name.
func (c Cell) Empty() bool {
	if _, isNumber := c.Computed().(float64); isNumber {
		return false // Spelling it out would be slow.
	}
	text := c.raw()
	return text == "" || isNull(text)
}

// IsDash reports whether the cell holds the dash with which an accounting format shows 0.
func (c Cell) IsDash() bool { return c.Computed() == nil && (c.raw() == "-" || c.raw() == "–") }

// Heading is that of the cell's column, or "".
func (c Cell) Heading() string {
	if c.column < 0 || int(c.column) >= len(c.table.Header) {
		return ""
	}
	return c.table.Header[c.column]
}

// Position is that of the cell's column in the file, or -1.
func (c Cell) Position() int { return int(c.column) }

func (c Cell) value() cellValue {
	if c.computed != nil && c.computed.value != nil {
		return asIfInFile(c.computed.value)
	}
	return c.inFile()
}

func (c Cell) inFile() cellValue { return c.table.grid.value(c.table.grid.rows[c.row], int(c.column)) }

func (c Cell) raw() string { return c.value().text }

// Text is the cell as a name: in Unicode's composed form, and without what [Guard] or an export has put around it.
func (c Cell) Text() string {
	text := unguard(c.raw())
	for k := range len(text) {
		if text[k] >= utf8.RuneSelf {
			return norm.NFC.String(text)
		}
	}
	return text
}

// AppendKey adds bytes that are the same for two of a column's cells only if those are read alike in every way.
func (c Cell) AppendKey(key []byte) []byte {
	cell := c.inFile()
	key = binary.AppendUvarint(key, uint64(2*len(cell.text)+oneIf(cell.numeric)))
	key = append(key, cell.text...)
	if c.table.grid.units != nil {
		key = append(append(key, c.Unit()...), 0)
	}
	return key
}

// flags holds the ways in which exports write yes and no, in lower case.
var flags = map[string]bool{
	"true": true, "yes": true, "y": true, "t": true, "x": true, "1": true, "ja": true, "wahr": true, "✓": true,
	"false": false, "no": false, "n": false, "f": false, "": false, "0": false, "nein": false, "falsch": false,
	"oui": true, "vrai": true, "sí": true, "sì": true, "sim": true, "non": false, "faux": false, "não": false,
	"nee": false,
}

// Flag reads the cell as yes or no, and reports whether it is one of the two. An empty cell is no.
func (c Cell) Flag() (flag, isFlag bool) { return Flag(c.raw()) }

// Flag is [Cell.Flag] for a cell's text.
func Flag(text string) (flag, isFlag bool) {
	flag, isFlag = flags[strings.ToLower(text)]
	return flag, isFlag || isNull(text)
}

// Table is the one that the cell belongs to.
func (c Cell) Table() *Table { return c.table }

// Index counts the cell's row as [Table.Cell] does.
func (c Cell) Index() int { return int(c.row) - c.table.headerRow - 1 }

// Row is the cell's line in the file, or its row in the sheet.
func (c Cell) Row() int { return int(c.table.grid.rows[c.row].line) }

// Place shows the cell within its row.
func (c Cell) Place() diag.Place {
	g := c.table.grid
	separator := string(g.delimiter)
	if g.delimiter == 0 {
		separator = " | "
	}
	texts := g.texts(g.rows[c.row])
	before := ""
	if c.column > 0 {
		before = strings.Join(texts[:min(int(c.column), len(texts))], separator) + separator
	}
	return diag.Place{
		File:   c.table.File,
		Line:   c.Row(),
		Column: 1 + utf8.RuneCountInString(before),
		Length: utf8.RuneCountInString(c.inFile().text),
		Source: strings.Join(texts, separator),
	}
}

// Errorf returns an error that names the cell's row and column.
func (c Cell) Errorf(format string, args ...any) *diag.Diagnostic {
	message := c.Address() + ": " + fmt.Sprintf(format, args...)
	if c.computed != nil {
		message += " (for " + c.computed.Origin + ")"
	}
	return diag.Errorf(c.Place(), "%s", message)
}

// Address names the cell's row and column, and any sheet.
func (c Cell) Address() string {
	t := c.table
	where := fmt.Sprintf("row %d", c.Row())
	if c.Heading() != "" {
		where += fmt.Sprintf(", column %q", c.Heading())
	} else if c.column >= 0 {
		where += ", column " + columnLetters(int(c.column))
	}
	if t.Sheet() != "" {
		where = fmt.Sprintf("sheet %q, %s", t.Sheet(), where)
	}
	return where
}

// Warningf is Errorf for a warning.
func (c Cell) Warningf(format string, args ...any) *diag.Diagnostic {
	warning := c.Errorf(format, args...)
	warning.Severity = diag.Warning
	return warning
}
