// Package calendar reads dates in their usual spellings, and counts days, weeks and months.
package calendar

import (
	"math"
	"slices"
	"time"
)

// Day is a date, as the number of days since 1 January 1970.
type Day int32

// None stands for no day.
const None Day = math.MinInt32

const secondsPerDay = 24 * 60 * 60

// A date outside these years is taken for a slip, or for a placeholder such as 9999-12-31.
const FirstYear, LastYear = 1900, 2199

// dayOf returns None for a date that does not exist, or that no history could hold.
func dayOf(year, month, day int) Day {
	// Package time turns 30 February into a day of March.
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < FirstYear || year > LastYear || int(t.Month()) != month || t.Day() != day {
		return None
	}
	return Day(t.Unix() / secondsPerDay)
}

// The stand-ins for a date before and after all real ones.
var (
	Always = dayOf(FirstYear, 1, 1)
	Never  = dayOf(LastYear, 12, 31)
)

// FromSerial reads a spreadsheet's serial number of a day, which counts from 1900 or from 1904.
func FromSerial(serial float64, from1904 bool) (Day, bool) {
	const (
		epoch1900 = -25569  // 30 December 1899
		epoch1904 = -24107  // 1 January 1904
		year10000 = 2958466 // the first serial number that a spreadsheet does not show as a date
		// Midnight may be stored as a moment before it.
		halfSecond = 0.5 / secondsPerDay
	)
	inRange := serial >= 0 && serial < year10000
	if !inRange {
		return None, false
	}
	days := Day(serial + halfSecond)
	if from1904 {
		return days + epoch1904, true
	}
	return days + epoch1900, true
}

func (d Day) time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

func (d Day) String() string { return d.time().Format(time.DateOnly) }

// Words spells the day so that it cannot be misread.
func (d Day) Words() string { return d.time().Format("2 January 2006") }

// Format spells the day in a layout of package time.
func (d Day) Format(layout string) string { return d.time().Format(layout) }

// OfMonth is the day of the month, from 1.
func (d Day) OfMonth() int { return d.time().Day() }

// Weekday is the day of the week.
func (d Day) Weekday() time.Weekday { return d.time().Weekday() }

// IsWeekend reports whether the day is a Saturday or a Sunday.
func (d Day) IsWeekend() bool { return d.Weekday() == time.Saturday || d.Weekday() == time.Sunday }

// InYear returns the year, and the number within it of the day's week, month or, for any other unit, of the day itself.
// Weeks are numbered as in ISO 8601.
func (d Day) InYear(unit Unit) (year, number int) {
	switch unit {
	case Weeks:
		return d.time().ISOWeek()
	case Months:
		return d.time().Year(), int(d.time().Month())
	}
	return d.time().Year(), d.time().YearDay()
}

// Unit is a length of period.
type Unit int

// The units, from the finest. A week starts on Monday.
const (
	Days Unit = iota
	Weeks
	Months
	// Workdays run from Monday to Friday, and a weekend belongs to the Monday after it. No date is written in them.
	Workdays
)

// WorkdaysPerWeek is five of its seven days.
const WorkdaysPerWeek = 5

var unitNames = []string{Days: "day", Weeks: "week", Months: "month", Workdays: "workday"}

// UnitNamed returns the unit with a valid name.
func UnitNamed(name string) Unit { return Unit(slices.Index(unitNames, name)) }

func (u Unit) String() string { return unitNames[u] }

// firstMonday is 1 January 1900. Weeks are counted from it, so that no day of a history has a negative index.
const firstMonday Day = -25567

// Index numbers the period in which a day lies. Consecutive periods have consecutive numbers.
func (u Unit) Index(d Day) int {
	switch u {
	case Weeks:
		return int(d-firstMonday) / 7
	case Workdays:
		days := int(d - firstMonday)
		return days/7*WorkdaysPerWeek + min(days%7, WorkdaysPerWeek)
	case Months:
		year, month, _ := d.time().Date()
		return 12*year + int(month) - 1
	}
	return int(d)
}

// Start is the first day of the period with an index.
func (u Unit) Start(index int) Day {
	switch u {
	case Weeks:
		return firstMonday + Day(7*index)
	case Workdays:
		day := firstMonday + Day(index/WorkdaysPerWeek*7+index%WorkdaysPerWeek)
		if index%WorkdaysPerWeek == 0 {
			return day - 2 // Monday's period starts on Saturday.
		}
		return day
	case Months:
		return Day(time.Date(index/12, time.Month(index%12+1), 1, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
	}
	return Day(index)
}

// MostWorkdays is the most workdays among so many days before a workday. That is a lead time in workdays.
func MostWorkdays(days float64) float64 {
	weeks := math.Floor(days / 7)
	return float64(weeks*WorkdaysPerWeek) + min(days-float64(7*weeks), WorkdaysPerWeek-1)
}

// FewestWorkdays is the fewest workdays among so many days after a workday. That is a window in workdays.
func FewestWorkdays(days float64) float64 {
	const weekend = 7 - WorkdaysPerWeek
	weeks := math.Floor(days / 7)
	return float64(weeks*WorkdaysPerWeek) + max(days-float64(7*weeks)-weekend, 0)
}
