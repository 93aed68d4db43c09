package history

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

const (
	// minDatesForSpacing is how many dates it takes to tell weekly or monthly ones from a coincidence.
	minDatesForSpacing = 3

	// A gap between two dates is suspect if it is longer than any two months, and over a quarter of the history.
	suspectGapDays  = 62
	suspectGapShare = 0.25
)

// dates is the column of dates of a history.
type dates struct {
	*reader
	byItem   []calendar.Day
	distinct []calendar.Day // ascending
}

// timeline assigns the rows to periods. The written unit is that of the dates' spelling: for 2026-03 it is the month.
func (d *dates) timeline(writtenUnit calendar.Unit, period string) (*timeline, *diag.Diagnostic) {
	spacing := max(writtenUnit, d.spacing())
	unit := spacing
	if period != "" {
		unit = calendar.UnitNamed(period)
	}
	repeatsDates := !d.Long && len(d.distinct) < len(d.items)
	switch {
	case period == "" && !d.Long && !repeatsDates:
		return d.onePeriodPerDate(spacing), nil
	case period == "":
		d.warn(d.errorf("the model does not say how long a period is, so the history is summed into %ss", unit).
			Hintf("add period = day, week or month"))
	case spacing != calendar.Days && spacing != unit:
		if !d.Long || writtenUnit == spacing {
			return nil, d.errorf("the history has one date a %s, and %ss cannot be made from %[1]ss", spacing, unit).
				Hintf("write period = %s, or use a daily history", spacing)
		}
		// These may be single orders that happen to fall on Mondays, say, and not weekly totals.
		d.warn(d.errorf("the history has at most one date a %s, and all other days count as having no orders", spacing).
			Hintf("if its quantities are each a %s's total, write period = %[1]s", spacing))
		spacing = calendar.Days
	}
	if repeatsDates {
		d.warnOfRepeatedDates()
	}
	return d.groupInto(unit, spacing)
}

// spacing recognises a history with one date a week or one a month. Any other is spaced by days.
func (d *dates) spacing() calendar.Unit {
	if len(d.distinct) < minDatesForSpacing {
		return calendar.Days
	}
	allShare := func(key func(calendar.Day) int) bool {
		first := key(d.distinct[0])
		return !slices.ContainsFunc(d.distinct, func(day calendar.Day) bool { return key(day) != first })
	}
	// The last days of months have different numbers, but the days after them are all the 1st.
	nextDayOfMonth := func(day calendar.Day) int { return (day + 1).OfMonth() }
	weekday := func(day calendar.Day) int { return int(day.Weekday()) }
	switch {
	case allShare(calendar.Day.OfMonth) || allShare(nextDayOfMonth):
		return calendar.Months
	case allShare(weekday):
		return calendar.Weeks
	}
	return calendar.Days
}

// onePeriodPerDate takes the rows in the order of their dates, however far apart those are.
func (d *dates) onePeriodPerDate(spacing calendar.Unit) *timeline {
	extent := fmt.Sprintf("from %s to %s", d.distinct[0], d.distinct[len(d.distinct)-1])
	line := d.onePeriodPerItem(spacing.String(), extent)
	line.dated = true
	line.spanOf = func(period int) span { return daysOf(spacing, spacing.Index(d.distinct[period])) }
	for item, day := range d.byItem {
		line.periodOf[item], _ = slices.BinarySearch(d.distinct, day)
	}
	return line
}

func daysOf(unit calendar.Unit, index int) span {
	return span{int(unit.Start(index)), int(unit.Start(index+1)) - 1}
}

