package plant

import (
	"slices"

	"github.com/ato-lang/ato/model"
)

// Opening is the state in which a run starts.
type Opening struct {
	// Period is the first to be run.
	Period int
	Supply Supply
	// OnHand is by store. If it is nil, each shelf holds the first period's base stock and its surplus.
	OnHand []int64
	// Due lists what is on its way.
	Due []Delivery
	// Waiting lists the open orders. They count as ordered in the first period, in this sequence and before its demand.
	Waiting []Order
}

// Delivery is some units that are on a store's shelf from a period on. One that is overdue comes in the first period.
type Delivery struct {
	Store, Period int
	Units         int64
}

// Order is some units of a product.
type Order struct {
	Product int
	Units   int64
}

// Open starts a run, and forgets any earlier one.
func (p *Plant) Open(o Opening, demand Demand, policy Policy) {
	p.Period, p.demand, p.policy, p.waiting = o.Period-1, demand, policy, o.Waiting
	p.unreserved, p.unassembled = p.unreserved[:0], p.unassembled[:0]
	clear(p.Backlog)
	clear(p.Overdue)
	for k := range p.works {
		w := &p.works[k]
		w.starts, w.ends = w.starts.emptied(), w.ends.emptied()
	}
	var stock []int64
	if o.OnHand == nil {
		stock = policy(o.Period)
	}
	for i := range p.Stores {
		s := &p.Stores[i]
		*s = Store{
			Item: &p.items[i], index: i, leadTime: o.Supply.LeadTimes[i],
			unclaimed: s.unclaimed.emptied(), claimed: s.claimed,
		}
		if o.OnHand == nil {
			s.OnHand = s.baseStock(stock) + o.Supply.Surplus[i]
		} else {
			s.OnHand = o.OnHand[i]
		}
		s.expect(p.Period, s.OnHand)
	}

	lastDue := o.Period
	for _, d := range o.Due {
		lastDue = max(lastDue, d.Period)
	}
	p.longestWait = longestWait(p.items, o.Supply) + lastDue - o.Period
	p.calendar, p.now = slices.Grow(p.calendar[:0], p.longestWait+2)[:p.longestWait+2], 0
	for k, e := range p.calendar {
		p.calendar[k] = events{deliveries: e.deliveries[:0], shipments: e.shipments[:0], overdue: e.overdue[:0]}
	}
	for _, d := range o.Due {
		period := max(d.Period, o.Period)
		p.Stores[d.Store].OnOrder += d.Units
		p.Stores[d.Store].expect(period, d.Units)
		due := p.dueIn(period - p.Period)
		due.deliveries = append(due.deliveries, delivery{store: d.Store, units: d.Units})
	}
}

func longestWait(items []model.Stage, supply Supply) int {
	waits := slices.Clone(supply.LeadTimes)
	for k := range items {
		start := 0
		if items[k].Item.Kind == model.ComponentKind {
			start = max(items[k].ReviewPeriod, 1)
		}
		for _, input := range items[k].Inputs {
			start = max(start, waits[input.Stage])
		}
		waits[k] += start
	}
	return slices.Max(append(waits, 1))
}
