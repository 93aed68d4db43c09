package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// sheets holds the rows of each sheet, from A1 on.
type sheets map[string][][]any

// excelizeWorkbook returns a workbook with an empty Sheet1 and the given sheets. Edit, if set, may change it first.
func excelizeWorkbook(t testing.TB, content sheets, edit func(*excelize.File)) string {
	t.Helper()
	book := excelize.NewFile()
	for name, rows := range content {
		_, err := book.NewSheet(name)
		must(t, err)
		for r, row := range rows {
			cell, _ := excelize.CoordinatesToCellName(1, r+1)
			must(t, book.SetSheetRow(name, cell, &row))
		}
	}
	if edit != nil {
		edit(book)
	}
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.String()
}

func setFormat(t testing.TB, book *excelize.File, cell, code string) {
	t.Helper()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err, book.SetCellStyle("Parts", cell, cell, style))
}

// packed is a workbook of one sheet, from the XML of its parts.
func packed(t testing.TB, method uint16, sheet, shared, styles string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"_rels/.rels":     `<Relationship Type="x/officeDocument" Target="xl/workbook.xml"/>`,
		"xl/workbook.xml": `<workbook><sheets><sheet name="Sheet1" r:id="rId1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
			<Relationship Type="x/styles" Target="styles.xml"/>
			<Relationship Target='/xl/Strings.xml' Type='x/sharedStrings'/>`,
		"xl/worksheets/sheet1.xml": sheet,
		"xl/Strings.xml":           shared,
		"xl/styles.xml":            styles,
	} {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		must(t, err)
		_, err = io.WriteString(file, content)
		must(t, err)
	}
	must(t, archive.Close())
	return data.String()
}

// These parts spell cleanParts in unusual ways that the standard allows.
const (
	oddSheet = `<?xml version="1.0"?><x:worksheet xmlns:x="x"><x:sheetData><!-- <row> -->
	<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c/><x:c t = 'inlineStr'><x:is><x:t>cost</x:t></x:is></x:c></x:row>
	<x:row r="2"/>
	<x:row r="5"><x:c r="A5" t="s"><x:v>1</x:v></x:c>
		<x:c r="C5" note="a>b"><x:f>1&gt;2</x:f><x:v>1200.4999999999998</x:v></x:c></x:row>
	<x:row><x:c s="1"><x:v>7.0</x:v></x:c><x:c r="C6" t="str"><x:f/><x:v>3</x:v></x:c></x:row>
	<x:row><x:c t="inlineStr"><x:is><x:t>1<![CDATA[E]]><!-- 4 -->&#53;</x:t></x:is></x:c>
		<x:c r="C7"><x:v>2.5E-1</x:v></x:c></x:row>
	</x:sheetData><x:mergeCells><x:mergeCell ref="B1:B2"/></x:mergeCells></x:worksheet>`
	oddStrings = `<sst><si><t>component</t></si>
	<si><r><rPr><b/></rPr><t>Geh</t></r><r><t>_x00E4_use</t></r><rPh><t>x</t></rPh></si><si/></sst>`
	oddStyles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
	<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
	<cellXfs><xf numFmtId="0"><alignment/></xf><xf numFmtId="164"/></cellXfs>
	<dxfs><dxf><numFmt numFmtId="164" formatCode="yy"/></dxf></dxfs></styleSheet>`
)

func TestSpellingsOfASheet(t *testing.T) {
	inUTF16, err := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(oddSheet)
	must(t, err)
	for way, sheet := range map[string]string{"UTF-8": oddSheet, "marked": "\ufeff" + oddSheet, "UTF-16": inUTF16} {
		if got := readParts(packed(t, zip.Deflate, sheet, oddStrings, oddStyles), Options{}); got != cleanParts {
			t.Errorf("%s: got %s", way, got)
		}
	}
	twoLines := strings.Replace(oddStrings, "Geh", "Ge\r\nh", 1)
	wantIn(t, readParts(packed(t, zip.Store, oddSheet, twoLines, oddStyles), Options{}), "Ge\nhäuse=")
}

// LibreOffice Calc saved this one. It has formulas, a merged title, and formats for money, dates and part numbers.
func TestAWorkbookFromASpreadsheetProgram(t *testing.T) {
	data, err := os.ReadFile("testdata/libreoffice.xlsx")
	must(t, err)
	if got := readParts(string(data), Options{}); got != cleanParts {
		t.Fatalf("got %s", got)
	}
	table, _ := Read("t", data, partsSchema, Options{Sheet: "Teile & Preise"})
	days, _, problem := datesIn(table, 2)
	if fmt.Sprint(days) != "[2026-03-04 2026-03-05 2026-03-06]" {
		t.Errorf("got %v, %v", days, problem)
	}
}

func TestCellsOfAWorkbook(t *testing.T) {
	// Each case is the part in B5 and C5, below a first part "a".
	for _, c := range []struct {
		name, cost             any
		nameFormat, costFormat string
		mergesNames, from1904  bool
		want                   string
	}{
		{name: "1E5", cost: "1.200,5", want: "a=1.125 1E5=1200.5"},
		{name: 12345678901, cost: 0.30000000000000004, want: "12345678901=0.3"},
		{name: 42, nameFormat: "00000", cost: 2, want: "00042=2"},
		{name: "b", cost: 3, costFormat: `[Red][$-407]"day "\d_y#,##0 USD`, want: "b=3"},
		{mergesNames: true, cost: 4, want: "a=1.125 a=4"},
		{name: "b", cost: time.Date(2026, 5, 1, 23, 0, 0, 0, time.UTC), want: "holds the date 2026-05-01"},
		{name: "b", cost: 45000, costFormat: `[$-409]d\-mmm`, want: "holds the date 2023-03-15"},
		{name: "b", cost: 45000, costFormat: "yy", from1904: true, want: "holds the date 2027-03-16"},
		{name: "b", cost: true, want: `"TRUE" is not a number`},
		{name: "b", want: `sheet "Parts", row 5, column`},
	} {
		rows := [][]any{{"A title"}, {}, {nil, "Part No.", "Cost"}, {nil, "a", 1.125}, {nil, c.name, c.cost}}
		data := excelizeWorkbook(t, sheets{"Parts": rows}, func(book *excelize.File) {
			if c.nameFormat != "" {
				setFormat(t, book, "B5", c.nameFormat)
			}
			if c.costFormat != "" {
				setFormat(t, book, "C5", c.costFormat)
			}
			if c.mergesNames {
				must(t, book.MergeCell("Parts", "B4", "B5"))
			}
			must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}))
		})
		wantIn(t, readParts(data, Options{Decimal: ","}), c.want)
	}
}

