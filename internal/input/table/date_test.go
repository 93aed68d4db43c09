package table

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

var dateSchema = Schema{Columns: []Column{{Name: "date", Required: true}}}

func datesIn(t *Table, column int) ([]calendar.Day, calendar.Unit, *diag.Diagnostic) {
	return DatesOf(t.Len(), func(row int) Cell { return t.Cell(row, column) })
}

func readDates(t *testing.T, data, order string) string {
	t.Helper()
	table, problem := Read("t", []byte(data), dateSchema, Options{Dates: order})
	if problem != nil {
		t.Fatal(problem)
	}
	days, unit, problem := datesIn(table, 0)
	if problem != nil {
		return problem.Sentence()
	}
	return fmt.Sprint(days, " ", unit, table.Warnings)
}

func TestAColumnSettlesItsDates(t *testing.T) {
	for _, c := range []struct{ dates, order, want string }{
		{dates: "03/04/2026 13/04/2026", want: "[2026-04-03 2026-04-13] day"},
		{dates: "03/04/2026 03/13/2026", want: "[2026-03-04 2026-03-13] day"},
		{dates: "03/03/2026 2026-05-06", want: "[2026-03-03 2026-05-06] day"},
		{dates: "03.04.26 28.04.26", want: "[2026-04-03 2026-04-28] day"},
		{dates: "26-04-03 26-04-28", want: "[2026-04-03 2026-04-28] day"},
		{dates: "2026-03 2026-04", want: "[2026-03-01 2026-04-01] month"},
		{
			dates: "03/03/2026 03/04/2026",
			want:  `row 3, column "date": "03/04/2026" is ambiguous: it could be 3 April 2026 or 4 March 2026`,
		},
		{dates: "25/04/26 26/04/26", want: "is ambiguous"},
		{dates: "03/04/2026", order: "mdy", want: "[2026-03-04]"},
		{dates: "03/04/2026 2026-05-06", order: "dmy", want: "[2026-04-03 2026-05-06]"},
		{dates: "13/04/2026", order: "mdy", want: `not a date in the order "mdy"`},
		{dates: "13/04/2026 04/13/2026", want: "another order than the dates above it"},
		{dates: "2026-02-30", want: "is not a date"},
	} {
		wantIn(t, readDates(t, "date\n"+strings.ReplaceAll(c.dates, " ", "\n"), c.order), c.want)
	}
}

func TestDatesThatASpreadsheetSwapped(t *testing.T) {
	swapped := time.Date(2026, 12, 4, 0, 0, 0, 0, time.UTC)
	data := excelizeWorkbook(t, sheets{"Orders": {{"date"}, {swapped}, {"13/04/2026"}}}, nil)
	wantIn(t, readDates(t, data, ""), "probably swapped their days and months")
}
