package stockfile

// This file reads and writes a dated plan, which has base stocks for each of its periods.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// Plan is a dated plan, as a file holds it.
type Plan struct {
	// Starts names the periods, in the order of time, and Stocks holds their base stocks.
	Starts []answer.Start
	Stocks [][]int64
}

// PlanTable returns a plan with a row for each component and period. Programs rely on its first three columns.
func PlanTable(system *model.System, a *answer.Plan) (header []string, rows [][]any) {
	stocked := system.Stocked()
	header, cellsOf := componentColumns(stocked)
	for _, item := range stocked {
		for k, period := range a.Periods {
			row := []any{item.Name, period.Start.Cell(), period.BaseStock[item.Name]}
			rows = append(rows, append(row, cellsOf(a.ComponentIn(item.Name, k))...))
		}
	}
	return append([]string{"component", "start", "base_stock"}, header...), rows
}

// startColumn returns the column that dates the rows of a plan, or -1. A table of fixed stocks may have one of that
// name too, but not between the same two others, nor more than one row for a part.
func startColumn(t *table.Table) int {
	column := slices.IndexFunc(t.Header, func(heading string) bool { return table.Fold(heading) == "start" })
	if column < 0 || t.Len() == 0 {
		return -1
	}
	isPlan := t.Column("component") == 0 && column == 1 && t.Column("base_stock") == 2
	for row := 1; row < t.Len() && !isPlan; row++ {
		isPlan = t.Get(row, "component").Text() == t.Get(0, "component").Text()
	}
	if !isPlan {
		return -1
	}
	return column
}

// startIn reads the date or the number of a period.
func startIn(cell table.Cell) (answer.Start, *diag.Diagnostic) {
	// A spreadsheet that has lost a date's format shows a larger number than this.
	const mostPeriods = 30_000
	if number, err := strconv.Atoi(cell.Text()); err == nil && number < mostPeriods {
		return answer.Start(strconv.Itoa(number)), nil
	}
	day, _, problem := cell.Date()
	return answer.Start(day.String()), problem
}

// byPeriod fits the entries of each period to a system. The file that it returns is that of the first.
func byPeriod(path string, entries []entry, system *model.System, allowsNew bool) (*File, error) {
	periods := map[answer.Start][]entry{}
	for _, e := range entries {
		periods[e.start] = append(periods[e.start], e)
	}
	plan := &Plan{Starts: slices.SortedFunc(maps.Keys(periods), func(a, b answer.Start) int {
		// Numbers have no zeros in front, and dates all have the same length.
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})}
	var first *File
	for _, start := range plan.Starts {
		file, err := byComponent(path, periods[start], system, allowsNew)
		if problem, isPlaced := errors.AsType[*diag.Diagnostic](err); isPlaced && first != nil {
			problem.Message += " in the period of " + string(start)
		}
		if err != nil {
			return nil, err
		}
		first, plan.Stocks = cmp.Or(first, file), append(plan.Stocks, file.Stock)
	}
	first.Plan = plan
	return first, nil
}

// IsDated reports whether the periods have dates, and not numbers.
func (p *Plan) IsDated() bool { return strings.Contains(string(p.Starts[0])[1:], "-") }

// PeriodOfDay returns the period that holds a day. The model's period may be empty.
func (p *Plan) PeriodOfDay(day calendar.Day, period string) (int, error) {
	days := make([]calendar.Day, len(p.Starts))
	for k, start := range p.Starts {
		days[k], _, _ = calendar.ParseUnambiguous(string(start))
	}
	unit := calendar.Days
	switch last := len(days) - 1; {
	case period != "":
		unit = calendar.UnitNamed(period)
	case days[0].OfMonth() == 1 && days[last].OfMonth() == 1:
		unit = calendar.Months
	case int(days[last]-days[0]) == 7*last:
		unit = calendar.Weeks
	}
	at := slices.IndexFunc(days, func(start calendar.Day) bool { return unit.Index(start) == unit.Index(day) })
	if at < 0 {
		return 0, p.outside(day.String(), (unit.Start(unit.Index(days[len(days)-1])+1) - 1).String())
	}
	return at, nil
}

// PeriodOfNumber returns the period that has a number.
func (p *Plan) PeriodOfNumber(number int) (int, error) {
	at := slices.Index(p.Starts, answer.Start(strconv.Itoa(number)))
	if at < 0 {
		return 0, p.outside(strconv.Itoa(number), string(p.Starts[len(p.Starts)-1]))
	}
	return at, nil
}

func (p *Plan) outside(today, end string) error {
	return fmt.Errorf("--today %s is outside the plan, which runs from %s to %s; make a new one with ato plan",
		today, p.Starts[0], end)
}
