package plant

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/model"
)

// Store is one item's stock.
type Store struct {
	Item *model.Component
	// OnHand is on the shelf at the end of the period, reserved or not. OnOrder is then on its way.
	OnHand, OnOrder int64
	// Received came in during the period, and Reordered was ordered in it.
	Received, Reordered int64

	leadTime int
	owed     int64 // to orders that have not yet taken it off the shelf
	// unclaimed is what no order has claimed yet, whether on the shelf or on its way.
	unclaimed lots
	// claimedAhead counts the units that orders have claimed of a delivery that the next review has yet to order.
	claimedAhead int64

	needed  int64 // by the orders that are being queued
	claimed []lot // by those orders
}

// position is the stock on hand and on order, less what is owed to waiting orders.
func (s *Store) position() int64 { return s.OnHand + s.OnOrder - s.owed }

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
// base stock.
func (s *Store) review(today int, baseStock int64) {
	s.Reordered = 0
	shortfall := baseStock - s.position()
	if shortfall <= 0 || s.nextReview(today) != today {
		return
	}
	s.Reordered = shortfall
	if s.Item.OrderQuantity > 1 {
		s.Reordered = arith.RoundUp(shortfall, s.Item.OrderQuantity)
	}
	s.OnOrder += s.Reordered
	s.unclaimed.add(lot{period: s.arrival(today), units: s.Reordered - s.claimedAhead})
	s.claimedAhead = 0
}

// claim reserves what is needed from the earliest units that no earlier order has claimed.
func (s *Store) claim(today int) {
	s.claimed = s.claimed[:0]
	for wanted := s.needed; wanted > 0; {
		if s.unclaimed.isEmpty() {
			// Between two reviews, orders can ask for more than has been ordered. The next review will cover them.
			s.claimed = append(s.claimed, lot{period: s.arrival(s.nextReview(today)), units: wanted})
			s.claimedAhead += wanted
			return
		}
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
