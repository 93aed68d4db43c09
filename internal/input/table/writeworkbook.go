package table

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	// writtenSheet is the name that excelize gives to the one sheet of a new workbook.
	writtenSheet = "Sheet1"
	// textFormat is the built-in number format "Text". It keeps 007 as it is when the cell is edited.
	textFormat = 49

	// A column is as wide as its longest cell and a margin, in characters, within limits that suit a screen.
	// The margin has room for the button of a filter.
	columnMargin   = 4
	minColumnWidth = 10
	maxColumnWidth = 60
	// lineHeight is the height of one line of a cell's text, in points.
	lineHeight = 15
)

// Sheet is a sheet to write. A cell is one of the values that [Write] takes, or a [Styled] one.
type Sheet struct {
	Name string
	Rows [][]any
	// HasHeader freezes the first row, and repeats it on each printed page.
	HasHeader bool
	// Filtered is the number of rows under the header that its filters apply to. With 0 it has no filters.
	Filtered int
	// Widths gives the columns' widths in characters. Without it, each column fits its cells.
	Widths []float64
}

// writeWorkbook writes one sheet, whose first row is the header.
func writeWorkbook(w io.Writer, rows [][]any) error {
	for c, heading := range rows[0] {
		rows[0][c] = Styled{heading, Look{Heading: true}}
	}
	return WriteSheets(w, []Sheet{{Name: writtenSheet, Rows: rows, HasHeader: true}}, 0)
}

// WriteSheets writes a workbook that opens on the sheet of an index.
// The file does not hold the time of writing, so equal sheets give equal bytes.
//
// It does without excelize's StreamWriter, which cuts numbers to 15 digits and replaces control characters.
func WriteSheets(w io.Writer, sheets []Sheet, active int) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	if err := book.SetSheetName(writtenSheet, sheets[0].Name); err != nil {
		return err
	}
	styles := map[cellStyle]int{}
	for _, sheet := range sheets {
		if _, err := book.NewSheet(sheet.Name); err != nil {
			return err
		}
		writer := sheetWriter{Sheet: sheet, book: book, styles: styles}
		if err := writer.write(); err != nil {
			return err
		}
	}
	book.SetActiveSheet(active)
	if err := book.SetDocProps(&excelize.DocProperties{Creator: "ato"}); err != nil {
		return err
	}
	return book.Write(w)
}

// sheetWriter fills one sheet of a workbook.
type sheetWriter struct {
	Sheet
	book *excelize.File
	// styles holds the numbers of the styles that the workbook has so far.
	styles map[cellStyle]int
	// longest holds the length of each column's longest cell.
	longest []int
}

func (s *sheetWriter) write() error {
	for r, row := range s.Rows {
		if len(s.Rows) > excelize.TotalRows || len(row) > excelize.MaxColumns {
			return fmt.Errorf("a sheet holds at most %d rows and %d columns; write a .csv file instead",
				excelize.TotalRows, excelize.MaxColumns)
		}
		for c, cell := range row {
			if err := s.setCell(r, c, cell); err != nil {
				return err
			}
		}
	}
	lastColumn := max(len(s.longest)-1, 0)
	// excelize leaves the sheet's dimension at A1, and some readers, such as openpyxl, would stop there.
	err := s.book.SetSheetDimension(s.Name, "A1:"+cellName(max(len(s.Rows)-1, 0), lastColumn))
	if err == nil && s.Filtered > 0 {
		err = s.book.AutoFilter(s.Name, "A1:"+cellName(s.Filtered, lastColumn), nil)
	}
	return cmp.Or(err, s.setWidths(), s.setView())
}

// cellName returns the name of a cell, such as B3, from its row and column, which count from 0.
func cellName(row, column int) string { return columnLetters(column) + strconv.Itoa(row+1) }

