package draw

// Each unit chooses in each slot by itself, so the choices of a period's units are multinomial. They are drawn as a
// chain of binomials: the first choice takes its share of the units, the second its share of those that are left, and
// so on. All of a scenario's choices follow from the number that its arrivals do, so a sample file needs
// no more columns.

import (
	"github.com/ato-lang/ato/internal/base/vector"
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

// shareOut sets, for each choice, how many of some units take it: in one lane of one of its rows.
func (b *Block) shareOut(s *slot, r *random, units int64, row, lane int) {
	for k, j := range s.Choices {
		taken := units
		if s.chances[k] < 1 {
			taken = binomial(r, units, s.chances[k])
		}
		b.row(j, row)[lane], units = float64(taken), units-taken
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

// fillChoices draws the demand for the choices, given that of the stated products.
func (b *Block) fillChoices() {
	for lane := 0; lane < vector.Lanes && b.slots != nil; lane++ {
		key := derive(1, int(b.sample.sequence(b.indices[lane])))
		for k := range b.slots {
			s := &b.slots[k]
			for age := range b.periods[s.Choices[0]] {
				r := random{key: derive(key^s.key, age)}
				b.shareOut(s, &r, int64(b.row(s.Owner, todayRow+age)[lane]), todayRow+age, lane)
			}
		}
	}
}
