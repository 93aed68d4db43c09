package plan

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/study/answer"
)

// clock names the periods of a history and those after it. They count from 0, which is the history's first.
type clock struct {
	// period is "day", "workday", "week" or "month", or empty if it is not known.
	period string
	// dated says that periods have dates. Otherwise they have numbers.
	dated bool
	first int // the calendar's index of period 0, or its number
}

func (c clock) unit() calendar.Unit { return calendar.UnitNamed(c.period) }

// at returns the period that holds a day, or that has a number.
func (c clock) at(moment int) int {
	if c.dated {
		moment = c.unit().Index(calendar.Day(moment))
	}
	return moment - c.first
}

// start returns a period's first day, or its number.
func (c clock) start(period int) int {
	if c.dated {
		return int(c.unit().Start(c.first + period))
	}
	return c.first + period
}

// day is like start, but that of a workday is not the weekend that counts with it.
func (c clock) day(period int) int {
	if c.dated && c.unit() == calendar.Workdays {
		return c.start(period+1) - 1
	}
	return c.start(period)
}

// name spells a period's date, or its number.
func (c clock) name(period int) answer.Start { return answer.Start(c.spell(c.day(period))) }

// spell writes a day or a number.
func (c clock) spell(moment int) string {
	if c.dated {
		return calendar.Day(moment).String()
	}
	return strconv.Itoa(moment)
}

func (c clock) noun() string { return cmp.Or(c.period, "period") }

// count writes "1 week" or "3 periods".
func (c clock) count(periods int) string { return diag.Counted(periods, c.noun()) }

// worked counts the days from one to another, with both, that a month's demand is spread over.
func (c clock) worked(first, last int) float64 {
	if c.dated && c.unit() == calendar.Workdays {
		return float64(max(c.unit().Index(calendar.Day(last+1))-c.unit().Index(calendar.Day(first)), 0))
	}
	return float64(max(last-first+1, 0))
}

// read returns the day or the number that the value of a flag names.
func (c clock) read(flag, text string) (int, error) {
	day, _, isDate := calendar.ParseUnambiguous(text)
	number, err := strconv.Atoi(text)
	if text == "now" {
		day, _, isDate = calendar.ParseUnambiguous(time.Now().Format(time.DateOnly))
	}
	const largestNumber = 10_000_000
	switch {
	case c.dated && isDate:
		return int(day), nil
	case c.dated:
		return 0, fmt.Errorf("%s needs a date such as 2026-03-14, not %q", flag, text)
	case err != nil || number < 0 || number > largestNumber:
		return 0, fmt.Errorf("the history has no dates, so %s needs the number of a period, not %q", flag, text)
	}
	return number, nil
}

// lengths gives, for each kind of period, how many of them make a week and a year.
var lengths = map[string]forecast.Calendar{
	"day":     {Week: 7, Year: daysPerYear},
	"workday": {Week: calendar.WorkdaysPerWeek, Year: daysPerYear * calendar.WorkdaysPerWeek / 7},
	"week":    {Year: daysPerYear / 7},
	"month":   {Year: 12},
}

const daysPerYear = 365.25

func (c clock) calendar() forecast.Calendar {
	cycles := lengths[c.period]
	if !c.dated && c.period == "week" {
		cycles.Year = 52 // Numbered weeks mostly come in such years.
	}
	return cycles
}

// monthOf gives about a month for each kind of period, in whole weeks. Periods of no known length count as weeks.
var monthOf = map[string]int{"day": 28, "workday": 20, "week": 4, "month": 1, "": 4}

// halfYearOf gives about half a year in the same way.
var halfYearOf = map[string]int{"day": 182, "workday": 130, "week": 26, "month": 6, "": 26}
