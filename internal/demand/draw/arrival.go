package draw

// Under first come, first served, the units of a day arrive in a uniformly random sequence. That is the same as
// giving each a moment that is uniform over the day. A scenario draws one moment t, and follows a unit of each product
// that arrives just then. Every other unit is ahead of it with the probability t, independently.

import "github.com/ato-lang/ato/internal/base/vector"

// sequences is how many different arrivals a scenario can draw. A spreadsheet keeps all digits of such a number.
const sequences = 1_000_000_000

// With fewer products than this, tossing coins for them all (coins.go) is no quicker than drawing for each.
const fewestSharingCoins = 8

// Ahead is a product's units that arrive before a followed unit of another product. Like the three methods below, it
// needs the arrivals to have been drawn.
func (b *Block) Ahead(product int) *vector.Floats { return b.row(product, aheadRow) }

// Own is a product's units up to and including its own followed unit. For the buyers of a choice, it is those ahead of
// the followed unit of the stated product.
func (b *Block) Own(product int) *vector.Floats { return b.row(product, ownRow) }

// Units is how many units a product's followed unit stands for, in a plain scenario. It is 0 if there is none.
func (b *Block) Units(product int) *vector.Floats { return b.row(product, unitsRow) }

// Chosen is by slot, in the order of [option.Slots]: the product for what the followed unit takes, or [NoChoice].
func (b *Block) Chosen(lane int) []int { return b.chosen[lane] }

// sequence is the number from which all of a scenario's arrivals follow.
func (s *Sample) sequence(index int) int64 {
	return s.givenOrBelow(sequenceHeading, s.sequenceKey, index, sequences)
}

// fillArrivals takes nil for the bias unless the own demands have been drawn by it.
func (b *Block) fillArrivals(bias *sizeBias) {
	var keys [vector.Lanes]uint64
	for lane, index := range b.indices {
		keys[lane] = derive(0, int(b.sample.sequence(index)))
	}
	digits := keys
	if b.sample.strataBits > 0 {
		b.sample.fillBits(digits[:], b.sample.calendarKey^b.sample.sequenceKey, b.indices[:])
	}
	for lane, key := range keys {
		b.coins[lane].reset(key, digits[lane])
	}
	for j, nameKey := range b.nameKeys {
		today, ahead, own := b.Today(j), b.Ahead(j), b.Own(j)
		if bias == nil || bias.dependent[j] {
			// A product whose demand is tied to another's keeps the plain day, since one of its own would change
			// theirs.
			*own, *b.Units(j) = *today, *today
		}
		if b.sample.strataBits > 0 && len(b.nameKeys) >= fewestSharingCoins {
			for lane := range b.coins {
				c := &b.coins[lane]
				ahead[lane], own[lane] = float64(c.ahead(int64(today[lane]))), float64(c.upToOwn(int64(own[lane])))
			}
			continue
		}
		for lane, key := range &keys {
			r, moment := random{key: key ^ nameKey}, b.coins[lane].moment
			ahead[lane] = float64(binomial(&r, int64(today[lane]), moment))
			if own[lane] > 0 {
				own[lane] = float64(1 + binomial(&r, int64(own[lane])-1, moment))
			}
		}
	}
	for k := range b.slots {
		s := &b.slots[k]
		for lane, key := range keys {
			r := random{key: key ^ s.key}
			b.chosen[lane][k] = s.choose(&r)
			b.shareOut(s, &r, int64(b.Ahead(s.Owner)[lane]), aheadRow, lane)
			b.shareOut(s, &r, max(int64(b.Own(s.Owner)[lane])-1, 0), ownRow, lane)
			for place, j := range s.Choices {
				b.Units(j)[lane] = s.Shares[place] * b.Units(s.Owner)[lane]
			}
		}
	}
}
