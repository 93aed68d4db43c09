package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

// timeline says which period each item belongs to.
type timeline struct {
	periodOf    []int // by item; outside 0 to periods-1 for one that is left out
	periods     int
	unit        string // "workday", or one of the periodHeadings
	description string // for the note that tells the user how rows became periods

	// spanOf returns the days of a period or, unless it is dated, its number. It counts the periods left out too.
	spanOf          func(period int) span
	dated, hasYears bool
}

// ordinal numbers the periods from 1.
func ordinal(period int) span { return span{period + 1, period + 1} }

// periodHeadings are those of a column that numbers periods, from the finest.
var periodHeadings = []string{"day", "week", "month", "period"}

// timeline finds the items, and assigns them to periods.
func (r *reader) timeline() (*timeline, *diag.Diagnostic) {
	t := r.table
	unit := r.findPeriodsAcross()
	if r.Long && t.Column("quantity") < 0 {
		problem := t.Cell(-1, t.Column("product")).
			Errorf(`a history with a column of products also needs a column "quantity"`).
			Hintf("give it a row for each order, with date, product and quantity, or else a column for each product")
		return nil, t.ProposeGuess(problem, "quantity")
	}
	if t.Len() == 0 {
		return nil, t.Cell(-1, -1).Errorf("the history has no rows below its header").
			Hintf("fill it in, or give the products a distribution")
	}
	if r.across {
		return r.timelineAcross(unit)
	}
	column, problem := r.findDateColumn()
	if problem != nil {
		return nil, problem
	}
	if column < 0 {
		return r.undatedTimeline()
	}
	// Most tables have a date in every row, and then one pass over them does.
	_ = r.findItems(column, nil)
	if days, unit, problem := table.DatesOf(len(r.items), r.timeCell); problem == nil {
		return r.timelineOf(days, unit)
	}
	if problem := r.findItems(column, table.Cell.IsDate); problem != nil {
		return nil, problem
	}
	return r.datedTimeline()
}

// findItems lists the rows. It leaves out one that has no time in a column if it is excluded, or is a subtotal.
// Without a test, every row is taken to have one.
func (r *reader) findItems(column int, isTime func(table.Cell) bool) *diag.Diagnostic {
	t := r.table
	r.timeColumn = column
	if column >= 0 && !t.IsDefined("date") {
		t.Claim(column, false)
	}
	r.items = make([]int, 0, t.Len())
	for row := range t.Len() {
		switch {
		case column >= 0 && (isTime == nil || isTime(t.Cell(row, column))):
			r.items = append(r.items, row)
		case r.isExcluded(row):
		case column >= 0 && t.IsSubtotal(row):
			r.subtotals.add(t.Cell(row, column))
		default:
			r.items = append(r.items, row)
		}
	}
	if len(r.items) == 0 {
		return r.errorf("no row of the history is left").Hintf("check the test in where")
	}
	return nil
}

// timeCell holds an item's date or number.
func (r *reader) timeCell(item int) table.Cell {
	if r.across {
		return r.table.Cell(-1, r.items[item])
	}
	return r.table.Cell(r.items[item], r.timeColumn)
}

// countItems writes "3 rows" or "12 columns".
func (r *reader) countItems() string {
	if r.across {
		return diag.Counted(len(r.items), "column")
	}
	return diag.Counted(len(r.items), "row")
}

func (r *reader) datedTimeline() (*timeline, *diag.Diagnostic) {
	days, writtenUnit, problem := table.DatesOf(len(r.items), r.timeCell)
	if problem != nil {
		return nil, problem
	}
	return r.timelineOf(days, writtenUnit)
}

func (r *reader) timelineOf(days []calendar.Day, writtenUnit calendar.Unit) (*timeline, *diag.Diagnostic) {
	// Orders mostly come in the order of their dates, so few are left to sort.
	distinct := slices.Compact(slices.Clone(days))
	slices.Sort(distinct)
	d := &dates{reader: r, byItem: days, distinct: slices.Compact(distinct)}
	if r.isForecast {
		return d.forecastTimeline(writtenUnit), nil
	}
	return d.timeline(writtenUnit, r.request.Period)
}