func (s *sheetWriter) setCell(row, column int, cell any) error {
	styled, isStyled := cell.(Styled)
	if !isStyled {
		styled.Value = cell
	}
	text, isText, err := formatCell(styled.Value)
	if err != nil {
		return err
	}
	if column == len(s.longest) {
		s.longest = append(s.longest, 0)
	}
	s.longest[column] = max(s.longest[column], shownLength(text, isText, styled.NumberFormat))

	name := cellName(row, column)
	if isText {
		err = s.setText(name, text)
	} else if text != "" {
		// This stores a number with the very digits that it is given.
		err = s.book.SetCellDefault(s.Name, name, text)
	}
	if err == nil && styled.Wrapped {
		err = s.spread(row, column, text)
	}
	if err != nil || !isText && !isStyled {
		return err
	}
	return s.setStyle(name, cellStyle{styled.Look, isText})
}

// shownLength is about the number of characters that a cell shows.
func shownLength(text string, isText bool, numberFormat string) int {
	if isText || numberFormat == "" {
		return utf8.RuneCountInString(text)
	}
	// There is a separator for each three digits. The rest is room for a sign, decimals and a percent sign.
	const rest = 4
	whole, _, _ := strings.Cut(text, ".")
	return len(whole) + len(whole)/3 + rest
}

// setText stores a text so that it reads back as it is, and never as a number or a formula.
func (s *sheetWriter) setText(cell, text string) error {
	// A workbook needs no guard against formulas. But a text that looks guarded needs one, since reading takes one off.
	if unguard(text) != text {
		text = Guard(text)
	}
	text = withinCell(text)
	escaped := escapeCell(text)
	if escaped != text {
		// SetCellStr would escape the escapes. SetCellDefault leaves them alone.
		return s.book.SetCellDefault(s.Name, cell, escaped)
	}
	return s.book.SetCellStr(s.Name, cell, escaped)
}

// withinCell cuts a text that Excel would take for a damaged file, and marks the cut. Excel counts UTF-16 units.
func withinCell(text string) string {
	units, cutAt := 0, 0
	for at, r := range text {
		if units < excelize.TotalCellChars {
			cutAt = at
		}
		units += utf16.RuneLen(r)
		if units > excelize.TotalCellChars {
			return text[:cutAt] + "…"
		}
	}
	return text
}

// likeEscape matches the start of a text that would be read as an escape. Its last underscore may come from another.
var likeEscape = regexp.MustCompile(`^_x[[:xdigit:]]{4}[_\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]`)

// escapeCell writes as _xHHHH_ the characters that XML cannot hold, and an underscore that would seem to start one.
func escapeCell(text string) string {
	var escaped strings.Builder
	for at, r := range text {
		notInXML := r < ' ' && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff
		if notInXML || r == '_' && likeEscape.MatchString(text[at:]) {
			fmt.Fprintf(&escaped, "_x%04X_", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// spread merges a cell with the rest of its row, and makes the row high enough for its text. A spreadsheet does not do
// that by itself for merged cells.
func (s *sheetWriter) spread(row, column int, text string) error {
	room := 0.0
	for _, width := range s.Widths[column:] {
		room += width
	}
	lines := max(math.Ceil(float64(utf8.RuneCountInString(text))/room), 1)
	err := s.book.SetRowHeight(s.Name, row+1, min(lines*lineHeight, excelize.MaxRowHeight))
	if err != nil || column == len(s.Widths)-1 {
		return err
	}
	return s.book.MergeCell(s.Name, cellName(row, column), cellName(row, len(s.Widths)-1))
}

func (s *sheetWriter) setWidths() error {
	widths := s.Widths
	if widths == nil {
		for _, length := range s.longest {
			widths = append(widths, float64(min(max(length+columnMargin, minColumnWidth), maxColumnWidth)))
		}
	}
	for c, width := range widths {
		column := columnLetters(c)
		if err := s.book.SetColWidth(s.Name, column, column, width); err != nil {
			return err
		}
	}
	return nil
}

// setView freezes the header, and makes the sheet print one page wide.
func (s *sheetWriter) setView() error {
	layout := &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}
	err := cmp.Or(
		s.book.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		s.book.SetPageLayout(s.Name, layout))
	if err != nil {
		return err
	}
	if !s.HasHeader {
		return s.book.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)})
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}
	repeated := &excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + s.Name + "'!$1:$1", Scope: s.Name}
	return cmp.Or(s.book.SetPanes(s.Name, frozen), s.book.SetDefinedName(repeated))
}
