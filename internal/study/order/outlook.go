package order

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// Outlook is what the dates of the open orders and purchases lead to, if today's decision is followed.
type Outlook struct {
	// Late is in the order of the due dates, and Expedite in that of the dates on which the purchases are needed.
	Late     []Late
	Expedite []Expedite
	// Postpone lists the purchases that only add to an excess, Overdue those that should have come before today, and
	// FarOff those that are due too far ahead to count.
	Postpone, Overdue, FarOff []model.OpenLine
}

// Late is an open order that will miss its date. If it has none, Due is the one that was assumed.
type Late struct {
	model.OpenLine
	Ready calendar.Day
	// Item is the one that holds it up longest, or -1 if it lacks nothing.
	Item int
}

// Expedite is an open purchase that makes some orders late. If it has no date, Due is the one that was assumed.
type Expedite struct {
	model.OpenLine
	// Needed is the last day on which it would be in time for them all.
	Needed calendar.Day
	// Orders counts them, and Value is what their units cost.
	Orders int
	Value  float64

	last *openOrder
}

func (t *netting) outlook(orders []*openOrder) *Outlook {
	s, o := t.newSchedule(), &Outlook{}
	holding := map[*purchase]*Expedite{}
	for _, open := range orders {
		ready := s.serve(open)
		if ready.day <= open.due {
			continue
		}
		late := Late{OpenLine: open.OpenLine, Ready: ready.day, Item: s.inTheWay(ready)}
		late.Due = int(open.due)
		o.Late = append(o.Late, late)
		for _, finished := range ready.waitsFor {
			s.blame(finished, open, open.due, holding)
		}
	}
	for k, purchases := range t.purchases {
		for _, p := range purchases {
			if found := holding[p]; found != nil {
				o.Expedite = append(o.Expedite, *found)
			}
			if p.Dated && calendar.Day(p.Due) < t.today {
				o.Overdue = append(o.Overdue, p.OpenLine)
			}
			if p.countsFrom > 0 {
				o.FarOff = append(o.FarOff, p.OpenLine)
			}
		}
		if t.isBought(k) {
			o.Postpone = append(o.Postpone, t.unwanted(k)...)
		}
	}
	byDate := func(a, b model.OpenLine) int {
		return cmp.Or(a.Due-b.Due, cmp.Compare(t.items[a.Index].Name, t.items[b.Index].Name))
	}
	for _, lines := range [][]model.OpenLine{o.Postpone, o.Overdue, o.FarOff} {
		slices.SortStableFunc(lines, byDate)
	}
	slices.SortStableFunc(o.Expedite, func(a, b Expedite) int {
		return cmp.Or(cmp.Compare(a.Needed, b.Needed), byDate(a.OpenLine, b.OpenLine))
	})
	return o
}

// blame notes the purchases that keep a lot from being there on the day on which a late order needs it.
func (s *schedule) blame(l *lot, o *openOrder, needed calendar.Day, holding map[*purchase]*Expedite) {
	if l.day <= needed || l.blamedFor == o && l.neededOn <= needed {
		return
	}
	l.blamedFor, l.neededOn = o, needed
	start := s.after(needed, -s.takes[l.item])
	for _, part := range l.waitsFor {
		s.blame(part, o, start, holding)
	}
	if l.purchase == nil {
		return
	}
	found := holding[l.purchase]
	if found == nil {
		found = &Expedite{OpenLine: l.purchase.OpenLine, Needed: needed}
		if holding[l.purchase] = found; !found.Dated {
			found.Due = int(l.day)
		}
	}
	found.Needed = min(found.Needed, needed)
	if found.last != o {
		found.last, found.Orders = o, found.Orders+1
		found.Value += float64(float64(o.Units) * s.items[s.finished[o.Index]].Cost)
	}
}

// unwanted lists the last of a component's dated purchases, as far as they lie wholly within its excess. One that is
// far off is among them if the mean demand until then leaves an excess without it.
func (t *netting) unwanted(item int) (lines []model.OpenLine) {
	excess := t.lines[item].Excess - t.rise(item)
	for _, p := range slices.Backward(t.purchases[item]) {
		switch {
		case p.countsFrom > 0:
			used := float64(t.meanDemands()[item]*float64(t.period(p.arrives))) + float64(t.lines[item].NeededLater)
			if excess > 0 && float64(excess) >= used {
				lines = append(lines, p.OpenLine)
			}
		case p.Dated && p.Units <= excess:
			lines, excess = append(lines, p.OpenLine), excess-p.Units
		default:
			return lines
		}
	}
	return lines
}

// rise is by how much a plan will raise a component's base stock before a new order could follow one that is put off.
func (t *netting) rise(item int) (most int64) {
	coming := t.plant.Dates.ComingStocks
	for _, stock := range coming[:min(len(coming), farOffTimes*t.times[item])] {
		most = max(most, stock[t.items[item].Stock]-t.stock[item])
	}
	return most
}

// meanDemands returns that of each stock, the components first.
func (n *network) meanDemands() []float64 {
	if n.means == nil {
		n.means, _ = dist.OfStocks(n.system)
	}
	return n.means
}
