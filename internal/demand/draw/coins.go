package draw

// Each of a day's units is ahead of a followed one with the same chance t, the scenario's moment. So a scenario can
// toss 64 such coins at once, and count the heads among as many as a product has units. Each coin is a random number
// that is compared with t, one binary digit after another, and a random word holds one digit of all 64. A digit settles
// half of the coins that are left.
//
// The products take their units ahead from different coins, because those add up in a shared part. Their own units
// all take the same further coins, since no followed unit depends on the own units of two products. Those are kept in
// heaps of 64, 128, 256, … coins, so that the binary digits of a number of units say which heaps to count.

import "math/bits"

// coins are those of one scenario.
type coins struct {
	random
	moment float64
	digits uint64
	// unused holds so many coins that are left for the units ahead.
	unused uint64
	left   int64
	// own holds 64 coins for the own units, if hasOwn. heaps holds the heads in so many of the heaps.
	own    uint64
	hasOwn bool
	heaps  []int64
}

// reset starts the scenario whose moment is uniform(digits).
func (c *coins) reset(key, digits uint64) {
	*c = coins{random: random{key: key}, moment: uniform(digits), digits: digits, heaps: c.heaps[:0]}
}

func (c *coins) toss() (heads uint64) {
	for open, digits := ^uint64(0), c.digits; open != 0; digits <<= 1 {
		theirs, digit := c.bits(), uint64(int64(digits)>>63)
		heads |= open & digit &^ theirs
		open &^= theirs ^ digit
	}
	return heads
}

// ahead draws how many of a product's units are ahead of another's followed unit.
func (c *coins) ahead(units int64) (heads int64) {
	if units >= 64 {
		return binomial(&c.random, units, c.moment)
	}
	if units > c.left {
		heads, units = int64(bits.OnesCount64(c.unused)), units-c.left
		c.unused, c.left = c.toss(), 64
	}
	heads += int64(bits.OnesCount64(c.unused & (1<<(units&63) - 1)))
	c.unused, c.left = c.unused>>(units&63), c.left-units
	return heads
}

// upToOwn draws how many of a product's units come up to and including its own followed unit.
func (c *coins) upToOwn(units int64) int64 {
	if units == 0 {
		return 0
	}
	if !c.hasOwn {
		c.own, c.hasOwn = c.toss(), true
	}
	others := uint64(units - 1)
	for len(c.heaps) < bits.Len64(others>>6) {
		c.heaps = append(c.heaps, binomial(&c.random, 64<<len(c.heaps), c.moment))
	}
	heads := int64(bits.OnesCount64(c.own & (1<<(others&63) - 1)))
	for digits := others >> 6; digits != 0; digits &= digits - 1 {
		heads += c.heaps[bits.TrailingZeros64(digits)]
	}
	return 1 + heads
}
