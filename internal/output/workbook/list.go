package workbook

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// list returns a sheet that holds one table, under a header with filters.
func list(sheet view.Sheet, spell func(heading string) string) table.Sheet {
	t := sheet.Table
	var header []any
	for _, column := range t.Columns {
		header = append(header, heading(spell(column.Heading)))
	}
	rows := append([][]any{header}, cells(t)...)
	if t.Len() == 0 && t.Caption != "" {
		rows = append(rows, []any{t.Caption})
	} else if slices.ContainsFunc(t.Columns, func(c view.Field) bool { return c.IsSummed }) {
		// The empty row keeps a spreadsheet from sorting the totals in among the others.
		rows = append(rows, nil, totals(t))
	}
	return table.Sheet{Name: sheet.Name, Rows: rows, HasHeader: true, Filtered: t.Len()}
}

func cells(t view.Table) [][]any {
	rows := make([][]any, t.Len())
	for r := range rows {
		rows[r] = make([]any, len(t.Columns))
		for c := range t.Columns {
			cell := t.Cell(r, c)
			if cell.IsNumber() {
				rows[r][c] = table.Styled{Value: stored(cell.Number), Look: table.Look{NumberFormat: cell.Format.Sheet}}
			} else if cell.Words != "" {
				rows[r][c] = cell.Words
			}
		}
	}
	return rows
}

func totals(t view.Table) []any {
	row := []any{table.Styled{Value: "Total", Look: table.Look{Total: true}}}
	for c := 1; c < len(t.Columns); c++ {
		total, sum := table.Styled{Look: table.Look{Total: true}}, 0.0
		for r := 0; r < t.Len() && t.Columns[c].IsSummed; r++ {
			if cell := t.Cell(r, c); cell.IsNumber() && answer.Number(cell.Number).Known() {
				sum += cell.Number
				total.Value, total.NumberFormat = sum, cell.Format.Sheet
			}
		}
		if total.Value != nil {
			total.Value = stored(sum)
		}
		row = append(row, total)
	}
	return row
}

// stored rounds a number as JSON has it. A whole number, such as a stock, keeps all its digits.
func stored(number float64) float64 {
	if number == math.Trunc(number) && number != 0 {
		return number
	}
	return answer.Number(number).Rounded()
}
