package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/ato-lang/ato/internal/input/calendar"
)

// timelineHeight lets many such charts share a screen.
const timelineHeight vg.Length = 150

// Timeline draws series of many points, such as one for each week, as lines without markers.
// It returns nil if there is no point to draw.
func Timeline(x, y Axis, series []Series, marks ...Marks) *Chart {
	c := lines(x, y, timelineHeight, false, series, marks)
	if c != nil {
		// This keeps a first date clear of the lowest number beside it.
		c.plot.X.Padding = margin
	}
	return c
}

// Titled puts a title in the place of the legend, for one of many like charts, which keeps its own scale. A nil chart
// stays nil.
func (c *Chart) Titled(title string) *Chart {
	if c != nil {
		c.legend, c.hasOwnScale = nil, true
		c.legend.add(title)
	}
	return c
}

// dateTicks marks the starts of months, quarters or years or, within a short range, days.
func dateTicks(low, high float64) (ticks []plot.Tick) {
	const daysInMonth, monthsInYear = 30.44, 12
	add := func(day calendar.Day, layout string) {
		if low <= float64(day) && float64(day) <= high {
			ticks = append(ticks, plot.Tick{Value: float64(day), Label: day.Format(layout)})
		}
	}
	// Dates are wider than most numbers.
	span := (high - low) / (maxTickSteps - 1)
	if high-low < 2*daysInMonth {
		for day := calendar.Day(low); float64(day) <= high; day += calendar.Day(span) + 1 {
			add(day, "2 Jan")
		}
		return ticks
	}
	months, layout := monthsInYear*(int(span/daysInMonth/monthsInYear)+1), "2006"
	for _, fewer := range []int{6, 3, 2, 1} {
		if span <= float64(fewer)*daysInMonth {
			months, layout = fewer, "Jan 2006"
		}
	}
	month := calendar.Months.Index(calendar.Day(low))
	for month -= month % months; float64(calendar.Months.Start(month)) <= high; month += months {
		add(calendar.Months.Start(month), layout)
	}
	return ticks
}
