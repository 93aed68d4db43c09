package plan

import (
	"slices"

	"github.com/ato-lang/ato/model"
)

// asOf returns the system whose lead times come only from the deliveries that arrived before a day.
func asOf(system *model.System, day int) *model.System {
	known := *system
	known.Components = slices.Clone(system.Components)
	var others *model.RandomLeadTime
	for i := range known.Components {
		c := &known.Components[i]
		if c.Deliveries == nil {
			continue
		}
		c.RandomLeadTime = arrivedBefore(day, c.Deliveries.LeadTimes.DaysPerPeriod, c.Deliveries)
		switch {
		case c.RandomLeadTime != nil:
		case c.Deliveries.Stated != nil:
			c.LeadTime = *c.Deliveries.Stated
		default:
			// Nothing is known of this part yet, so it is taken to be like the others.
			if others == nil {
				others = allArrivedBefore(system, day, c.Deliveries.LeadTimes.DaysPerPeriod)
			}
			c.RandomLeadTime = others
			if others == nil {
				c.RandomLeadTime = firstDelivery(c.Deliveries)
			}
		}
	}
	return &known
}

// arrivedBefore draws from those deliveries that arrived before a day and are counted in one unit. It returns nil if
// there are none.
func arrivedBefore(day int, daysPerPeriod float64, all ...*model.Deliveries) *model.RandomLeadTime {
	var lengths []int64
	for _, d := range all {
		for k := 0; d != nil && d.LeadTimes.DaysPerPeriod == daysPerPeriod && k < len(d.Received); k++ {
			if d.Received[k] < day {
				lengths = append(lengths, d.LeadTimes.Draw.Values[k])
			}
		}
	}
	if lengths == nil {
		return nil
	}
	slices.Sort(lengths)
	draw := model.Demand{Distribution: model.History, Values: lengths}
	return &model.RandomLeadTime{Draw: draw, DaysPerPeriod: daysPerPeriod}
}

func allArrivedBefore(system *model.System, day int, daysPerPeriod float64) *model.RandomLeadTime {
	var all []*model.Deliveries
	for i := range system.Components {
		all = append(all, system.Components[i].Deliveries)
	}
	return arrivedBefore(day, daysPerPeriod, all...)
}

// firstDelivery stands in for the lead time that the supplier quoted, where no delivery at all has arrived.
func firstDelivery(d *model.Deliveries) *model.RandomLeadTime {
	return arrivedBefore(slices.Min(d.Received)+1, d.LeadTimes.DaysPerPeriod, d)
}
