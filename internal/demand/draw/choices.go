package draw

// Each unit chooses in each slot by itself, so the choices of a period's units are multinomial. They are drawn as a
// chain of binomials: the first choice takes its share of the units, the second its share of those that are left, and
// so on. All of a scenario's choices follow from the number that its arrivals do, so a sample file needs
// no more columns.

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// NoChoice stands for a unit that takes nothing in a slot.
const NoChoice = -1

// slot is one of an unfolded system, prepared for drawing.
type slot struct {
	option.Slot
	key uint64
	// chances holds each choice's share of the units that have taken none of those before it.
	chances []float64
}

func newSlots(system *model.System) (slots []slot) {
	for _, stated := range option.Slots(system) {
		s := slot{Slot: stated, key: nameKey(system.Products[stated.Owner].Name + "\x00" + stated.Name)}
		left := 1.0
		for _, share := range s.Shares {
			// Shares that add up to 1 but for rounding errors leave no unit without a choice.
			const roundingError = 1e-9
			chance := 1.0
			if left-share > roundingError {
				chance = share / left
			}
			s.chances, left = append(s.chances, chance), left-share
		}
		slots = append(slots, s)
	}
	return slots
}

// shareOut sets, for each choice, how many of some units take it. The list is by product.
func (s *slot) shareOut(r *random, units int64, byProduct []int64) {
	for k, j := range s.Choices {
		taken := units
		if s.chances[k] < 1 {
			taken = binomial(r, units, s.chances[k])
		}
		byProduct[j], units = taken, units-taken
	}
}

// choose returns the product that stands for what one unit takes, or [NoChoice].
func (s *slot) choose(r *random) int {
	for k, j := range s.Choices {
		if r.uniform() < s.chances[k] {
			return j
		}
	}
	return NoChoice
}

// Choices draws the demand of an unfolded system. It is not safe for concurrent use.
type Choices struct {
	slots            []slot
	stated, products int
	// These are room for the stated products' demand, and for how many periods of it are wanted.
	demand  []int64
	periods []int
}

// NewChoices returns room for one scenario.
func NewChoices(system *model.System) *Choices {
	return &Choices{slots: newSlots(system), stated: option.Stated(system), products: len(system.Products)}
}

// Fill is [Sample.Fill] for all products of the unfolded system. Periods must not be nil.
func (c *Choices) Fill(sample *Sample, index int, demand []int64, periods []int) (weight float64) {
	if c.slots == nil {
		return sample.Fill(index, demand, periods)
	}
	wanted := func(s *slot) (most int) {
		for _, j := range s.Choices {
			most = max(most, periods[j])
		}
		return most
	}
	c.periods = append(c.periods[:0], periods[:c.stated]...)
	for k := range c.slots {
		s := &c.slots[k]
		c.periods[s.Owner] = max(c.periods[s.Owner], wanted(s))
	}
	ages := len(demand) / c.products
	c.demand = arith.Resize(c.demand, ages*c.stated)
	weight = sample.Fill(index, c.demand, c.periods)
	for age := range ages {
		copy(demand[age*c.products:], c.demand[age*c.stated:][:c.stated])
	}
	key := derive(1, int(sample.sequence(index)))
	for k := range c.slots {
		s := &c.slots[k]
		for age := range wanted(s) {
			r, period := random{key: derive(key^s.key, age)}, demand[age*c.products:]
			s.shareOut(&r, period[s.Owner], period)
		}
	}
	return weight
}
