// Package vector does the innermost loops of sampling on several scenarios at once, one in each lane.
//
// Processors with AVX2 run the assembly in kernels_amd64.s, which the program in the folder generate writes. Others run
// the plain Go in plain.go, and so does a build with the tag purego. Both give the same bits.
package vector

//go:generate go run -C generate . -out ../kernels_amd64.s

import (
	"iter"
	"math/bits"
	"unsafe"
)

// Lanes is enough to repay a call, and few enough to keep a large plant's scenarios in the processor's cache.
const Lanes = 16

// Floats holds a number for each lane.
type Floats [Lanes]float64

// Mask holds a bit for each lane.
type Mask uint16

// Lanes lists those whose bits are set.
func (m Mask) Lanes() iter.Seq[int] {
	return func(yield func(int) bool) {
		for left := m; left != 0 && yield(bits.TrailingZeros16(uint16(left))); {
			left &= left - 1
		}
	}
}

// Has reports whether a lane's bit is set.
func (m Mask) Has(lane int) bool { return m>>lane&1 != 0 }

// Fill sets all lanes to one number.
func (f *Floats) Fill(number float64) {
	for lane := range f {
		f[lane] = number
	}
}

// Sum adds up the lanes, in their order.
func (f *Floats) Sum() (sum float64) {
	for _, number := range f {
		sum += number
	}
	return sum
}

// These are the constants of the SplitMix64 generator.
const Increment, firstMultiplier, secondMultiplier = 0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb

// PositionBits is how many of a random number's highest bits make its position. SplitMix64's last step leaves that many
// as they are, so [Hash] can leave the step out.
const PositionBits = 31

// Line gives a whole number for the positions in one slice of a table. With x = Base + Slope × position, modulo 2^64,
// that is the high half of x. It is in doubt if the low half is below Doubt.
type Line struct {
	Base         uint64
	Slope, Doubt uint32
}

// At returns the number at a position, and whether it is sure.
func (l *Line) At(position uint64) (number int64, isSure bool) {
	x := l.Base + uint64(l.Slope)*position
	return int64(x >> 32), uint32(x) >= l.Doubt
}

// Shift turns a position into its slice of a table, whose length is a power of two.
func Shift(table []Line) uint { return PositionBits - uint(bits.TrailingZeros(uint(len(table)))) }

// Positions holds one in each lane.
type Positions [Lanes]uint64

// Hash runs a SplitMix64 generator in each lane, from its key. The position of output k goes to into[k].
func Hash(into []Positions, keys *[Lanes]uint64) {
	if hasAVX2 && len(into) > 0 {
		hashAVX2(&into[0], len(into), keys)
		return
	}
	hashPlain(into, keys)
}

// Permutation shuffles the numbers that have no bits but the highest ones, in Mask, and adds a shift. Its factors are
// odd.
type Permutation struct{ First, Second, Shift, Mask uint32 }

// mixingShift brings the high bits of a product, which depend on all others, down to the low ones.
const mixingShift = 3

// Apply returns the image of a number.
func (p *Permutation) Apply(x uint32) uint32 {
	x *= p.First
	return (x^x>>mixingShift&p.Mask)*p.Second + p.Shift
}

// Permute sets into[k] to the positions of the images of some numbers under permutation k.
func Permute(into []Positions, numbers *[Lanes]uint64, permutations []Permutation) {
	if hasAVX2 && len(into) > 0 {
		permuteAVX2(&into[0], len(into), numbers, &permutations[:len(into)][0])
		return
	}
	permutePlain(into, numbers, permutations)
}

// Lookup sets into[k] to what a table gives at positions[k], and doubts[k] to the lanes in which that is in doubt. The
// assembly does not check that the positions have at most [PositionBits].
func Lookup(into []Floats, doubts []Mask, positions []Positions, table []Line) {
	if count := len(into); hasAVX2 && count > 0 {
		lookupAVX2(&into[0], &doubts[:count][0], count, &positions[:count][0], &table[0], uint64(Shift(table)))
		return
	}
	lookupPlain(into, doubts, positions, table)
}

// Accumulate replaces each row by its sum with those before it.
func Accumulate(rows []Floats) {
	if hasAVX2 && len(rows) > 0 {
		accumulateAVX2(&rows[0], len(rows))
		return
	}
	accumulatePlain(rows)
}

// Weigh sets into to the sum, over k, of factors[k] × rows[starts[picks[k]]]. The assembly does not check those two
// indices.
func Weigh(into *Floats, rows []Floats, starts, picks []int32, factors []float64) {
	if hasAVX2 && len(picks) > 0 {
		weighAVX2(into, &rows[0], &starts[0], &picks[0], &factors[:len(picks)][0], len(picks))
		return
	}
	weighPlain(into, rows, starts, picks, factors)
}

// AddScaled sets into to a + factor × b, and returns its highest lane. No number may be NaN or −0.
func AddScaled(into, a *Floats, factor float64, b *Floats) (highest float64) {
	if hasAVX2 {
		return addScaledAVX2(into, a, factor, b)
	}
	return addScaledPlain(into, a, factor, b)
}

// Above marks the lanes in which a + factor × b is above a limit.
func Above(a *Floats, factor float64, b *Floats, limit float64) Mask {
	if hasAVX2 {
		return aboveAVX2(a, factor, b, limit)
	}
	return abovePlain(a, factor, b, limit)
}

// Prefetch asks the processor to bring a list into its cache, and does not wait for it. It may do nothing.
func Prefetch[T any](list []T) {
	if hasAVX2 && len(list) > 0 {
		prefetch(unsafe.Pointer(&list[0]), len(list)*int(unsafe.Sizeof(list[0])))
	}
}
