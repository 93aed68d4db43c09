package draw

// Under first come, first served, the units of a day arrive in a uniformly random sequence. That is the same as
// giving each a moment that is uniform over the day. A scenario draws one moment t, and follows a unit of each product
// that arrives just then. Every other unit is ahead of it with the probability t, independently.

import (
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// sequences is how many different arrivals a scenario can draw. A spreadsheet keeps all digits of such a number.
const sequences = 1_000_000_000

// Arrivals says, by product, what is ahead of the followed units in one scenario.
type Arrivals struct {
	// Ahead is the product's units that arrive before a followed unit of another product.
	Ahead []int64
	// Own is the product's units up to and including its own followed unit. For the buyers of a choice, it is
	// those ahead of the followed unit of the stated product.
	Own []int64
	// Weight is how many units the followed one stands for. It is 0 if there is none.
	Weight []float64
	// Chosen is by slot, in the order of [option.Slots]: the product for what the followed unit takes, or [NoChoice].
	Chosen []int

	nameKeys []uint64 // by stated product
	slots    []slot
}

// NewArrivals returns room for one scenario's arrivals.
func NewArrivals(system *model.System) *Arrivals {
	count := len(system.Products)
	a := &Arrivals{Ahead: make([]int64, count), Own: make([]int64, count), Weight: make([]float64, count)}
	a.slots = newSlots(system)
	a.Chosen = make([]int, len(a.slots))
	for j := range option.Stated(system) {
		a.nameKeys = append(a.nameKeys, nameKey(system.Products[j].Name))
	}
	return a
}

// sequence is the number from which all of a scenario's arrivals follow.
func (s *Sample) sequence(index int) int64 {
	return s.givenOrBelow(sequenceHeading, s.sequenceKey, index, sequences)
}

// FillArrivals draws the arrivals of a scenario, given today's demand.
func (s *Sample) FillArrivals(index int, today []int64, a *Arrivals) {
	key := derive(0, int(s.sequence(index)))
	moment := uniform(key)
	for j, units := range today[:len(a.nameKeys)] {
		r := random{key: key ^ a.nameKeys[j]}
		own, weight := s.ownDemand(index, j, units)
		a.Ahead[j], a.Own[j], a.Weight[j] = binomial(&r, units, moment), 0, weight
		if own > 0 {
			a.Own[j] = 1 + binomial(&r, own-1, moment)
		}
	}
	for k := range a.slots {
		slot := &a.slots[k]
		r := random{key: key ^ slot.key}
		a.Chosen[k] = slot.choose(&r)
		slot.shareOut(&r, a.Ahead[slot.Owner], a.Ahead)
		slot.shareOut(&r, max(a.Own[slot.Owner]-1, 0), a.Own)
		for place, j := range slot.Choices {
			a.Weight[j] = slot.Shares[place] * a.Weight[slot.Owner]
		}
	}
}
