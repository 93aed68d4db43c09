package table

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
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
func WriteSheets(w io.Writer, sheets []Sheet, active int) error {
	book := excelize.NewFile().SetZipWriter(newArchive)
	defer func() { _ = book.Close() }()
	if err := book.SetSheetName(writtenSheet, sheets[0].Name); err != nil {
		return err
	}
	for _, sheet := range sheets {
		if _, err := book.NewSheet(sheet.Name); err != nil {
			return err
		}
	}
	book.SetActiveSheet(active)
	styles := map[cellStyle]int{}
	for _, sheet := range sheets {
		writer := sheetWriter{Sheet: sheet, book: book, styles: styles}
		if err := writer.write(); err != nil {
			return err
		}
	}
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
	// needsCare says that some cell would not survive excelize's StreamWriter.
	needsCare bool
}

// write streams the cells if it can, which is several times as fast as setting each. A stream takes the rest of the
// sheet as it finds it, so the cells come last.
func (s *sheetWriter) write() error {
	cells, err := s.prepareCells()
	if err != nil {
		return err
	}
	lastColumn := max(len(s.longest)-1, 0)
	// excelize leaves the sheet's dimension at A1, and some readers, such as openpyxl, would stop there.
	err = s.book.SetSheetDimension(s.Name, "A1:"+cellName(max(len(s.Rows)-1, 0), lastColumn))
	if err == nil && s.Filtered > 0 {
		err = s.book.AutoFilter(s.Name, "A1:"+cellName(s.Filtered, lastColumn), nil)
	}
	if err := cmp.Or(err, s.setWidths(), s.setView()); err != nil {
		return err
	}
	if s.needsCare {
		return s.setCells(cells)
	}
	return s.streamCells(cells)
}

// cellName returns the name of a cell, such as B3, from its row and column, which count from 0.
func cellName(row, column int) string { return columnLetters(column) + strconv.Itoa(row+1) }

// prepareCells returns the rows as they are to be stored. Each cell is an [excelize.Cell].
func (s *sheetWriter) prepareCells() (cells [][]any, err error) {
	cells = make([][]any, len(s.Rows))
	for r, row := range s.Rows {
		if len(s.Rows) > excelize.TotalRows || len(row) > excelize.MaxColumns {
			return nil, fmt.Errorf("a sheet holds at most %d rows and %d columns; write a .csv file instead",
				excelize.TotalRows, excelize.MaxColumns)
		}
		cells[r] = make([]any, len(row))
		for c, cell := range row {
			if cells[r][c], err = s.prepareCell(r, c, cell); err != nil {
				return nil, err
			}
		}
	}
	return cells, nil
}

// prepareCell returns nil for a cell that has neither a value nor a style.
func (s *sheetWriter) prepareCell(row, column int, cell any) (any, error) {
	styled, isStyled := cell.(Styled)
	if !isStyled {
		styled.Value = cell
	}
	text, isText, err := formatCell(styled.Value)
	if err != nil {
		return nil, err
	}
	if column == len(s.longest) {
		s.longest = append(s.longest, 0)
	}
	s.longest[column] = max(s.longest[column], shownLength(text, isText, styled.NumberFormat))

	var prepared excelize.Cell
	switch {
	case isText:
		stored := storedText(text)
		prepared.Value, s.needsCare = stored, s.needsCare || escapeCell(stored) != stored
	case text != "":
		prepared.Value, s.needsCare = styled.Value, s.needsCare || !isStreamable(text, styled.Value)
	case !isStyled:
		return nil, nil
	}
	if isText || isStyled {
		prepared.StyleID, err = s.styleID(cellStyle{styled.Look, isText})
	}
	if err == nil && styled.Wrapped {
		// A stream knows nothing of the heights and the merged cells that the sheet has.
		s.needsCare, err = true, s.spread(row, column, text)
	}
	return prepared, err
}

// isStreamable reports whether a stream would store a number as its text has it. A stream cuts a float to 15 digits,
// and keeps the sign of a negative zero.
func isStreamable(text string, number any) bool {
	const mostDigits = 15
	float, isFloat := number.(float64)
	digits := strings.TrimLeft(text, "-0.")
	return !isFloat || len(digits)-strings.Count(digits, ".") <= mostDigits && (float != 0 || !math.Signbit(float))
}

func (s *sheetWriter) streamCells(cells [][]any) error {
	stream, err := s.book.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	for r, row := range cells {
		if err := stream.SetRow(cellName(r, 0), row); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (s *sheetWriter) setCells(cells [][]any) error {
	for r, row := range cells {
		for c, cell := range row {
			if cell == nil {
				continue
			}
			name, prepared := cellName(r, c), cell.(excelize.Cell)
			err := cmp.Or(s.setValue(name, prepared.Value), s.book.SetCellStyle(s.Name, name, name, prepared.StyleID))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// setValue stores a value so that it reads back as it is, and a text never as a number or a formula.
func (s *sheetWriter) setValue(cell string, value any) error {
	text, isText, err := formatCell(value)
	if err != nil || value == nil {
		return err
	}
	// SetCellDefault keeps every digit of a number, and leaves alone the escapes that SetCellStr would escape again.
	if escaped := escapeCell(text); !isText || escaped != text {
		return s.book.SetCellDefault(s.Name, cell, escaped)
	}
	return s.book.SetCellStr(s.Name, cell, text)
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

// storedText returns a text as its cell holds it, but for escapes.
func storedText(text string) string {
	// A workbook needs no guard against formulas. But a text that looks guarded needs one, since reading takes one off.
	if unguard(text) != text {
		text = Guard(text)
	}
	return withinCell(text)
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
	// excelize lists the latest column first, and a stream does not sort them as a spreadsheet expects.
	for c, width := range slices.Backward(widths) {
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
