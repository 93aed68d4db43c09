package plant

import (
	"fmt"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/model"
)

// Store is one item's stock.
type Store struct {
	Item *model.Stage
	// OnHand is on the shelf at the end of the period, reserved or not. OnOrder is then on its way: for
	// an assembly or a product, that is the work that has started.
	OnHand, OnOrder int64
	// Received came in during the period, and Reordered was ordered in it.
	Received, Reordered int64

	index     int // among the stores
	leadTime  int
	unstarted int64 // ordered, but waiting for parts
	asked     int64 // of it by today's orders
	owed      int64 // to orders that have not yet taken it off the shelf
	// unclaimed is what no order has claimed yet, whether on the shelf or on its way.
	unclaimed lots
	// claimedAhead counts the units that orders have claimed of a delivery that the next review has yet to order.
	claimedAhead int64

	needed  int64 // by the orders that are being queued
	claimed []lot // by those orders
}

// position is the stock on hand and on order, less what is owed to waiting orders.
func (s *Store) position() int64 { return s.OnHand + s.OnOrder + s.unstarted - s.owed }

// baseStock picks the store's from a policy's.
func (s *Store) baseStock(stock []int64) int64 {
	if s.Item.Stock < 0 {
		return 0
	}
	return stock[s.Item.Stock]
}

// owe takes an order, and reports whether the store can still count what it owes.
func (s *Store) owe(units int64) bool {
	s.asked += units
	s.owed += units
	return s.owed <= model.MaxStock
}

func (s *Store) tooManyUnits() error {
	return fmt.Errorf("the open orders for %q pass the limit of %g units; count it in a larger unit",
		s.Item.Name, float64(model.MaxStock))
}

func (s *Store) receive(units int64) {
	s.Received += units
	s.OnHand += units
	s.OnOrder -= units
}

// nextReview returns the first period from today on at whose end the component is ordered. Users count periods from 1,
// and that number must be a multiple of the review period.
func (s *Store) nextReview(today int) int {
	every := s.Item.ReviewPeriod
	if every <= 1 {
		return today
	}
	return today + (every-(today+1)%every)%every
}

// arrival is the period in which a purchase is on the shelf. It goes out at the end of its period, so with a lead time
// of 0 it is there in the next one.
func (s *Store) arrival(ordered int) int { return ordered + 1 + s.leadTime }

// review orders, if today is the day, the fewest multiples of the order quantity that bring the position up to the
// base stock and reach the minimum order.
func (s *Store) review(today int, baseStock int64) {
	s.Reordered = 0
	shortfall := baseStock - s.position()
	if shortfall <= 0 {
		return
	}
	if next := s.nextReview(today); next != today {
		// Between two reviews, orders can ask for more than has been ordered. The next review will cover them.
		ahead := max(-s.position(), 0)
		s.expect(s.arrival(next), ahead-s.claimedAhead)
		s.claimedAhead = ahead
		return
	}
	s.Reordered = max(shortfall, s.Item.MinOrder)
	if s.Item.OrderQuantity > 1 {
		s.Reordered = arith.RoundUp(s.Reordered, s.Item.OrderQuantity)
	}
	s.OnOrder += s.Reordered
	s.expect(s.arrival(today), s.Reordered-s.claimedAhead)
	s.claimedAhead = 0
}

// expect lets orders claim units that are on the shelf from a period on.
func (s *Store) expect(period int, units int64) {
	s.unclaimed.add(lot{period: period, units: units, cause: s.index})
}

// claim reserves what is needed from the earliest units that no earlier order has claimed.
func (s *Store) claim() {
	s.claimed = s.claimed[:0]
	for wanted := s.needed; wanted > 0; {
		taken := s.unclaimed.takeUpTo(wanted)
		s.claimed = append(s.claimed, taken)
		wanted -= taken.units
	}
}

// claimedBy returns how many of the claimed units are on the shelf by a period.
func (s *Store) claimedBy(period int) (units int64) {
	for _, l := range s.claimed {
		if l.period <= period {
			units += l.units
		}
	}
	return units
}
