package terminal

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ato-lang/ato/internal/diag"
)

const (
	// columnGap stands between two cells of a row.
	columnGap = "  "
	// lineWidth is where paragraphs are wrapped, so that they fit the narrowest usual terminal.
	lineWidth = 80
)

// columns lays out rows as a table. Control characters are made visible, so that a name cannot steer the terminal.
func columns(rows [][]string, isLeftAligned func(column int) bool) string {
	widths := columnWidths(rows)
	var text strings.Builder
	for _, row := range rows {
		var line strings.Builder
		for column, cell := range row {
			cell = diag.Printable(cell)
			if column == len(row)-1 && isLeftAligned(column) {
				// One very long text at the end of its row must not pad all the others.
				line.WriteString(cell)
				break
			}
			padding := strings.Repeat(" ", widths[column]-uniseg.StringWidth(cell))
			if isLeftAligned(column) {
				line.WriteString(cell + padding + columnGap)
			} else {
				line.WriteString(padding + cell + columnGap)
			}
		}
		text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return text.String()
}

// columnWidths returns how wide each column's widest cell is on a terminal. Rows may differ in length.
func columnWidths(rows [][]string) []int {
	var widths []int
	for _, row := range rows {
		for column, cell := range row {
			if column == len(widths) {
				widths = append(widths, 0)
			}
			widths[column] = max(widths[column], uniseg.StringWidth(diag.Printable(cell)))
		}
	}
	return widths
}

// wrap breaks a text between words into lines of at most a width. A longer word gets a line of its own.
func wrap(text string, width int) []string {
	lines := []string{""}
	for word := range strings.FieldsSeq(diag.Printable(text)) {
		last := &lines[len(lines)-1]
		switch {
		case *last == "":
			*last = word
		case uniseg.StringWidth(*last+" "+word) <= width:
			*last += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}
