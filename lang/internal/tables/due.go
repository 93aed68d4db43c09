package tables

// This file reads the fields that the rows of the backlog and of purchase orders share: due and reference.

import (
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
)

// OpenLines is what some tables of open orders give besides their totals.
type OpenLines struct {
	Files       []string
	Lines       []model.OpenLine
	HasDueDates bool
}

// openSchema describes the backlog or the position. No heading gives it dates unless they are asked for, since a model
// that has always been used without a date for today must not need one now.
func openSchema(keyword string, dated bool) table.Schema {
	wanted := schema.Table(keyword)
	if dated {
		wanted.Columns = append(slices.Clip(wanted.Columns),
			table.Column{Name: "due", Exact: true}, table.Column{Name: "reference", Exact: true})
	}
	return wanted
}

// add appends the lines of a table, which have only their index and units so far. Each comes from one of some rows.
func (o *OpenLines) add(in *input, lines []model.OpenLine, rows []int, dated bool) {
	name := filepath.Base(in.File) + ":"
	var withDates, without []int
	for k, index := range rows {
		reference := in.Get(index, "reference")
		in.report(nameFault(reference))
		if lines[k].Reference = reference.Text(); reference.Empty() {
			lines[k].Reference = name + strconv.Itoa(reference.Row())
		}
		if in.Get(index, "due").Empty() {
			without = append(without, k)
		} else {
			withDates = append(withDates, k)
		}
	}
	if !in.gives("due") {
		in.offerDueDates(rows, dated)
	} else {
		o.HasDueDates = true
		days := in.dueDays(rows, withDates)
		for k, day := range days {
			lines[withDates[k]].Due, lines[withDates[k]].Dated = int(day), true
		}
		if len(without) > 0 {
			in.report(in.Get(rows[without[0]], "due").Warningf("the due date is missing, so ato assumes one%s",
				inAll(len(without))).Hintf("fill it in"))
		}
	}
	o.Lines = append(o.Lines, lines...)
}

// dueDays reads the due dates of some of the rows. The table's other rows may settle the order of day and month.
func (in *input) dueDays(rows, places []int) []calendar.Day {
	var cells []table.Cell
	for _, k := range places {
		cells = append(cells, in.Get(rows[k], "due"))
	}
	cellAt := func(k int) table.Cell { return cells[k] }
	days, _, problem := table.DatesOf(len(cells), cellAt)
	if problem == nil {
		return days
	}
	for index := range in.Len() {
		if _, isDate := in.Get(index, "due").RoughDate(); isDate {
			cells = append(cells, in.Get(index, "due"))
		}
	}
	if days, _, withAll := table.DatesOf(len(cells), cellAt); withAll == nil {
		return days[:len(places)]
	}
	in.report(problem)
	return nil
}

// closeDays is the most that due dates may lie apart, for all their rows to be taken as due soon without a warning.
const closeDays = 28

// offerDueDates points out a column that could say when the rows are due.
func (in *input) offerDueDates(rows []int, dated bool) {
	position, days := doubt.DueDates(in.reading(rows))
	if position < 0 {
		return
	}
	line := "due = " + in.Reference(position)
	first, last := slices.Min(days), slices.Max(days)
	if !dated && last-first <= calendar.Day(closeDays) {
		in.offer(position, line)
		return
	}
	when := "on " + first.Words()
	if first < last {
		when = "from " + first.Words() + " to " + last.Words()
	}
	in.report(in.Cell(headerRow, position).
		Warningf("this column is not used, so all rows count as due soon, though they are dated %s", when).
		Hintf("to go by these dates, write %s and give ato order --today; otherwise write %s",
			line, table.Ignore(in.Header[position])).Propose(line))
}