// groupInto assigns the rows to days, weeks or months. It leaves out a first or last one that is covered only in part.
func (d *dates) groupInto(unit, spacing calendar.Unit) (*timeline, *diag.Diagnostic) {
	firstDay, lastDay := d.distinct[0], d.distinct[len(d.distinct)-1]
	first, last := unit.Index(firstDay), unit.Index(lastDay)
	hasParts := spacing != unit && unit != calendar.Workdays
	firstIncomplete := hasParts && d.hasBusinessDay(unit.Start(first), firstDay)
	lastIncomplete := hasParts && d.hasBusinessDay(lastDay+1, unit.Start(last+1))
	leftOut := ""
	switch {
	case firstIncomplete && lastIncomplete:
		first++
		last--
		leftOut = fmt.Sprintf("; the incomplete first and last %ss are left out", unit)
	case firstIncomplete:
		first++
		leftOut = fmt.Sprintf("; the incomplete first %s is left out", unit)
	case lastIncomplete:
		last--
		leftOut = fmt.Sprintf("; the incomplete last %s is left out", unit)
	}
	if first > last {
		return nil, d.errorf("the history runs from %s to %s, which holds no whole %s", firstDay, lastDay, unit).
			Hintf("use a longer history or a shorter period")
	}
	d.afterSelecting = func() {
		isLeftOut := func(day calendar.Day) bool {
			period := unit.Index(day) - first
			_, isKept := slices.BinarySearch(d.Periods, period)
			return !isKept && len(d.Periods) < d.Span
		}
		if unit == calendar.Workdays {
			spacing = unit
		}
		d.warnOfGaps(spacing, isLeftOut)
	}
	line := &timeline{periodOf: make([]int, len(d.items)), periods: last - first + 1, unit: unit.String(), dated: true}
	line.spanOf = func(period int) span { return daysOf(unit, first+period) }
	line.description = fmt.Sprintf("%s from %s to %s, summed into %s%s",
		d.countItems(), firstDay, lastDay, diag.Counted(line.periods, line.unit), leftOut)
	for item, day := range d.byItem {
		line.periodOf[item] = unit.Index(day) - first
	}
	return line, nil
}

// hasBusinessDay reports whether orders could come on some day from one up to, but not including, another.
// They could on Monday to Friday, and on a day of the weekend if the history has any row on that day of the week.
func (d *dates) hasBusinessDay(from, before calendar.Day) bool {
	for day := from; day < before; day++ {
		weekday := day.Weekday()
		sameWeekday := func(other calendar.Day) bool { return other.Weekday() == weekday }
		if !day.IsWeekend() || slices.ContainsFunc(d.distinct, sameWeekday) {
			return true
		}
	}
	return false
}

// warnOfGaps points out a gap so wide that its zeros would lower the mean demand, such as a mistyped year leaves.
// In a wide table, which should have a row for every period, it points out any gap.
func (d *dates) warnOfGaps(spacing calendar.Unit, isLeftOut func(calendar.Day) bool) {
	missing := 0  // the periods of that spacing that have no row
	widest := 0   // the most of them in one gap
	afterGap := 0 // the index of the date that ends that gap
	for k := 1; k < len(d.distinct); k++ {
		gap := 0
		for index := spacing.Index(d.distinct[k-1]) + 1; index < spacing.Index(d.distinct[k]); index++ {
			if !isLeftOut(spacing.Start(index)) {
				gap++
			}
		}
		missing += gap
		if gap > widest {
			widest, afterGap = gap, k
		}
	}
	if missing == 0 {
		return
	}
	whole := missing + len(d.distinct)
	before, after := d.distinct[afterGap-1], d.distinct[afterGap]
	cell := d.timeCell(slices.Index(d.byItem, after))
	switch {
	case float64(widest) > suspectGapShare*float64(whole) && after-before > suspectGapDays:
		d.warn(cell.Errorf("there is no row between %s and this date, and those %s count as having no orders",
			before, diag.Counted(widest, spacing.String())).
			Hintf("check these two dates, and that no rows are missing; since, until or skip can leave periods out"))
	case !d.Long:
		d.warn(cell.Errorf("the history has no row for the %s before this one, which counts as having no orders "+
			"(in all %d of %s do)", spacing, missing, diag.Counted(whole, spacing.String())).
			Hintf("add the rows, with zeros if that is right"))
	}
}

// warnOfRepeatedDates points at the first row whose date an earlier row has.
func (d *dates) warnOfRepeatedDates() {
	seen := map[calendar.Day]bool{}
	for item, day := range d.byItem {
		if !d.across && d.isExcluded(d.items[item]) {
			continue
		}
		if seen[day] {
			d.warn(d.timeCell(item).
				Errorf("an earlier row has this date too; rows of one date are added up").
				Hintf("delete any that are copies"))
			return
		}
		seen[day] = true
	}
}
