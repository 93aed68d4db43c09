package draw

// Where orders are lumpy or suppliers late, most shortages come from one extreme draw, and most of a sample's error
// from how many of those it happens to hold. A stratified sample takes that away (Latin hypercube sampling). It comes
// in independent batches of N = 2^m scenarios. Within a batch, the random number for one purpose in scenario s is
//
//	u = (π(s) + offset) / N
//
// where the permutation π of 0 … N − 1 and the offset are drawn for that purpose alone, such as one product's demand in
// one period. So each of the N equal strata of (0, 1) is drawn exactly once.
//
// The numbers of one scenario are independent and uniform, as in a plain sample, so no mean is biased. The scenarios of
// a batch are not independent. Their mean mostly varies less than a plain one, and its true error shows between
// batches.

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/vector"
)

// mostStrataBits limits a batch to a million scenarios, so that one word holds both factors of a permutation.
const mostStrataBits = 20

// Stratified returns a sample with batches of 2^bits scenarios, which must be at least a block. It is drawn in less
// time too (coins.go). Releases need not agree on its draws, so it is only for the solver's own use, and only a [Block]
// draws it.
func (s *Sample) Stratified(bits int) *Sample {
	other := *s
	other.strataBits = uint(bits)
	return &other
}

// BatchSize is the number of scenarios in each of the sample's independent batches.
func (s *Sample) BatchSize() int { return 1 << s.strataBits }

// strata gives the random numbers of one purpose, in one batch.
type strata struct {
	vector.Permutation
	// fine holds the bits of the offset that the permutation has no room for.
	fine uint32
}

// strataOf returns those for one age of a key.
func strataOf(key uint64, age int, bits uint) strata {
	// The shift alone makes a number uniform. The factors only mix the scenarios, so a cheaper hash will do for them.
	shift, factors := derive(key, age), (key^uint64(age+1)*vector.Increment)*vector.Increment
	const factorBits = 1<<mostStrataBits - 1
	return strata{
		Permutation: vector.Permutation{
			First:  uint32(factors>>(64-mostStrataBits)) | 1,
			Second: uint32(factors>>(64-2*mostStrataBits))&factorBits | 1,
			Shift:  uint32(shift >> 32), Mask: ^uint32(0) << (32 - bits),
		},
		fine: uint32(shift),
	}
}

// place is a scenario's number within its batch, in the highest bits of 32.
func (s *Sample) place(index int) uint32 { return uint32(index) << (32 - s.strataBits) }

func (s strata) bits(place uint32) uint64 { return uint64(s.Apply(place))<<32 | uint64(s.fine) }

// fillBits draws random bits for one purpose in some scenarios of a block.
func (s *Sample) fillBits(into []uint64, key uint64, indices []int) {
	if s.strataBits == 0 {
		for k, index := range indices {
			into[k] = derive(key, index)
		}
		return
	}
	strata := strataOf(derive(key, indices[0]>>s.strataBits), 0, s.strataBits)
	for k, index := range indices {
		into[k] = strata.bits(s.place(index))
	}
}

// numbers are the random ones for one product's demand, by age and lane.
type numbers struct {
	// keys is by lane. In a stratified sample it holds the scenarios' places, and the next two lists are by age.
	keys         [vector.Lanes]uint64
	permutations []vector.Permutation
	fine         []uint32
	room         []vector.Positions
}

func (n *numbers) start(b *Block, key uint64, ages int) {
	s := b.sample
	n.permutations, n.fine = n.permutations[:0], n.fine[:0]
	if s.strataBits == 0 {
		s.fillBits(n.keys[:], key, b.indices[:])
		return
	}
	for lane, index := range &b.indices {
		n.keys[lane] = uint64(s.place(index))
	}
	key = derive(key, b.indices[0]>>s.strataBits)
	for age := range ages {
		strata := strataOf(key, age, s.strataBits)
		n.permutations, n.fine = append(n.permutations, strata.Permutation), append(n.fine, strata.fine)
	}
}

func (n *numbers) bits(age, lane int) uint64 {
	if len(n.fine) == 0 {
		return derive(n.keys[lane], age)
	}
	return strata{n.permutations[age], n.fine[age]}.bits(uint32(n.keys[lane]))
}

func (n *numbers) positions(ages int) []vector.Positions {
	n.room = slices.Grow(n.room[:0], ages)[:ages]
	if len(n.fine) == 0 {
		vector.Hash(n.room, &n.keys)
	} else {
		vector.Permute(n.room, &n.keys, n.permutations)
	}
	return n.room
}
