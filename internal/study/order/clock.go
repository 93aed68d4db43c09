package order

import "github.com/ato-lang/ato/internal/input/calendar"

// clock counts periods from today. Dates are kept to the day, so that a purchase that comes on Friday is not in time
// for an order that is due on the Tuesday of the same week.
type clock struct {
	today calendar.Day
	unit  calendar.Unit
	index int // of today's period
}

func newClock(today calendar.Day, unit calendar.Unit) clock {
	return clock{today: today, unit: unit, index: unit.Index(today)}
}

// period says how many periods after today's a day lies.
func (c clock) period(day calendar.Day) int { return c.unit.Index(day) - c.index }

// start returns the first day of a period from today on.
func (c clock) start(period int) calendar.Day { return max(c.unit.Start(c.index+period), c.today) }

// after returns the day that has the same place in its period, so many periods later or earlier.
func (c clock) after(day calendar.Day, periods int) calendar.Day {
	if periods == 0 {
		return day
	}
	index := c.unit.Index(day)
	last := c.unit.Start(index+periods+1) - 1
	if c.unit == calendar.Workdays {
		return last // A weekend counts with the Monday after it.
	}
	return min(c.unit.Start(index+periods)+day-c.unit.Start(index), last)
}
