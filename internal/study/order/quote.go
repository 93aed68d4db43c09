package order

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// Quote says when a new order can be ready, if it claims its parts after all the open ones.
type Quote struct {
	Ready calendar.Day
	// Item is the one of Items that it waits for longest, or -1.
	Item  int
	Items []model.Stage
	// UnitsNow counts those of its units that need wait for nothing but their own assembly.
	UnitsNow int64
	// Ready95 holds 19 times in 20. It is calendar.None unless a lead time in the product varies.
	Ready95 calendar.Day
	// Earliest is Ready if the order may take the parts of those that are not due for any purchase yet.
	Earliest calendar.Day
	// Unknown lists the product's components that have no position, and so count as not there.
	Unknown []int
}

// QuoteFor quotes for some units of a product, in a plant that has dates. The base stocks decide what is bought and
// built beyond the need.
func QuoteFor(system *model.System, stock []int64, plant *Plant, product int, units int64) (*Quote, error) {
	if system.HasOptions() {
		return nil, errors.New("a quote is not supported with options, since its date depends on what each order " +
			"has chosen; list the combinations as products")
	}
	n := newNetwork(system, stock, plant)
	wanted := model.OpenLine{Index: product, Units: units}
	all := n.queue(plant)
	behindAll, err := n.inquire(all, wanted)
	if err != nil {
		return nil, err
	}
	ready := behindAll.run(units)
	q := &Quote{
		Ready: ready.day, Earliest: ready.day, Item: behindAll.inTheWay(ready), Items: n.items,
		UnitsNow: behindAll.unitsNow(), Ready95: behindAll.ready95(),
	}
	if q.Ready95 != calendar.None {
		// A rare long delay can put the mean beyond that date.
		q.Ready95 = max(q.Ready95, q.Ready)
	}
	for _, s := range n.route(product) {
		if n.isBought(s.item) && !n.isKnown(s.item) {
			q.Unknown = append(q.Unknown, s.item)
		}
	}
	if urgent := slices.DeleteFunc(n.queue(plant), n.canWait); len(urgent) < len(all) && q.UnitsNow < units {
		behindUrgent, err := n.inquire(urgent, wanted)
		if err != nil {
			return nil, err
		}
		q.Earliest = min(q.Ready, behindUrgent.run(units).day)
	}
	return q, nil
}

// canWait reports whether all of an order's parts would be in time if they were bought after today.
func (n *network) canWait(o *openOrder) bool {
	period := n.period(o.due)
	return !slices.ContainsFunc(n.route(o.Index), func(s step) bool { return period <= s.horizon })
}

// inquiry is a new order behind some open ones, with all that they need bought at the next review.
type inquiry struct {
	*schedule
	wanted model.OpenLine
	ahead  []turn
	// shelf is what the open orders have left.
	shelf *shelf
}

// turn is an open order that needs one of the new order's assemblies, after some that do not. Those can delay the new
// order only by the components that they take, and by the spare assemblies that they use up. So their sums are enough.
type turn struct {
	// before is by item.
	before map[int]int64
	order  *openOrder // nil in the last turn
}

func (n *network) inquire(orders []*openOrder, wanted model.OpenLine) (*inquiry, error) {
	q := &inquiry{wanted: wanted, shelf: newShelf(n, n.plant.Assembled)}
	q.shelf.cover(orders)
	for _, o := range orders {
		o.countsNow = true
	}
	own, shelf := &openOrder{OpenLine: wanted, countsNow: true}, q.shelf.clone()
	shelf.cover([]*openOrder{own})
	t, err := n.net(append(slices.Clip(orders), own), shelf.credit())
	if err != nil {
		return nil, err
	}
	q.schedule = t.newSchedule()
	isOwn := make([]bool, len(n.items))
	for _, s := range n.route(wanted.Index) {
		isOwn[s.item] = n.hasStages || n.isBought(s.item)
	}
	next := turn{before: map[int]int64{}}
	for _, o := range orders {
		needs, _ := n.passDown(o, o.Units, q.spare)
		n.useSpares(q.spare, needs)
		if slices.ContainsFunc(needs, func(part need) bool { return isOwn[part.item] && !n.isBought(part.item) }) {
			q.ahead, next = append(q.ahead, turn{next.before, o}), turn{before: map[int]int64{}}
			continue
		}
		for _, part := range needs {
			if taken := part.asked - part.built; taken > 0 && (isOwn[part.item] || !n.isBought(part.item)) {
				next.before[part.item] += taken
			}
		}
	}
	q.ahead = append(q.ahead, next)
	return q, nil
}

// run serves the open orders afresh, and then so many units of the new one.
func (q *inquiry) run(units int64) *lot {
	clear(q.queues)
	if q.hasStages {
		q.spare = q.spares()
	}
	for _, t := range q.ahead {
		for item, taken := range t.before {
			if q.isBought(item) {
				q.take(item, taken, &lot{})
			} else {
				q.spare[item] -= taken
			}
		}
		if t.order != nil {
			q.serve(t.order)
		}
	}
	own := &openOrder{OpenLine: model.OpenLine{Index: q.wanted.Index, Units: units}}
	q.shelf.clone().cover([]*openOrder{own})
	return q.serve(own)
}

func (q *inquiry) unitsNow() int64 {
	atOnce := q.after(q.today, q.times[q.finished[q.wanted.Index]])
	isTooMany := func(fewer int) bool { return q.run(int64(fewer)+1).day > atOnce }
	return int64(sort.Search(int(q.wanted.Units), isTooMany))
}

// The date that holds 19 times in 20 comes from runs with drawn lead times. There are as many as serve about mostSteps
// items in all, within two limits. Both are multiples of 20.
const fewestRuns, mostRuns, mostSteps = 100, 2000, 4_000_000

// ready95 draws the time of what is yet to be ordered or built. What is on order keeps its date.
func (q *inquiry) ready95() calendar.Day {
	route := q.route(q.wanted.Index)
	steps := len(route)
	for _, t := range q.ahead {
		if steps += len(t.before); t.order != nil {
			steps += len(q.route(t.order.Index))
		}
	}
	runs := min(max(mostSteps/steps/20*20, fewestRuns), mostRuns)

	// Each lead time gets one draw from each of as many equally likely stretches as there are runs.
	random := rand.New(rand.NewPCG(1, 1))
	drawn, ranksOf := map[int][]int{}, map[string][]int{}
	for _, s := range route {
		item := &q.items[s.item]
		leadTime := leadtime.Of(&item.Component)
		if !leadTime.Varies() {
			continue
		}
		if ranksOf[item.LateWith] == nil || item.LateWith == "" {
			ranksOf[item.LateWith] = random.Perm(runs)
		}
		for _, rank := range ranksOf[item.LateWith] {
			periods := leadTime.Periods((float64(rank) + 0.5) / float64(runs))
			drawn[s.item] = append(drawn[s.item], q.timeOf(s.item, periods))
		}
	}
	if len(drawn) == 0 {
		return calendar.None
	}
	days := make([]calendar.Day, runs)
	for run := range days {
		for item, times := range drawn {
			q.takes[item] = times[run]
		}
		days[run] = q.run(q.wanted.Units).day
	}
	copy(q.takes, q.times)
	slices.Sort(days)
	return days[runs*19/20-1]
}
