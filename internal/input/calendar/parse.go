package calendar

import (
	"slices"
	"strconv"
	"strings"
)

// The ways to read a date like 03/04/26. They index [Orders] and [Date.Days].
const (
	DayFirst = iota
	MonthFirst
	YearFirst
)

// Orders holds the names by which a model states the order of day, month and year.
var Orders = [...]string{DayFirst: "dmy", MonthFirst: "mdy", YearFirst: "ymd"}

const (
	// A number of five digits is a spreadsheet's serial number of a day only in this range, from 1982 to 2064.
	minSerial, maxSerial = 30_000, 60_000
	// pivotYear divides the years of two digits: 69 is 2069, and 70 is 1970.
	pivotYear = 70
)

// Date is what a text may mean.
type Date struct {
	// Days holds its day in each of the Orders, or None. A week or a month stands for its first day.
	Days [len(Orders)]Day
	Unit Unit
}

// Parse reads a date, a week or a month, and ignores a time of day. The order is one of the Orders, or empty.
func Parse(text, order string) (Date, bool) {
	t, ok := tokenize(text)
	if !ok {
		return Date{}, false
	}
	var date Date
	switch {
	case t.hasWeek:
		date = t.week()
	case t.month > 0:
		date = t.dateWithMonthName(order)
	default:
		date = t.dateInFigures()
	}
	for k := range date.Days {
		if order != "" && Orders[k] != order {
			date.Days[k] = None
		}
	}
	return date, slices.Max(date.Days[:]) != None
}

// ParseUnambiguous reads a date, a week or a month that has only one meaning, such as 2026-03-04 or 14.03.2026.
func ParseUnambiguous(text string) (Day, Unit, bool) {
	date, ok := Parse(text, "")
	days := slices.Compact(slices.DeleteFunc(date.Days[:], func(day Day) bool { return day == None }))
	if !ok || len(days) != 1 {
		return None, Days, false
	}
	return days[0], date.Unit, true
}

// Placeholder reads a date that ERP systems write for "since always" or "until further notice", such as 0001-01-01
// or 31.12.9999. It returns Always or Never.
func Placeholder(text string) (Day, bool) {
	t, ok := tokenize(text)
	if !ok || len(t.numbers) != 3 {
		return None, false
	}
	for _, number := range t.numbers {
		year := parseYear(number)
		switch {
		case len(number) == 4 && year > LastYear:
			return Never, true
		case len(number) == 4 && year < FirstYear:
			return Always, true
		}
	}
	return None, false
}

// Unambiguous returns a date that is the same in every order.
func Unambiguous(day Day, unit Unit) Date { return Date{Days: [...]Day{day, day, day}, Unit: unit} }

var notADate = Unambiguous(None, Days)

// week reads 2026-W01 or KW 1/2026.
func (t tokens) week() Date {
	if len(t.numbers) != 2 || t.month > 0 {
		return notADate
	}
	return Unambiguous(isoWeek(t.yearAndOther()), Weeks)
}

// dateWithMonthName reads a day such as 14-Mar-26, or a month such as March 2026.
func (t tokens) dateWithMonthName(order string) Date {
	n := t.numbers
	switch len(n) {
	case 2:
		day, year := n[0], n[1]
		if len(n[0]) == 4 || order == Orders[YearFirst] && len(n[1]) < 4 {
			year, day = n[0], n[1]
		}
		return Unambiguous(dayOf(parseYear(year), t.month, parseShort(day)), Days)
	case 1:
		// Mar-26 and Mar '26 are months, but 26-Mar and Mar 26 are days without a year.
		if len(n[0]) == 4 || strings.HasSuffix(t.text, "-"+n[0]) || strings.HasSuffix(t.text, "'"+n[0]) {
			return Unambiguous(dayOf(parseYear(n[0]), t.month, 1), Months)
		}
	}
	return notADate
}

// dateInFigures reads a text that names neither a month nor a week.
func (t tokens) dateInFigures() Date {
	n := t.numbers
	fromDigits := func(year, month, day string) Day {
		return dayOf(parseYear(year), parseShort(month), parseShort(day))
	}
	switch {
	case len(n) == 3 && len(n[0]) == 4: // 2026-03-14
		return Unambiguous(fromDigits(n[0], n[1], n[2]), Days)
	case len(n) == 3: // 03/04/26
		return Date{Unit: Days, Days: [...]Day{
			DayFirst:   fromDigits(n[2], n[1], n[0]),
			MonthFirst: fromDigits(n[2], n[0], n[1]),
			YearFirst:  fromDigits(n[0], n[1], n[2]),
		}}
	case len(n) > 0 && len(n[0]) == 5: // 46095 or 46095.75
		return parseSerial(t.text)
	case len(n) == 2: // 2026-03 or 03/2026
		year, month := t.yearAndOther()
		return Unambiguous(dayOf(year, month, 1), Months)
	case len(n) == 1 && len(n[0]) == len("202603"):
		return Unambiguous(fromDigits(n[0][:4], n[0][4:], "1"), Months)
	case len(n) == 1 && (len(n[0]) == len("20260314") || len(n[0]) == len("20260314093000")):
		return Unambiguous(fromDigits(n[0][:4], n[0][4:6], n[0][6:8]), Days)
	}
	return notADate
}

// parseSerial reads the number that a spreadsheet shows for a date once its column has lost its format.
func parseSerial(text string) Date {
	serial, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || serial < minSerial || serial >= maxSerial {
		return notADate
	}
	day, _ := FromSerial(serial, false)
	return Unambiguous(day, Days)
}

// yearAndOther reads two numbers, of which one is a year of four digits. It returns zeros if neither is.
func (t tokens) yearAndOther() (year, other int) {
	for k, number := range t.numbers {
		if len(number) == 4 {
			return parseYear(number), parseShort(t.numbers[1-k])
		}
	}
	return 0, 0
}

// isoWeek returns the Monday of a week as ISO 8601 numbers them, or None. Week 1 is the one with 4 January.
func isoWeek(year, week int) Day {
	january4 := dayOf(year, 1, 4)
	if january4 == None {
		return None
	}
	monday := Weeks.Start(Weeks.Index(january4) + week - 1)
	mondaysYear, _ := monday.time().ISOWeek()
	if mondaysYear != year {
		return None
	}
	return monday
}

// parseShort reads a day, a week or a month. It returns 0, which is none of them, for more than two digits.
func parseShort(digits string) int {
	if len(digits) > 2 {
		return 0
	}
	number, _ := strconv.Atoi(digits)
	return number
}

// parseYear reads a year of four digits or of two. It returns 0 for any other.
func parseYear(digits string) int {
	number, _ := strconv.Atoi(digits)
	switch {
	case len(digits) == 4:
		return number
	case len(digits) != 2:
		return 0
	case number < pivotYear:
		return 2000 + number
	}
	return 1900 + number
}