// findDateColumn goes by the heading, or else by the cells of the first row. It returns -1 if there are no dates.
func (r *reader) findDateColumn() (int, *diag.Diagnostic) {
	t := r.table
	found := t.Column("date")
	if found >= 0 {
		return found, nil
	}
	for column, heading := range t.Header {
		cell := t.Cell(0, column)
		isTaken := column == t.Column("product") || column == t.Column("quantity") || column == t.Column("made")
		if !cell.IsDate() || t.IsReserved(column) || isTaken {
			continue
		}
		// The dates 45000 and 202603 could be quantities, but 20260304 hardly could.
		couldBeQuantity := cell.IsNumber() && len(cell.Text()) != len("20260304")
		if couldBeQuantity && !slices.Contains(periodHeadings, table.Fold(heading)) {
			continue
		}
		if found >= 0 {
			fix := table.Line("date", t.Header[max(t.Guess("date"), found)])
			return 0, t.Cell(-1, column).Errorf("this column and %q could both be the date", t.Header[found]).
				Hintf("choose one, as with %s", fix).Propose(fix)
		}
		found = column
	}
	return found, nil
}

// undatedTimeline goes by the numbers of the periods. Without them, each row of a wide table is a period.
func (r *reader) undatedTimeline() (*timeline, *diag.Diagnostic) {
	t := r.table
	headings := make([]string, len(t.Header)) // folded, and empty for a product
	for column, heading := range t.Header {
		if !slices.Contains(r.names, heading) && !t.IsReserved(column) {
			headings[column] = table.Fold(heading)
		}
	}
	unit, column := findPeriodColumn(headings)
	if problem := r.checkUnit(unit, column); problem != nil {
		return nil, problem
	}
	monthColumn := -1
	if unit != "month" {
		monthColumn = slices.Index(headings, "month")
	}
	// Periods that are numbered within their month would fall on top of each other.
	if r.Long && (column < 0 || monthColumn >= 0) {
		problem := t.NoColumn("date").
			Hintf("a history with a row for each order needs one; this has %s", diag.Names(t.Header))
		return nil, t.ProposeGuess(problem, "date")
	}
	isLabel := func(cell table.Cell) bool {
		_, isNumbered := numberIn(cell.Text())
		return isNumbered || cell.IsNumber() || !r.Long && unitOfHeading(cell.Text()) != ""
	}
	if problem := r.findItems(column, isLabel); problem != nil {
		return nil, problem
	}
	if column < 0 {
		r.warnOfUnreadDates()
		return r.onePeriodPerItem(unit, "which have no dates"), nil
	}
	r.yearColumn = t.Column("year")
	if r.yearColumn < 0 && slices.Contains(headings, "year") {
		r.yearColumn = slices.Index(headings, "year")
		t.Claim(r.yearColumn, false)
	}
	if r.Long {
		return r.numberedTimeline(unit)
	}
	return r.labelledTimeline(unit, monthColumn), nil
}

// checkUnit returns an error if a column numbers other periods than the model's.
func (r *reader) checkUnit(unit string, column int) *diag.Diagnostic {
	period := r.request.Period
	if unit == "period" || period == "" || unit == period || unit == "day" && period == "workday" {
		return nil
	}
	return r.table.Cell(-1, column).Errorf("the history counts in %ss, but the model's period is a %s", unit, period).
		Hintf("give the history dates, or write period = %s", unit)
}

// findPeriodColumn returns the finest of the periodHeadings that is there, and its column, or else "period" and -1.
func findPeriodColumn(headings []string) (unit string, column int) {
	for _, unit := range periodHeadings {
		column := slices.Index(headings, unit)
		if column >= 0 {
			return unit, column
		}
	}
	return "period", -1
}

// warnOfUnreadDates points out labels such as 4-Mar, which may mean that the rows are not periods of the model.
func (r *reader) warnOfUnreadDates() {
	period := r.request.Period
	if period == "" {
		return
	}
	for column := range r.table.Header {
		cell := r.table.Cell(0, column)
		if !cell.IsNumber() && !r.table.IsReserved(column) && strings.ContainsAny(cell.Text(), "0123456789") {
			r.warn(cell.Errorf("%q is not a date, so each row counts as one %s", cell.Text(), period).
				Hintf(`write dates like 2026-03-04, or head the column %q if that is what the rows are`, period))
			return
		}
	}
}

// onePeriodPerItem takes the items in the order of the file. The detail goes into the description.
func (r *reader) onePeriodPerItem(unit, detail string) *timeline {
	return &timeline{
		periodOf:    arith.Indices(len(r.items)),
		periods:     len(r.items),
		unit:        unit,
		spanOf:      ordinal,
		description: fmt.Sprintf("each of the %s, %s, is one period", r.countItems(), detail),
	}
}
