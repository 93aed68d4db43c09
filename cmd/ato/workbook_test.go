package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit"
)

func TestAWorkbookHoldsTheAnswer(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "browser"))); err != nil {
		t.Fatal(err)
	}
	printed := succeed(t, atoIn(folder, "solve", "plant.ato", "--stock", "today.csv", "-o", "plan.xlsx", "--json", "-q",
		"--replications", "2", "--scenarios", "100", "--evaluation", "1000"))
	var plan answer.Solve
	if err := json.Unmarshal([]byte(printed), &plan); err != nil {
		t.Fatal(err)
	}
	book := testkit.Must(excelize.OpenFile(filepath.Join(folder, "plan.xlsx"), excelize.Options{RawCellValue: true}))
	sheets := book.GetSheetList()
	want := []string{"Stock", "Summary", "Components", "Products", "Causes", "Record", "Assumptions"}
	if !slices.Equal(sheets, want) {
		t.Fatalf("the sheets are %q", sheets)
	}
	if sheets[book.GetActiveSheetIndex()] != "Summary" {
		t.Errorf("it opens on %q", sheets[book.GetActiveSheetIndex()])
	}
	header := testkit.Must(book.GetRows("Stock"))[0]
	if !slices.Equal(header[:5], []string{"component", "base_stock", "pipeline", "safety_stock", "spend"}) {
		t.Errorf("the first sheet's columns are %q", header)
	}
	for _, sheet := range slices.Delete(sheets, 1, 2) {
		if !testkit.Must(book.GetPanes(sheet)).Freeze {
			t.Errorf("the headings of %q scroll away", sheet)
		}
	}

	for _, c := range []struct {
		sheet, row, column string
		want               answer.Number
	}{
		{"Stock", "PN-1000", "base_stock", answer.Number(plan.BaseStock["PN-1000"])},
		{"Stock", "PN-1000", "reorder_point", answer.Number(plan.BaseStock["PN-1000"] - 1)},
		{"Summary", "Spend (EUR)", "Plan", plan.Spend},
		{"Summary", "Service level", "Today", plan.Today.ServiceLevel},
		{"Components", "Total", "Spend (EUR)", plan.Spend},
		{"Components", "Total", "Change in spend (EUR)", plan.AgainstToday.Spend},
		{"Components", "Total", "Share of spend", 1},
		{"Products", "pump_50", "Fill rate", plan.FillRate["pump_50"]},
		{"Products", "Total", "Units ordered a week", 24},
	} {
		cell := cellAt(t, book, c.sheet, c.row, c.column)
		got, err := strconv.ParseFloat(cell, 64)
		if err != nil || !testkit.Close(got, float64(c.want)) {
			t.Errorf("%+v: got %q", c, cell)
		}
	}
	if cellAt(t, book, "Products", "pump_50", "Description") != "Circulating pump DN 50" {
		t.Error("a product lacks its description")
	}
}

// cellAt finds a cell by the first cell of its row, and by the last heading of that name above it.
func cellAt(t *testing.T, book *excelize.File, sheet, rowName, heading string) string {
	t.Helper()
	column := -1
	for _, row := range testkit.Must(book.GetRows(sheet)) {
		if slices.Contains(row, heading) {
			column = slices.Index(row, heading)
		} else if column >= 0 && column < len(row) && row[0] == rowName {
			return row[column]
		}
	}
	t.Fatalf("the sheet %q has no %q of %q", sheet, heading, rowName)
	return ""
}
