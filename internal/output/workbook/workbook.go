// Package workbook draws an answer as a workbook to hand on. Its first sheet is for programs. It opens on the second,
// which sums up, and the last says what the figures rest on.
package workbook

import (
	"io"
	"slices"

	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
)

// summaryWidths fit a laptop's screen: a label, and then up to four figures.
var summaryWidths = []float64{32, 20, 20, 20, 20}

const assumptions = "Assumptions"

// Write writes a workbook.
func Write(w io.Writer, book *view.Book, origin view.Origin) error {
	const summaryIndex = 1
	// Programs rely on the headings of the first sheet as they are.
	sheets := []table.Sheet{list(book.Sheets[0], view.Itself), summary(book, origin)}
	for _, sheet := range book.Sheets[1:] {
		sheets = append(sheets, list(sheet, plain.Capitalised))
	}
	return table.WriteSheets(w, append(sheets, assumptionSheet(book.Assumptions, origin)), summaryIndex)
}

func summary(book *view.Book, origin view.Origin) table.Sheet {
	title, subtitle := origin.Titles(book.Subject)
	rows := [][]any{{table.Styled{Value: title, Look: table.Look{Title: true}}}}
	if subtitle != "" {
		rows = append(rows, []any{wrapped(subtitle)})
	}
	rows = append(rows, []any{table.Styled{Value: book.Action, Look: table.Look{Bold: true, Wrapped: true}}})
	if book.Lead != "" {
		rows = append(rows, []any{wrapped(book.Lead)})
	}
	guide := view.Section{Title: "Sheets"}
	for _, sheet := range book.Sheets {
		guide.Facts = guide.Facts.With(sheet.Name, sheet.About)
	}
	guide.Facts = guide.Facts.With(assumptions, "What the figures rest on, and the command that makes them again.")
	for _, section := range append(slices.Clip(book.Summary), guide) {
		for _, t := range section.Tables {
			rows = append(rows, summaryTable(t)...)
		}
		if len(section.Facts) > 0 {
			rows = slices.Concat(rows, [][]any{nil, summaryHeadings(section.Title)}, factRows(section.Facts))
		}
		for _, note := range section.Remarks {
			rows = append(rows, []any{"Note", wrapped(note.String())})
		}
	}
	return table.Sheet{Name: "Summary", Rows: rows, Widths: summaryWidths}
}

// summaryTable returns an empty row and then a table whose rows have labels, or nothing if it has no rows.
func summaryTable(t view.Table) [][]any {
	if t.Len() == 0 {
		return nil
	}
	var headings []string
	for _, column := range t.Columns {
		headings = append(headings, plain.Capitalised(column.Heading))
	}
	return append([][]any{nil, summaryHeadings(headings...)}, cells(t)...)
}

// summaryHeadings shades a row across the summary. All its headings but the first stand over numbers.
func summaryHeadings(headings ...string) []any {
	row := make([]any, max(len(summaryWidths), len(headings)))
	for c := range row {
		cell := table.Styled{Look: table.Look{Heading: true, Right: c > 0}}
		if c < len(headings) {
			cell.Value = headings[c]
		}
		row[c] = cell
	}
	return row
}

func assumptionSheet(facts view.Facts, origin view.Origin) table.Sheet {
	facts = slices.Clone(facts)
	for _, note := range origin.Notes {
		facts = append(facts, view.Fact{Label: "Data", Text: note})
	}
	facts = facts.With("Made with", "ato "+origin.Version).With("Command", origin.Command)
	for _, source := range origin.Sources {
		facts = facts.With("File", source.Path+", with the SHA-256 "+source.Hash)
	}
	rows := append([][]any{{heading("Topic"), heading("Assumption")}}, factRows(facts)...)
	return table.Sheet{Name: assumptions, Rows: rows, HasHeader: true, Filtered: len(facts), Widths: []float64{22, 110}}
}

func factRows(facts view.Facts) (rows [][]any) {
	for _, fact := range facts {
		rows = append(rows, []any{fact.Label, wrapped(fact.Text)})
	}
	return rows
}

func heading(text string) any { return table.Styled{Value: text, Look: table.Look{Heading: true}} }

func wrapped(text string) any { return table.Styled{Value: text, Look: table.Look{Wrapped: true}} }
