package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

// maxPeriodNumber is above any count of days, and below a number such as 202603, which is a date.
const maxPeriodNumber = 100_000

// periodsPerYear is how many of them a year has at the least.
var periodsPerYear = map[string]int{"day": 365, "week": 52, "month": 12}

// wrapsRound reports whether a number near the end of a year is followed by one near its start.
func wrapsRound(before, after int, unit string) bool {
	year := periodsPerYear[unit]
	return year > 0 && 4*before > 3*year && before <= year+1 && 4*after <= year
}

// year reads an item's year, which is 0 if the table has none.
func (r *reader) year(item int) (int, *diag.Diagnostic) {
	if r.yearColumn < 0 {
		return 0, nil
	}
	year, problem := r.table.Cell(r.items[item], r.yearColumn).Whole(calendar.FirstYear, calendar.LastYear)
	return int(year), problem
}

// numberedTimeline is for a long table. It runs from the lowest number to the highest, through the years.
func (r *reader) numberedTimeline(unit string) (*timeline, *diag.Diagnostic) {
	periodOf, years := make([]int, len(r.items)), make([]int, len(r.items))
	highest := map[int]int{} // by year
	for item := range periodOf {
		number, problem := r.timeCell(item).Whole(0, maxPeriodNumber)
		if problem != nil {
			return nil, problem.Hintf("write a date like 2026-03-04, or number the periods 1, 2, 3 and so on")
		}
		years[item], problem = r.year(item)
		if problem != nil {
			return nil, problem
		}
		periodOf[item] = int(number)
		highest[years[item]] = max(highest[years[item]], int(number))
	}
	if r.yearColumn < 0 {
		r.warnOfWrapping(periodOf, unit)
	}
	// Each year starts after the periods of the one before it.
	firstYear, usual := slices.Min(years), periodsPerYear[unit]
	if usual == 0 {
		usual = slices.Max(slices.Collect(maps.Values(highest)))
	}
	offsets := []int{0}
	for year := firstYear; year < slices.Max(slices.Collect(maps.Keys(highest))); year++ {
		offsets = append(offsets, offsets[len(offsets)-1]+max(highest[year], usual))
	}
	for item := range periodOf {
		periodOf[item] += offsets[years[item]-firstYear]
	}
	first, last := slices.Min(periodOf), slices.Max(periodOf)
	for item := range periodOf {
		periodOf[item] -= first
	}
	line := &timeline{periodOf: periodOf, periods: last - first + 1, unit: unit, hasYears: r.yearColumn >= 0}
	line.spanOf = func(period int) span {
		later, _ := slices.BinarySearch(offsets, first+period)
		year := max(later-1, 0)
		number := withYear(firstYear+year, first+period-offsets[year], unit)
		return span{number, number}
	}
	line.description = fmt.Sprintf("%s, summed into %ss %s to %s",
		r.countItems(), unit, line.name(0), line.name(line.periods-1))
	return line, nil
}

// warnOfWrapping looks for a product whose numbers rise, but for a fall from the end of a year to its start.
func (r *reader) warnOfWrapping(numbers []int, unit string) {
	// In rows that are not in the order of time, about every second number is below the one before it.
	const stepsPerFall = 4
	last := map[string]int{}
	wrap, rises, falls := -1, 0, 0
	for item, number := range numbers {
		product := r.table.Get(r.items[item], "product").Text()
		before, seen := last[product]
		last[product] = number
		switch {
		case seen && number > before:
			rises++
		case seen && number < before:
			falls++
			if wrap < 0 && wrapsRound(before, number, unit) {
				wrap = item
			}
		}
	}
	if wrap >= 0 && falls*stepsPerFall <= rises {
		r.warn(r.timeCell(wrap).
			Errorf("the numbers start again here, as in a new year, but %ss of the same number are added up", unit).
			Hintf(`give each row's year, as in year = column("…"), or that of them all, as in year = 2026`))
	}
}

// label identifies a period of a wide table.
type label struct {
	year, month, number string
	wraps               int // how often the numbers have started again
}

// labelledTimeline is for a wide table. Its periods are the distinct labels, in the order of the file.
// Weeks or days may be numbered within their month, whose column is then given, and otherwise -1.
func (r *reader) labelledTimeline(unit string, monthColumn int) *timeline {
	line := &timeline{periodOf: make([]int, len(r.items)), unit: unit, hasYears: r.yearColumn >= 0}
	periods := map[label]int{}
	var numbers []int // by period
	allNumbered := monthColumn < 0
	var id label
	wraps, wrap, before := 0, -1, 0
	for item := range r.items {
		cell := r.timeCell(item)
		number, isNumbered := numberIn(cell.Text())
		allNumbered = allNumbered && isNumbered
		year, problem := r.year(item)
		allNumbered = allNumbered && problem == nil
		if r.yearColumn < 0 && monthColumn < 0 && wrapsRound(before, number, unit) && !r.startsGroup(item) {
			wraps++
			wrap = item
		}
		before = number
		id.wraps, id.number = wraps, cell.Text()
		if !r.across {
			// A year or a month may be written only in its first row.
			id.year = cmp.Or(r.table.Cell(r.items[item], r.yearColumn).Text(), id.year)
			id.month = cmp.Or(r.table.Cell(r.items[item], monthColumn).Text(), id.month)
		}
		period, seen := periods[id]
		if !seen || cell.Empty() {
			period = len(numbers)
			periods[id] = period
			numbers = append(numbers, withYear(year, number, unit))
		}
		line.periodOf[item] = period
	}
	line.periods = len(numbers)
	line.hasYears = line.hasYears && allNumbered
	line.spanOf = ordinal
	if allNumbered {
		line.spanOf = func(period int) span { return span{numbers[period], numbers[period]} }
	}
	line.description = fmt.Sprintf("each of the %s, which have no dates, is one period", r.countItems())
	if line.periods < len(r.items) {
		line.description = fmt.Sprintf(
			"%s, summed by their numbers into %s",
			r.countItems(),
			diag.Counted(line.periods, unit),
		)
	}
	if wrap >= 0 && !r.across && len(slices.Compact(slices.Sorted(slices.Values(numbers)))) < len(numbers) {
		r.warn(r.timeCell(wrap).Errorf("the numbers start again here, which is taken for the start of another year").
			Hintf(
				`give each row's year, as in year = column("…"); to add up all rows of one number, ` +
					`write year = 2026`,
			))
	}
	return line
}

// startsGroup reports whether some text changes at a row and not at the row before, as the name of a depot would.
func (r *reader) startsGroup(item int) bool {
	if r.across || item < 2 {
		return false
	}
	for _, column := range r.table.Ignored() {
		at := func(back int) table.Cell { return r.table.Cell(r.items[item-back], column) }
		if !at(0).IsNumber() && at(0).Text() != at(1).Text() && at(1).Text() == at(2).Text() {
			return true
		}
	}
	return false
}
