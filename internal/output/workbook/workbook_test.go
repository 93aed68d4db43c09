package workbook

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/testkit"
)

type part struct {
	name, note   string
	stock, spend float64
}

func partTable(parts ...part) view.Table {
	return view.List[part]{Items: parts}.Table(
		view.Names("part", func(p part) string { return p.name }, nil),
		view.Words("note", func(p part) string { return p.note }).Optional(),
		view.Numbers("stock", view.Whole.Signed(), func(p part) float64 { return p.stock }),
		view.Numbers("spend", view.Cents, func(p part) float64 { return p.spend }).Summed())
}

// written returns a workbook with a table both as its first sheet and as the sheet "Parts".
func written(t *testing.T, table view.Table, summary ...view.Section) *excelize.File {
	t.Helper()
	book := &view.Book{
		Heading: view.Heading{Subject: "Stocks", Action: "Do this."}, Summary: summary,
		Sheets:      []view.Sheet{table.Sheet("First", "For programs."), table.Sheet("Parts", "For people.")},
		Assumptions: view.Facts{{Label: "Demand", Text: "Steady."}},
	}
	origin := view.Origin{Model: "m.ato", Version: "1", Command: "ato solve m.ato", Notes: []string{"Read well."}}
	var file bytes.Buffer
	if err := Write(&file, book, origin); err != nil {
		t.Fatal(err)
	}
	return testkit.Must(excelize.OpenReader(&file, excelize.Options{RawCellValue: true}))
}

func checkRows(t *testing.T, book *excelize.File, sheet string, want [][]string) {
	t.Helper()
	if got := testkit.Must(book.GetRows(sheet)); !reflect.DeepEqual(got, want) {
		t.Errorf("%s holds\n%q, want\n%q", sheet, got, want)
	}
}

func TestItOpensOnTheSummaryWhichFollowsTheSheetForPrograms(t *testing.T) {
	book := written(t, partTable(part{name: "a"}))
	sheets := book.GetSheetList()
	if !slices.Equal(sheets, []string{"First", "Summary", "Parts", "Assumptions"}) || book.GetActiveSheetIndex() != 1 {
		t.Errorf("the sheets are %q, and it opens on number %d", sheets, book.GetActiveSheetIndex())
	}
	if header := testkit.Must(book.GetRows("First"))[0]; header[0] != "part" {
		t.Errorf("programs get the headings %q", header)
	}
	checkRows(t, book, "Assumptions", [][]string{
		{"Topic", "Assumption"}, {"Demand", "Steady."}, {"Data", "Read well."}, {"Made with", "ato 1"},
		{"Command", "ato solve m.ato"},
	})
}

func TestAListHoldsNumbersAndTotalsThoseThatAreKnown(t *testing.T) {
	book := written(t, partTable(
		part{"007", "", 123456789012345, 0.1}, part{"=1+1", "", -2, math.NaN()}, part{"c", "", 0, 0.2}))
	checkRows(t, book, "Parts", [][]string{
		{"Part", "Stock", "Spend"}, {"007", "123456789012345", "0.1"}, {"=1+1", "-2"}, {"c", "0", "0.2"},
		nil, {"Total", "", "0.3"},
	})
	for cell, want := range map[string]string{"B2": "+#,##0;-#,##0;#,##0", "C2": "#,##0.00", "C6": "#,##0.00"} {
		style := testkit.Must(book.GetStyle(testkit.Must(book.GetCellStyle("Parts", cell))))
		if style.CustomNumFmt == nil || *style.CustomNumFmt != want {
			t.Errorf("%s lacks the format %s: %+v", cell, want, style)
		}
	}
	if formula := testkit.Must(book.GetCellFormula("Parts", "A3")); formula != "" {
		t.Errorf("a name became the formula %q", formula)
	}
}

func TestAnEmptyListSaysWhy(t *testing.T) {
	book := written(t, partTable().Captioned("There was no time."))
	checkRows(t, book, "Parts", [][]string{{"Part", "Stock", "Spend"}, {"There was no time."}})
}

func TestTheSummaryShowsItsSectionsAndAGuideToTheSheets(t *testing.T) {
	book := written(t, partTable(), view.Section{
		Title: "In words", Tables: []view.Table{partTable(part{"a", "", 1, 2}), partTable()},
		Facts: view.Facts{{Label: "Spend", Text: "Two."}}, Remarks: view.Notes{{Text: "Cut short.", Remedy: "Wait."}},
	})
	checkRows(t, book, "Summary", [][]string{
		{"Stocks for m.ato"}, {"Do this."},
		nil, {"Part", "Stock", "Spend"}, {"a", "1", "2"},
		nil, {"In words"}, {"Spend", "Two."}, {"Note", "Cut short. Wait."},
		nil, {"Sheets"}, {"First", "For programs."}, {"Parts", "For people."},
		{"Assumptions", "What the figures rest on, and the command that makes them again."},
	})
}

func TestNoCellIsLongerThanExcelAllows(t *testing.T) {
	const limit = excelize.TotalCellChars
	for text, isCut := range map[string]bool{
		strings.Repeat("ä", limit):          false,
		strings.Repeat("a", limit+1):        true,
		strings.Repeat("😀", limit/2+1):      true,
		"\x01" + strings.Repeat("a", 40000): true,
	} {
		book := written(t, partTable(part{name: "a", note: text}), view.Section{Facts: view.Facts{{Text: text}}})
		for sheet, cell := range map[string]string{"Parts": "B2", "Summary": "B5"} {
			got := testkit.Must(book.GetCellValue(sheet, cell))
			kept, isMarked := strings.CutSuffix(got, "…")
			length := len(utf16.Encode([]rune(got)))
			if length > limit || length < limit-1 || isMarked != isCut || !strings.HasPrefix(text, kept) {
				t.Errorf("in %s, %.8q… has %d characters, and the mark of a cut: %v", sheet, text, length, isMarked)
			}
		}
	}
}
