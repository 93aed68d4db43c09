package dist

// A table with an entry for each demand is too large for the processor's cache where demand is wide. But the inverse of
// a distribution function is nearly straight over a short slice of [0, 1). So each slice gets a line x(h) over its
// positions h = ⌊u·2³¹⌋. The demand steps from v to v + 1 at the position b_v = ⌊P(demand ≤ v)·2³¹⌋, and the line is
// placed so that, for every step in the slice,
//
//	v + 1 ≤ x(b_v) < v + 1 + doubt
//
// If the fraction of x(h) is at least the doubt, h lies strictly between two steps, and the draw is exactly ⌊x(h)⌋.
// All of this is in whole numbers, with 32 bits of fraction.

import (
	"math"
	"math/bits"

	"github.com/ato-lang/ato/internal/base/vector"
)

const (
	positions = 1 << vector.PositionBits
	one       = 1 << 32
	// With about slicesPerRoot × √entries slices, a few draws in a hundred are in doubt. More would crowd the cache.
	slicesPerRoot, fewestSlices, mostSlices = 16, 128, 1024
	// A slice with a gap between its demands has no line, so a list of values with gaps gets so many slices for each.
	slicesPerValue = 32
	// Newton's method takes so many steps from a line's guess. A table of up to shortTable entries is searched instead.
	newtonSteps, shortTable = 3, 128
)

// Lines is the table that gives most draws.
func (s *Sampler) Lines() []vector.Line { return s.lines }

// Guess returns what the lines give for a number u strictly between 0 and 1, and whether that is surely the demand.
func (s *Sampler) Guess(u float64) (units int64, isSure bool) {
	position := uint64(int64(u * positions))
	return s.lines[position>>(s.shift&63)].At(position)
}

// Doubt is a draw that the lines have not settled.
type Doubt struct {
	U     float64
	Units int64
	// Place is for the caller.
	Place int
}

// Settle replaces guesses by the demands. Each step goes through them all without a branch, so that the processor can
// wait for many parts of the table at once.
func (s *Sampler) Settle(doubts []Doubt) {
	cumulative := s.cumulative
	lowest, highest, isLong := 2, len(cumulative)-2, s.isGapless && len(cumulative) > shortTable
	for step, moved := 0, 1; step < newtonSteps && isLong && moved != 0; step++ {
		moved = 0
		for k := range doubts {
			d := &doubts[k]
			entry := min(max(int(d.Units-s.offset), lowest), highest)
			const leastStep = 1e-15 // This keeps the quotient finite.
			change := int(math.Ceil((d.U - cumulative[entry]) / (cumulative[entry] - cumulative[entry-1] + leastStep)))
			d.Units, moved = int64(entry+change)+s.offset, moved|change
		}
	}
	for k := range doubts {
		d := &doubts[k]
		entry := int(d.Units - s.offset)
		if !isLong || entry < lowest || entry > highest || cumulative[entry] < d.U || cumulative[entry-1] >= d.U {
			d.Units = s.search(d.U)
		}
	}
}

// Prefetch brings what most draws need into the processor's cache.
func (s *Sampler) Prefetch() {
	vector.Prefetch(s.lines)
	if len(s.cumulative) <= shortTable {
		vector.Prefetch(s.cumulative)
		vector.Prefetch(s.firsts)
	}
}

func (s *Sampler) fitLines() {
	wanted := int(slicesPerRoot * math.Sqrt(float64(len(s.values))))
	if s.cdf == nil && s.values[len(s.values)-1]-s.values[0] >= int64(len(s.values)) {
		wanted = slicesPerValue * len(s.values)
	}
	count := min(max(1<<bits.Len(uint(wanted/2)), fewestSlices), mostSlices)
	s.lines, s.firsts = make([]vector.Line, count), make([]int32, count+1)
	s.shift = vector.Shift(s.lines)
	entry := 0
	for slice := range s.firsts {
		for s.cumulative[entry] < float64(slice)/float64(count) || s.cumulative[entry] == 0 {
			entry++
		}
		s.firsts[slice] = int32(entry)
	}
	for slice := range s.lines {
		s.lines[slice] = s.fitLine(int64(slice)<<s.shift, int(s.firsts[slice]), int(s.firsts[slice+1]))
	}
}

// fitLine is given a slice's first position, and the entries of its lowest and highest demands.
func (s *Sampler) fitLine(start int64, first, last int) vector.Line {
	steps, width := int64(last-first), int64(1)<<s.shift
	// An even number's low half is below the greatest doubt, so this line only guesses.
	guess := vector.Line{Base: uint64(s.values[first]) * one, Doubt: math.MaxUint32}
	if !s.isExact(first) || s.values[last]-s.values[first] != steps {
		return guess
	}
	if steps == 0 {
		return vector.Line{Base: guess.Base}
	}
	guess.Slope = uint32(min(steps*one/width, one-1)) &^ 1
	guess.Base -= uint64(guess.Slope) * uint64(start)
	step := func(entry int) int64 { return int64(s.cumulative[entry]*positions) - start }
	// Any gentle slope will do for a single step.
	slope := one / 2 / width
	if steps > 1 {
		slope = (steps - 1) * one / max(step(last-1)-step(first), 1)
	}
	if slope >= one {
		return guess
	}
	// The line must not leave the slice's demands at its ends either.
	low, high := int64(0), slope*(width-1)-(steps+1)*one
	for entry := first; entry < last; entry++ {
		above := slope*step(entry) - int64(entry-first+1)*one
		low, high = min(low, above), max(high, above)
	}
	if high-low+1 >= one {
		return guess
	}
	return vector.Line{
		Base: uint64(s.values[first]*one - low - slope*start), Slope: uint32(slope), Doubt: uint32(high - low + 1),
	}
}
