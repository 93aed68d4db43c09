package table

import (
	"archive/zip"
	"math"
	"testing"
)

// readEverything reads each cell in every way, and renders each error.
func readEverything(t *testing.T, data []byte) {
	schema := Schema{
		Columns: []Column{{Name: "component"}, {Name: "cost", Numeric: true, Money: true}},
		Named:   []string{"a"},
	}
	table, problem := Read("t", data, schema, Options{})
	if problem != nil {
		_ = problem.Error()
		return
	}
	_, _ = table.Find([]string{"a", "A"})
	for column := range min(len(table.Header), 20) {
		_, _, _ = datesIn(table, column)
		for row := range min(table.Len(), 20) {
			cell := table.Cell(row, column)
			number, problem := cell.Number()
			if math.IsNaN(number) || math.IsInf(number, 0) {
				t.Errorf("%q was read as %v", cell.Text(), number)
			}
			if problem != nil {
				_ = problem.Error()
			}
			_, _ = cell.Numbers()
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range savedParts() {
		f.Add([]byte(data))
	}
	f.Add([]byte("a\tcost\n03/04/26 10:00\t[1,5; 2]\n4-Mar-2026\t(3)\n2026-W10\t45000\n"))
	f.Add([]byte(packed(f, zip.Store, oddSheet, oddStrings, oddStyles)))
	f.Fuzz(readEverything)
}

// FuzzWorkbook changes the XML itself, since a changed archive seldom passes its checksums.
func FuzzWorkbook(f *testing.F) {
	f.Add(oddSheet, oddStrings, oddStyles)
	f.Add(`<sheetData><row><c s="0"><v>45000</v></c></row><row><c r="B2" t="b"><v>1</v></c></row></sheetData>`+
		`<mergeCell ref="A1:A9"/>`, "", `<cellXfs><xf numFmtId="14"/>`)
	f.Fuzz(func(t *testing.T, sheet, shared, styles string) {
		readEverything(t, []byte(packed(t, zip.Store, sheet, shared, styles)))
	})
}
