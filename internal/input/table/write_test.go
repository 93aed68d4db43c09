package table

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"math"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/xuri/excelize/v2"
)

func written(t testing.TB, name string, header []string, rows ...[]any) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, name, header, rows); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestWriteDelimited(t *testing.T) {
	rows := [][]any{{"=1+1", int64(-3)}, {`a,"b"`, 0.25}, {"007", nil}, {"x", math.NaN()}}
	for name, want := range map[string]string{
		"t.csv": "name,'@n\n'=1+1,-3\n\"a,\"\"b\"\"\",0.25\n007,\nx,\n",
		"t.TSV": "name\t'@n\n'=1+1\t-3\n\"a,\"\"b\"\"\"\t0.25\n007\t\nx\t\n",
	} {
		got := written(t, name, []string{"name", "@n"}, rows...)
		if string(got) != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestAWorkbookKeepsTextAsTextAndEveryDigit(t *testing.T) {
	data := written(t, "t.xlsx", []string{"name", "n"},
		[]any{"=1+1", int64(-3)},
		[]any{"<a> & \"b\"\x01", 0.30000000000000004},
		[]any{"007", nil},
		[]any{"_x0041_ Gehäuse", int64(1234567890123456789)},
		[]any{" a\r\nb ", math.Inf(1)})
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	got, err := book.GetRows("Sheet1", excelize.Options{RawCellValue: true})
	must(t, err)
	want := [][]string{
		{"name", "n"},
		{"=1+1", "-3"},
		{"<a> & \"b\"\x01", "0.30000000000000004"},
		{"007"},
		{"_x0041_ Gehäuse", "1234567890123456789"},
		{" a\r\nb "},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	dimension, err := book.GetSheetDimension("Sheet1")
	if err != nil || dimension != "A1:B6" {
		t.Errorf("the sheet says that it spans %s (%v)", dimension, err)
	}
	for cell, wantText := range map[string]bool{"A1": true, "A2": true, "A3": true, "A4": true, "B2": false} {
		formula, formulaErr := book.GetCellFormula("Sheet1", cell)
		cellType, typeErr := book.GetCellType("Sheet1", cell)
		styleID, idErr := book.GetCellStyle("Sheet1", cell)
		style, styleErr := book.GetStyle(styleID)
		must(t, formulaErr, typeErr, idErr, styleErr)
		isText := cellType == excelize.CellTypeSharedString || cellType == excelize.CellTypeInlineString
		if formula != "" || isText != wantText || (style.NumFmt == textFormat) != wantText {
			t.Errorf("%s has the formula %q, the type %v and the format %d", cell, formula, cellType, style.NumFmt)
		}
	}
}

// Not every reader undoes an escape, so a text gets one only where it must.
func TestOnlyWhatLooksLikeAnEscapeIsEscaped(t *testing.T) {
	for text, want := range map[string]string{
		"frame_xl":   "frame_xl",
		"a_x1200mm":  "a_x1200mm",
		"a_x004f_":   "a_x005F_x004f_",
		"_x0041\x01": "_x005F_x0041_x0001_",
	} {
		if got := escapeCell(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	for want, err := range map[string]error{
		`not as ".ods"`: Write(&bytes.Buffer{}, "t.ods", []string{"a"}, nil),
		"type bool":     Write(&bytes.Buffer{}, "t.csv", []string{"a"}, [][]any{{true}}),
		"16384 columns": Write(&bytes.Buffer{}, "t.xlsx", make([]string, excelize.MaxColumns+1), nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEqualTablesGiveEqualWorkbooksAtAnyTime(t *testing.T) {
	write := func() []byte {
		return written(t, "t.xlsx", []string{"name", "n"}, []any{"b", 0.5}, []any{"a", int64(2)}, []any{"b", nil})
	}
	today := write()
	// The clock of package synctest starts in the year 2000.
	synctest.Test(t, func(t *testing.T) {
		for range 10 {
			if !bytes.Equal(write(), today) {
				t.Fatal("the bytes differ")
			}
		}
	})
}

// Each value has a sheet to itself, so that it alone decides whether the sheet is streamed.
func TestAStreamChangesNoValue(t *testing.T) {
	values := []any{
		0.30000000000000004, 0.123456789012345, 1234567890123456.0, 1e22, 1e-9, math.Copysign(0, -1),
		int64(1234567890123456789), "007", " a\n\tb ", `<a> & "b"`, "a\x01", "a\rb", "_x0041_", "=1+1",
	}
	var sheets []Sheet
	for k, value := range values {
		sheets = append(sheets, Sheet{Name: columnLetters(k), Rows: [][]any{{value}}})
	}
	var file, again bytes.Buffer
	must(t, WriteSheets(&file, sheets, 0), WriteSheets(&again, sheets, 0))
	if !bytes.Equal(file.Bytes(), again.Bytes()) {
		t.Error("equal sheets gave other bytes")
	}
	book, err := excelize.OpenReader(&file)
	must(t, err)
	for k, value := range values {
		want, _, _ := formatCell(value)
		got, err := book.GetCellValue(sheets[k].Name, "A1", excelize.Options{RawCellValue: true})
		if err != nil || got != want {
			t.Errorf("%q was stored as %q (%v)", want, got, err)
		}
	}
}

func TestColumnsAreListedFromTheLeft(t *testing.T) {
	data := written(t, "t.xlsx", []string{"a", "a longer heading", "the longest of the headings"})
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	sheet, err := fs.ReadFile(parts, "xl/worksheets/sheet1.xml")
	if err != nil || !regexp.MustCompile(`<col [^>]*min="1".*min="2".*min="3"`).Match(sheet) {
		t.Errorf("got %s (%v)", sheet, err)
	}
}