func TestAFormulaWithoutItsResult(t *testing.T) {
	sheet := strings.Replace(oddSheet, "1200.4999999999998", "", 1)
	wantIn(t, readParts(packed(t, zip.Store, sheet, oddStrings, ""), Options{}), "formula has no saved result")
}

func TestChoiceOfSheet(t *testing.T) {
	parts := func(name string) [][]any { return [][]any{{"component", "cost"}, {name, 1}} }
	bom := [][]any{{"parent", "component"}, {"p", "c"}}
	for _, c := range []struct {
		book         sheets
		stated, want string
	}{
		{book: sheets{"BOM": bom, "Prices": parts("a")}, want: "a=1"},
		{book: sheets{"Old": parts("a"), "PARTS": parts("b")}, want: "b=1"},
		{book: sheets{"Hidden": parts("a"), "New": parts("b")}, want: "b=1"},
		{book: sheets{"Hidden": parts("a"), "New": parts("b")}, stated: "hidden", want: "a=1"},
		{book: sheets{"2025": parts("a"), "2026": parts("b")}, want: "could each be the parts table; name one"},
		{book: sheets{"2025": parts("a"), "2026": parts("b")}, stated: "2026", want: "b=1"},
		{book: sheets{"New": parts("a")}, stated: "Old", want: `no sheet "Old"; the sheets are "Sheet1" and "New"`},
		{book: sheets{"New": parts("a")}, stated: "Sheet1", want: `sheet "Sheet1" is empty`},
		{book: sheets{"BOM": bom}, want: `sheet "BOM", row 1: there is no column "cost"`},
		{book: sheets{"Empty": nil}, want: `no sheet has the columns "component" and "cost"`},
	} {
		hide := func(book *excelize.File) { must(t, book.SetSheetVisible("Hidden", false)) }
		wantIn(t, readParts(excelizeWorkbook(t, c.book, hide), Options{Sheet: c.stated}), c.want)
	}
}

// declaring is an archive with one small part that claims a size.
func declaring(t *testing.T, name string, size uint64) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	file, err := archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size, CompressedSize64: 9})
	must(t, err)
	_, err = io.WriteString(file, "<a>12</a>")
	must(t, err, archive.Close())
	return data.String()
}

func TestWorkbooksThatAreRefused(t *testing.T) {
	good := packed(t, zip.Store, oddSheet, oddStrings, "")
	rows := func(cells string, count int) string {
		return "<worksheet><sheetData>" + strings.Repeat("<row>"+cells+"</row>", count) + "</sheetData></worksheet>"
	}
	farCells := rows(`<c r="XFD1" t="str"><v> </v></c>`, 2000)
	references := rows(strings.Repeat(`<c t="s"><v>0</v></c>`, 300), 1)
	longString := "<si><t>" + strings.Repeat("a", 1<<20) + "</t></si>"
	for name, c := range map[string]struct{ data, want string }{
		"half an archive":   {data: good[:len(good)/2], want: "damaged, or was cut short"},
		"a wrong checksum":  {data: strings.Replace(good, "2.5E-1", "9.5E-1", 1), want: "damaged"},
		"half a sheet":      {data: packed(t, zip.Store, oddSheet[:400], oddStrings, ""), want: "damaged"},
		"no shared strings": {data: packed(t, zip.Store, oddSheet, "", ""), want: "damaged"},
		"xls":               {data: compoundSignature + "an old workbook", want: "save it as .xlsx"},
		"ods":               {data: declaring(t, "content.xml", 9), want: "save it as .xlsx"},
		"too large":         {data: declaring(t, "a", MaxBytes+1), want: "unpacks to more than the limit of 256 MB"},
		"a false size":      {data: declaring(t, "_rels/.rels", 3), want: "damaged"},
		"too many cells":    {data: packed(t, zip.Store, farCells, "", ""), want: "limit of 30000000 cells"},
		"too much text":     {data: packed(t, zip.Store, references, longString, ""), want: "256 MB of text"},
	} {
		t.Run(name, func(t *testing.T) { wantIn(t, readParts(c.data, Options{}), c.want) })
	}
}
