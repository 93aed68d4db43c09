package order

// The open orders are served one after another. Each item has a queue of lots, by the day on which they are there: the
// shelf, what is on order, and what will be ordered. An order takes the earliest units. What it has built takes its
// parts in the same way, starts when the last of them is there, and joins the queue of its own item.
//
// With stages that must be done unit by unit, since a part may reach a product by two ways, and a stocked assembly that
// is built again for one unit may serve the next. So units go together only as long as all their dates are the same.

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
)

// lot is some units of an item that are there from one day on.
type lot struct {
	item int
	day  calendar.Day
	// purchase is nil unless the units are on order already.
	purchase *purchase
	// waitsFor lists the lots of parts that go into these units, and are not there today.
	waitsFor []*lot

	// blamedFor is the last late order for which the lot was looked at, and neededOn when that order needed it.
	blamedFor *openOrder
	neededOn  calendar.Day
}

// entry is the units of a lot that are still free. It repeats the day, so that a queue can be read without its lots.
type entry struct {
	day   calendar.Day
	units int64
	lot   *lot
}

// schedule is a run through the open orders. Its slices are by item.
type schedule struct {
	*netting
	// takes is like times, but need not hold the means.
	takes []int
	// queues holds nil for an item that has not been asked for yet.
	queues [][]entry
	spare  []int64
	days   []calendar.Day // working memory
}

func (t *netting) newSchedule() *schedule {
	return &schedule{
		netting: t, takes: slices.Clone(t.times), queues: make([][]entry, len(t.items)), spare: t.spares(),
		days: make([]calendar.Day, len(t.items)),
	}
}

// lots returns an item's queue.
func (s *schedule) lots(item int) []entry {
	if s.queues[item] != nil {
		return s.queues[item]
	}
	s.queues[item] = make([]entry, 0, len(s.purchases[item])+2)
	s.add(&lot{item: item, day: s.today}, s.held[item].OnHand)
	for _, p := range s.purchases[item] {
		s.add(&lot{item: item, day: p.arrives, purchase: p}, p.Units)
	}
	if s.isBought(item) {
		for day, units := range s.newOrders(item) {
			s.add(&lot{item: item, day: s.after(day, s.takes[item])}, units)
		}
	}
	// A shelf with less than nothing is made good first. For an assembly, that may take more than is being built.
	s.take(item, -s.held[item].OnHand, &lot{})
	return s.queues[item]
}

func (s *schedule) add(l *lot, units int64) {
	queue := s.lots(l.item)
	at := len(queue)
	for at > 0 && queue[at-1].day > l.day {
		at--
	}
	if units > 0 {
		s.queues[l.item] = slices.Insert(queue, at, entry{l.day, units, l})
	}
}

// take claims the earliest units of an item for another lot, and delays that until they are there.
func (s *schedule) take(item int, units int64, into *lot) {
	queue := s.lots(item)
	for units > 0 && len(queue) > 0 {
		first := &queue[0]
		taken := min(units, first.units)
		if first.day > s.today {
			into.day, into.waitsFor = max(into.day, first.day), append(into.waitsFor, first.lot)
		}
		units, first.units = units-taken, first.units-taken
		if first.units == 0 {
			first.lot, queue = nil, queue[1:]
		}
	}
	s.queues[item] = queue
}

// sameDay counts an item's earliest units that are all there from one day on, up to about as many as are wanted.
func (s *schedule) sameDay(item int, wanted int64) (units int64) {
	queue := s.lots(item)
	for k := 0; k < len(queue) && queue[k].day == queue[0].day && units < wanted; k++ {
		units += queue[k].units
	}
	return units
}

// serve returns a lot whose day is that on which an order is ready. The netting has checked the sizes of its needs.
func (s *schedule) serve(o *openOrder) *lot {
	product := s.finished[o.Index]
	ready := &lot{item: product, day: s.today}
	if !s.hasStages {
		needs, _ := s.passDown(o, o.Units, s.spare)
		ready.waitsFor = make([]*lot, 0, len(needs))
		for _, wanted := range needs[1:] {
			s.take(wanted.item, wanted.asked, ready)
		}
		if !o.isFinished {
			ready.day = s.after(ready.day, s.takes[product])
		}
		return &lot{item: product, day: ready.day, waitsFor: []*lot{ready}}
	}
	for left := o.Units; left > 0; {
		units := s.alike(o, left)
		needs, _ := s.passDown(o, units, s.spare)
		s.useSpares(s.spare, needs)
		for _, wanted := range slices.Backward(needs) {
			s.build(wanted.item, wanted.built)
		}
		s.take(product, units, ready)
		left -= units
	}
	return ready
}

// alike says how many of an order's next units get the same dates at every stage. That is at least one.
func (s *schedule) alike(o *openOrder, left int64) int64 {
	if left == 1 {
		return 1
	}
	needs, _ := s.passDown(o, 1, s.spare)
	for _, wanted := range slices.Backward(needs) {
		k := wanted.item
		if wanted.built > 0 && wanted.built < wanted.asked {
			return 1
		}
		first, built := calendar.Day(math.MaxInt32), calendar.Day(math.MaxInt32)
		if queue := s.lots(k); len(queue) > 0 {
			first = queue[0].day
		}
		if wanted.built > 0 {
			start := s.today
			for _, input := range s.inputs[k] {
				start = max(start, s.days[input.Stage])
			}
			built = s.after(start, s.takes[k])
		} else if !s.isBought(k) {
			left = min(left, s.spare[k]/wanted.asked)
		}
		// What is built no later than the first lot serves any number of units.
		if s.days[k] = min(first, built); first < built {
			left = min(left, s.sameDay(k, left*wanted.asked)/wanted.asked)
		}
		if left <= 1 {
			return 1
		}
	}
	return left
}

// build makes some units of an item, in runs whose parts are there on the same day.
func (s *schedule) build(item int, units int64) {
	for units > 0 {
		inputs, together := s.inputs[item], units
		for k := 0; k < len(inputs) && together > 1; k++ {
			quantity := inputs[k].Quantity
			together = min(together, max(s.sameDay(inputs[k].Stage, together*quantity)/quantity, 1))
		}
		run := &lot{item: item, day: s.today, waitsFor: make([]*lot, 0, len(inputs))}
		for _, input := range inputs {
			s.take(input.Stage, together*input.Quantity, run)
		}
		run.day = s.after(run.day, s.takes[item])
		s.add(run, together)
		units -= together
	}
}

// inTheWay returns the item for which an order waits longest: the last part of its last part, as far down as any has
// to be waited for. It is -1 if the order waits for nothing but its own assembly.
func (s *schedule) inTheWay(ready *lot) int {
	last := ready
	for len(last.waitsFor) > 0 {
		last = slices.MaxFunc(last.waitsFor, func(a, b *lot) int {
			if a.day != b.day {
				return cmp.Compare(a.day, b.day)
			}
			return cmp.Compare(s.items[b.item].Name, s.items[a.item].Name)
		})
	}
	if last.item == ready.item && last.purchase == nil {
		return -1
	}
	return last.item
}
