package describe

import (
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// DataDates says from which days a system's histories are, so that a reader can tell how fresh an answer is.
// It returns "" if they have no dates.
func DataDates(system *model.System) string {
	var demand, deliveries days
	for j := range system.Products {
		if t := system.Products[j].Demand.Timeline; t != nil && t.Dated && len(t.Starts) > 0 {
			period, last := calendar.UnitNamed(t.Period), calendar.Day(t.Starts[len(t.Starts)-1])
			demand.cover(calendar.Day(t.Starts[0]))
			demand.cover(lastDay(period, last))
		}
	}
	for i := range system.Components {
		if d := system.Components[i].Deliveries; d != nil {
			for _, day := range d.Received {
				deliveries.cover(calendar.Day(day))
			}
		}
	}
	switch {
	case demand.isKnown:
		return "Demand " + demand.String() + when(deliveries.isKnown, ", and deliveries "+deliveries.String()) + "."
	case deliveries.isKnown:
		return "Deliveries " + deliveries.String() + "."
	}
	return ""
}

// lastDay returns that of the period that starts on a day.
func lastDay(period calendar.Unit, start calendar.Day) calendar.Day {
	return period.Start(period.Index(start)+1) - 1
}

// days is a span of them.
type days struct {
	first, last calendar.Day
	isKnown     bool
}

func (d *days) cover(day calendar.Day) {
	if !d.isKnown {
		*d = days{day, day, true}
	}
	d.first, d.last = min(d.first, day), max(d.last, day)
}

func (d days) String() string { return "from " + d.first.Words() + " to " + d.last.Words() }

// inWords spells out a date of an answer. Any other text, such as a period's number, stays as it is.
func inWords(date string) string {
	if day, _, isDate := calendar.ParseUnambiguous(date); isDate {
		return day.Words()
	}
	return date
}
