package history

import (
	"time"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// times says when the periods that are kept were. It gives dates if it can, then the table's own numbers, and
// otherwise counts the periods from 1.
func (l *timeline) times(kept []int) *model.Timeline {
	t := &model.Timeline{Period: l.unit}
	if l.unit == "period" {
		t.Period = ""
	}
	// fill reports whether the starts ascend.
	fill := func(start func(period int) int) bool {
		t.Starts = t.Starts[:0]
		for k, period := range kept {
			t.Starts = append(t.Starts, start(period))
			if k > 0 && t.Starts[k] <= t.Starts[k-1] {
				return false
			}
		}
		return true
	}
	own := func(period int) int { return l.spanOf(period).first }
	switch {
	case l.dated && l.isEven(kept[len(kept)-1]):
		t.Dated = fill(own)
	case l.dated:
		t.Period = ""
	case l.hasYears && t.Period != "":
		t.Dated = fill(func(period int) int { return int(startInYear(own(period), l.unit)) })
	case !l.hasYears && own(kept[len(kept)-1])-own(0) == kept[len(kept)-1] && fill(own):
		return t
	}
	if !t.Dated {
		fill(func(period int) int { return period + 1 })
	}
	return t
}

// isEven reports whether each period up to some last one starts on the day after the one before it ends. That may
// fail only where the model has no period, so that each date is one.
func (l *timeline) isEven(last int) bool {
	for period := range last {
		if l.spanOf(period).last+1 != l.spanOf(period+1).first {
			return false
		}
	}
	return true
}

// startInYear returns the first day of a period whose number is joined to its year, as [withYear] does.
func startInYear(joined int, unit string) calendar.Day {
	perYear := withYear(1, 0, unit)
	year, number := joined/perYear, joined%perYear
	newYear := calendar.Months.Start(12*year + int(time.January) - 1)
	if unit == "week" {
		newYear += 3 // The first week of ISO 8601 is that of 4 January.
	}
	u := calendar.UnitNamed(unit)
	return u.Start(u.Index(newYear) + number - 1)
}
