package describe

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// DataDates says from which days a system's histories are, so that a reader can tell how fresh an answer is.
// It returns "" if they have no dates.
func DataDates(system *model.System) string {
	var demand, deliveries []int
	for j := range system.Products {
		if t := system.Products[j].Demand.Timeline; t != nil && t.Dated && len(t.Starts) > 0 {
			period, last := calendar.UnitNamed(t.Period), calendar.Day(t.Starts[len(t.Starts)-1])
			demand = append(demand, t.Starts[0], int(lastDay(period, last)))
		}
	}
	for i := range system.Components {
		if d := system.Components[i].Deliveries; d != nil {
			deliveries = append(deliveries, d.Received...)
		}
	}
	switch {
	case demand != nil:
		return "Demand " + spanOf(demand) + when(deliveries != nil, ", and deliveries "+spanOf(deliveries)) + "."
	case deliveries != nil:
		return "Deliveries " + spanOf(deliveries) + "."
	}
	return ""
}

// lastDay returns that of the period that starts on a day.
func lastDay(period calendar.Unit, start calendar.Day) calendar.Day {
	return period.Start(period.Index(start)+1) - 1
}

// spanOf gives the first and the last of some days, or "" if there are none.
func spanOf(days []int) string {
	if len(days) == 0 {
		return ""
	}
	return "from " + calendar.Day(slices.Min(days)).Words() + " to " + calendar.Day(slices.Max(days)).Words()
}

// inWords spells out a date of an answer. Any other text, such as a period's number, stays as it is.
func inWords(date string) string {
	if day, _, isDate := calendar.ParseUnambiguous(date); isDate {
		return day.Words()
	}
	return date
}
