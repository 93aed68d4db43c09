package order

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// farOffTimes is how many times as long as a new order a purchase may take, and still count as on order.
const farOffTimes = 2

// netting is what is needed of each item, and where that will come from. Its slices are by item.
type netting struct {
	*network
	lines []Line
	// purchases holds what is on order, from the earliest.
	purchases [][]*purchase
	// later holds the needs of a component that do not count yet, by the period from which they do.
	later [][]dated
}

// purchase is an open purchase order, or work that has started.
type purchase struct {
	model.OpenLine
	arrives calendar.Day
	// countsFrom is the first period in which it counts as on order.
	countsFrom int
}

// dated is some units in a period, which counts from today's.
type dated struct {
	period int
	units  int64
}

// net decides each item's line, from the products down. Credit is by component, and may be nil.
func (n *network) net(orders []*openOrder, credit []int64) (*netting, error) {
	count := len(n.items)
	t := &netting{
		network: n, lines: make([]Line, count), purchases: make([][]*purchase, count), later: make([][]dated, count),
	}
	t.listPurchases()
	built, err := t.addOrders(orders)
	if err != nil {
		return nil, err
	}
	// The open orders do not wait for the parts of builds that only replace what they take from a shelf.
	forStock, replacing := make([]int64, count), make([]int64, count)
	for k := count - 1; k >= 0; k-- {
		line := &t.lines[k]
		if !t.isBought(k) || t.isKnown(k) {
			line.Lacking = max(line.Needed-replacing[k]-max(t.held[k].OnHand, 0), 0)
		}
		line.Needed += forStock[k]
		if k < len(credit) {
			line.InAssemblies = credit[k]
		}
		t.decide(k)
		if !n.isBought(k) {
			// The parts of what is built for the open orders have been counted with those.
			awaited := max(line.Lacking-t.held[k].OnOrder, 0)
			err := cmp.Or(
				n.addParts(forStock, k, max(line.Order-built[k], 0)),
				n.addParts(replacing, k, max(built[k]-awaited, 0)),
			)
			if err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

// listPurchases dates what is on order. What has no date was ordered in the last period at the latest, and work
// without one has started today at the latest.
func (t *netting) listPurchases() {
	if t.plant.Dates == nil {
		return
	}
	for _, line := range t.plant.Dates.Purchases {
		k := line.Index
		if !t.isKnown(k) {
			continue
		}
		p := &purchase{OpenLine: line, arrives: calendar.Day(line.Due)}
		switch {
		case !line.Dated && t.isBought(k):
			p.arrives = t.after(t.today, max(t.times[k]-1, 1))
		case !line.Dated:
			p.arrives = t.after(t.today, t.times[k])
		case p.arrives < t.today:
			p.arrives = t.after(t.today, 1)
		case t.isBought(k):
			p.countsFrom = max(t.period(p.arrives)-farOffTimes*t.times[k], 0)
		}
		if p.countsFrom > 0 {
			t.lines[k].FarOff += p.Units
		}
		t.purchases[k] = append(t.purchases[k], p)
	}
	for _, purchases := range t.purchases {
		slices.SortStableFunc(purchases, func(a, b *purchase) int { return cmp.Compare(a.arrives, b.arrives) })
	}
}

// addOrders adds up what the open orders need. It returns what is built for those that count today.
func (t *netting) addOrders(orders []*openOrder) (built []int64, err error) {
	built, spare := make([]int64, len(t.items)), t.spares()
	for _, o := range orders {
		needs, err := t.passDown(o, o.Units, spare)
		if err != nil {
			return nil, err
		}
		t.useSpares(spare, needs)
		duePeriod := 0
		if !o.countsNow {
			duePeriod = t.period(o.due)
		}
		for _, wanted := range needs {
			line := &t.lines[wanted.item]
			if countsFrom := duePeriod - wanted.horizon; countsFrom > 0 {
				line.NeededLater += wanted.asked
				t.addLater(wanted.item, dated{countsFrom, wanted.asked})
			} else {
				line.Needed += wanted.asked
				built[wanted.item] += wanted.built
			}
			if line.Needed+line.NeededLater > model.MaxStock {
				return nil, t.tooManyUnits(wanted.item)
			}
		}
	}
	return built, nil
}

// addLater searches from the end, since the orders come by their due dates.
func (t *netting) addLater(item int, added dated) {
	later := t.later[item]
	at := len(later)
	for at > 0 && later[at-1].period > added.period {
		at--
	}
	if at > 0 && later[at-1].period == added.period {
		later[at-1].units += added.units
	} else {
		t.later[item] = slices.Insert(later, at, added)
	}
}

// position is what is on hand and counts as on order, less what is needed today.
func (t *netting) position(item int) int64 {
	return t.held[item].OnHand + t.held[item].OnOrder - t.lines[item].FarOff - t.lines[item].Needed
}

// nextReview returns the first period from one on in which an item is ordered.
func (t *netting) nextReview(item, period int) int {
	every := max(t.items[item].ReviewPeriod, 1)
	return period + (every-(t.plant.Period+period)%every)%every
}

func (t *netting) decide(k int) {
	item, line := &t.items[k], &t.lines[k]
	line.PeriodsToReview = t.nextReview(k, 0)
	if t.isBought(k) && !t.isKnown(k) {
		return
	}
	loose := t.position(k)
	position := loose + line.InAssemblies
	if shortfall := t.stock[k] - position; shortfall > 0 {
		line.Order = arith.RoundUp(max(shortfall, item.MinOrder), max(item.OrderQuantity, item.Piece()))
	}
	if line.PeriodsToReview > 0 {
		line.Order, line.Deferred = 0, line.Order
	}
	// Parts that are built in can be neither returned nor put off.
	line.Excess = max(min(position-(t.stock[k]+max(item.LeastOrder(), item.Piece())-1), loose), 0)
}

// newOrders yields the day and the units of today's order of a component, and of those that the open orders will call
// for later. These cover only what is missing: what they add for stock depends on base stocks that may change by then.
func (t *netting) newOrders(item int) iter.Seq2[calendar.Day, int64] {
	return func(yield func(calendar.Day, int64) bool) {
		isWanted := yield(t.today, t.lines[item].Order)
		position, purchases := t.position(item)+t.lines[item].Order, t.purchases[item]
		for _, needed := range append([]dated{{}}, t.later[item]...) {
			review := t.nextReview(item, needed.period)
			for ; len(purchases) > 0 && purchases[0].countsFrom <= review; purchases = purchases[1:] {
				if purchases[0].countsFrom > 0 {
					position += purchases[0].Units
				}
			}
			// An order that is due later counts from the first day of a period.
			day := t.start(review)
			if needed.period == 0 {
				day = t.after(t.today, review)
			}
			if position -= needed.units; position < 0 && isWanted {
				isWanted, position = yield(day, -position), 0
			}
		}
	}
}
