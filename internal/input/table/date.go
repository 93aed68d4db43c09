package table

import (
	"math"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

const hintDateOrder = `state the order with dates = "dmy", "mdy" or "ymd", or write dates like 2026-03-04`

// maxRemembered bounds the memory for dates that have been parsed. A century has fewer days.
const maxRemembered = 50_000

// parsedDate is a cell with its meaning.
type parsedDate struct {
	cell cellValue
	date calendar.Date
}

// IsDate reports whether the cell can be read as a date.
func (c Cell) IsDate() bool {
	_, ok := c.parseDate()
	return ok
}

// parseDate returns what the cell may mean. A table repeats few dates many times, so each is parsed once.
func (c Cell) parseDate() (calendar.Date, bool) {
	if day, isDay := c.Computed().(calendar.Day); isDay {
		return calendar.Unambiguous(day, calendar.Days), true
	}
	t, cell := c.table, c.value()
	if cell == t.lastDate.cell && cell.text != "" {
		return t.lastDate.date, true
	}
	if date, known := t.parsedDates[cell]; known {
		t.lastDate = parsedDate{cell: cell, date: date}
		return date, true
	}
	date, ok := calendar.Parse(c.Text(), t.options.Dates)
	// A date that has lost its format is still counted as its workbook counts.
	if ok && cell.numeric && t.grid.from1904 {
		serial, err := strconv.ParseFloat(cell.text, 64)
		day, _ := calendar.FromSerial(serial, false)
		if err == nil && day == date.Days[0] {
			day, _ = calendar.FromSerial(serial, true)
			date = calendar.Unambiguous(day, date.Unit)
		}
	}
	if ok && len(t.parsedDates) < maxRemembered {
		t.parsedDates[cell] = date
	}
	return date, ok
}

// dateReader holds the orders of day, month and year that suit all the dates of a column.
type dateReader struct {
	orders  []int
	problem *diag.Diagnostic
}

// Date reads one cell as a date, in the order that suits the other dates of its column. Unlike [DatesOf], it
// allows the column to hold other things too, and reads a placeholder such as 31.12.9999.
func (c Cell) Date() (calendar.Day, calendar.Unit, *diag.Diagnostic) {
	date, ok := c.parseDate()
	if !ok {
		if day, isPlaceholder := calendar.Placeholder(c.Text()); isPlaceholder {
			return day, calendar.Days, nil
		}
		return 0, 0, c.notADate()
	}
	if date.Days[0] == date.Days[1] && date.Days[1] == date.Days[2] {
		return date.Days[0], date.Unit, nil
	}
	reader := c.table.dateReaderOf(int(c.column))
	if reader.problem != nil {
		return 0, 0, reader.problem
	}
	day := date.Days[reader.orders[0]]
	for _, order := range reader.orders[1:] {
		if date.Days[order] != day {
			return 0, 0, c.ambiguousDate(day, date.Days[order])
		}
	}
	if day == calendar.None {
		return 0, 0, c.notADate()
	}
	return day, date.Unit, nil
}

// RoughDate is like [Cell.Date], but takes any one reading of a date that is ambiguous.
func (c Cell) RoughDate() (calendar.Day, bool) {
	date, ok := c.parseDate()
	if !ok {
		return calendar.Placeholder(c.Text())
	}
	if day, _, problem := c.Date(); problem == nil {
		return day, true
	}
	return slices.Max(date.Days[:]), true
}

func (t *Table) dateReaderOf(column int) *dateReader {
	reader := t.dateReaders[column]
	if reader == nil {
		var rows []int
		for row := range t.Len() {
			if t.Cell(row, column).IsDate() {
				rows = append(rows, row)
			}
		}
		var readings daysByOrder
		reader = &dateReader{}
		reader.orders, _, reader.problem = readings.read(len(rows), func(k int) Cell { return t.Cell(rows[k], column) })
		t.dateReaders[column] = reader
	}
	return reader
}

// daysByOrder holds a column's days as each of the calendar.Orders reads them.
type daysByOrder [len(calendar.Orders)][]calendar.Day

// DatesOf reads some of a table's cells as dates, in the one order of day, month and year that suits them all.
// It also returns the finest unit that they are written in.
func DatesOf(count int, cellAt func(int) Cell) ([]calendar.Day, calendar.Unit, *diag.Diagnostic) {
	var readings daysByOrder
	possibleOrders, unit, problem := readings.read(count, cellAt)
	if problem != nil {
		return nil, 0, problem
	}
	days := readings[possibleOrders[0]]
	for _, order := range possibleOrders[1:] {
		for k, other := range readings[order] {
			if other != days[k] {
				return nil, 0, cellAt(k).ambiguousDate(days[k], other)
			}
		}
	}
	warnOfSwappedDates(cellAt, days)
	return days, unit, nil
}

// read parses some cells. It returns the orders that suit them all, and the finest unit that they are written in.
func (d *daysByOrder) read(count int, cellAt func(int) Cell) ([]int, calendar.Unit, *diag.Diagnostic) {
	unit := calendar.Months
	possibleOrders := []int{calendar.DayFirst, calendar.MonthFirst, calendar.YearFirst}
	if count == 0 {
		return possibleOrders, unit, nil
	}
	for k := range count {
		cell := cellAt(k)
		date, ok := cell.parseDate()
		if !ok {
			return nil, 0, cell.notADate()
		}
		ruledOut := func(order int) bool { return date.Days[order] == calendar.None }
		possibleOrders = slices.DeleteFunc(possibleOrders, ruledOut)
		if len(possibleOrders) == 0 {
			return nil, 0, cell.
				Errorf("%q has its day and month in another order than the dates above it", cell.Text()).
				Hintf("write all dates alike")
		}
		for _, order := range possibleOrders {
			if k == 0 {
				d[order] = make([]calendar.Day, 0, count)
			}
			d[order] = append(d[order], date.Days[order])
		}
		unit = min(unit, date.Unit)
	}
	return d.placeYear(possibleOrders), unit, nil
}

func (c Cell) ambiguousDate(one, other calendar.Day) *diag.Diagnostic {
	const message = "%q is ambiguous: it could be %s or %s, and no other date settles it"
	return c.Errorf(message, c.Text(), one.Words(), other.Words()).Hintf(hintDateOrder)
}

func (c Cell) notADate() *diag.Diagnostic {
	if fault := c.Fault(); fault != nil {
		return fault
	}
	if c.Empty() {
		return c.missingDate()
	}
	if _, ok := calendar.Parse(c.Text(), ""); ok {
		return c.Errorf("%q is not a date in the order %q", c.Text(), c.table.options.Dates).Hintf(hintDateOrder)
	}
	if _, isOutside := calendar.Placeholder(c.Text()); isOutside {
		return c.Errorf("%q is outside the years that a date may have, %d to %d",
			c.Text(), calendar.FirstYear, calendar.LastYear).
			Hintf("correct it, or leave its row out with where")
	}
	return c.Errorf("%q is not a date", c.Text()).Hintf("write it like 2026-03-04")
}

func (c Cell) missingDate() *diag.Diagnostic {
	problem := c.Errorf("the date is missing")
	t := c.table
	if c.Heading() == "" || !t.matcher.InModel && !c.IsDefined() {
		return problem.Hintf("fill it in, or delete the row")
	}
	if t.Grouping(c.Position()) == OfEveryGroup && t.matcher.InModel &&
		t.Cell(-1, t.Column("date")).Position() == c.Position() {
		line := "date = " + t.Reference(c.Position())
		return problem.Hintf("if it is that of the row above, write %s", line).Propose(line)
	}
	line := c.Unlike("")
	return problem.Hintf("fill it in, or leave such rows out with %s", line).Propose(line)
}

// placeYear decides whether a year of two digits comes first or last, as in 26-04-03, and returns the orders that
// remain. Taking the day for the year scatters the dates over decades, so a reading with a far longer span is wrong.
func (d *daysByOrder) placeYear(orders []int) []int {
	// A span is implausible if it is over two years, and also several times as long as the other reading's.
	const plausibleDays, implausibleRatio = 731, 4
	if len(orders) < 2 || !slices.Contains(orders, calendar.YearFirst) {
		return orders
	}
	span := func(order int) int { return int(slices.Max(d[order]) - slices.Min(d[order])) }
	yearFirstSpan := span(calendar.YearFirst)
	yearLastOrders := orders[:len(orders)-1]
	yearLastSpan := math.MaxInt
	for _, order := range yearLastOrders {
		yearLastSpan = min(yearLastSpan, span(order))
	}
	switch {
	case yearFirstSpan > max(plausibleDays, implausibleRatio*yearLastSpan):
		return yearLastOrders
	case yearLastSpan > max(plausibleDays, implausibleRatio*yearFirstSpan):
		return []int{calendar.YearFirst}
	}
	return orders
}

// warnOfSwappedDates recognises dates that a spreadsheet has read in the wrong order:
// it converts those whose day could be a month, and leaves the others as text.
func warnOfSwappedDates(cellAt func(int) Cell, days []calendar.Day) {
	firstConverted := -1
	hasText := false
	for row, day := range days {
		converted := cellAt(row).value().numeric
		couldBeMonth := day.OfMonth() <= 12
		switch {
		case converted != couldBeMonth:
			return
		case !converted:
			hasText = true
		case firstConverted < 0:
			firstConverted = row
		}
	}
	if hasText && firstConverted >= 0 {
		cell := cellAt(firstConverted)
		cell.table.warn(cell.
			Warningf("only the dates up to the 12th of a month are stored as dates, " +
				"so the spreadsheet has probably swapped their days and months").
			Hintf("use the file that the workbook was made from"))
	}
}
