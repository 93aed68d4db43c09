// Command generate writes the assembly of package vector. The functions do what their namesakes in plain.go do.
//
// It is a module of its own, so that ato does not depend on avo.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A row of 16 floats takes so many registers, of so many bytes each.
const quarters, quarterBytes, rowBytes = 4, 32, quarters * quarterBytes

func main() {
	ConstraintExpr("!purego")
	hash()
	permute()
	lookup()
	accumulate()
	weigh()
	addScaled()
	above()
	prefetch()
	Generate()
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func quarter(row Mem, k int) Mem { return row.Offset(k * quarterBytes) }

// broadcast returns a register with a float parameter in all its lanes.
func broadcast(name string) reg.VecVirtual {
	all := YMM()
	address, _ := Param(name).Resolve()
	VBROADCASTSD(address.Addr, all)
	return all
}

// constant returns memory with a number in four lanes.
func constant(name string, number uint64) Mem {
	data := GLOBL(name, RODATA|NOPTR)
	for lane := range 4 {
		DATA(8*lane, U64(number))
	}
	return data
}

func zeros() (row [quarters]reg.VecVirtual) {
	for k := range row {
		row[k] = YMM()
		VXORPD(row[k], row[k], row[k])
	}
	return row
}

// addToMask puts the sign bits of a quarter into their place in a mask.
func addToMask(mask reg.GPVirtual, signs reg.VecVirtual, k int) {
	if k == 0 {
		VMOVMSKPD(signs, mask)
		return
	}
	bits := GP32()
	VMOVMSKPD(signs, bits)
	SHLL(U8(4*k), bits)
	ORL(bits, mask)
}

func end() {
	VZEROUPPER()
	RET()
}

// multiplier holds the halves of a 64-bit factor, since AVX2 only multiplies numbers of 32 bits.
type multiplier struct{ low, high Mem }

func newMultiplier(name string, factor uint64) multiplier {
	return multiplier{low: constant(name+"Low", factor&0xffffffff), high: constant(name+"High", factor>>32)}
}

// mix is z = (z ^ z>>shift) × factor.
func mix(z reg.VecVirtual, shift uint8, factor multiplier) {
	high, cross := YMM(), YMM()
	VPSRLQ(U8(shift), z, high)
	VPXOR(high, z, z)
	VPSRLQ(U8(32), z, high)
	VPMULUDQ(factor.low, high, high)
	VPMULUDQ(factor.high, z, cross)
	VPADDQ(cross, high, high)
	VPSLLQ(U8(32), high, high)
	VPMULUDQ(factor.low, z, z)
	VPADDQ(high, z, z)
}

func hash() {
	increment := constant("increment", 0x9e3779b97f4a7c15)
	first, second := newMultiplier("first", 0xbf58476d1ce4e5b9), newMultiplier("second", 0x94d049bb133111eb)
	TEXT("hashAVX2", NOSPLIT, "func(into *[16]uint64, count int, keys *[16]uint64)")
	row, keys, count := pointer("into"), pointer("keys"), Load(Param("count"), GP64())
	var states [quarters]reg.VecVirtual
	for k := range states {
		states[k] = YMM()
		VMOVDQU(quarter(keys, k), states[k])
	}
	Label("hash")
	for k, state := range states {
		z := YMM()
		VPADDQ(increment, state, state)
		VMOVDQA(state, z)
		mix(z, 30, first)
		mix(z, 27, second)
		VPSRLQ(U8(33), z, z)
		VMOVDQU(z, quarter(row, k))
	}
	ADDQ(U32(rowBytes), row.Base)
	DECQ(count)
	JNZ(LabelRef("hash"))
	end()
}

// permute works in the low half of each lane, and leaves the high half to hold what it may.
func permute() {
	const permutationBytes, mixingShift = 16, 3
	TEXT("permuteAVX2", NOSPLIT, "func(into *[16]uint64, count int, numbers *[16]uint64, permutations *[4]uint32)")
	row, numbers, permutation := pointer("into"), pointer("numbers"), pointer("permutations")
	count := Load(Param("count"), GP64())
	Label("permute")
	first, second, shift, mask := YMM(), YMM(), YMM(), YMM()
	for k, field := range []reg.VecVirtual{first, second, shift, mask} {
		VPBROADCASTD(permutation.Offset(4*k), field)
	}
	for k := range quarters {
		x, high := YMM(), YMM()
		VPMULUDQ(quarter(numbers, k), first, x)
		VPSRLD(U8(mixingShift), x, high)
		VPAND(mask, high, high)
		VPXOR(high, x, x)
		VPMULUDQ(second, x, x)
		VPADDD(shift, x, x)
		VPSLLQ(U8(32), x, x)
		VPSRLQ(U8(33), x, x)
		VMOVDQU(x, quarter(row, k))
	}
	ADDQ(U8(permutationBytes), permutation.Base)
	ADDQ(U32(rowBytes), row.Base)
	DECQ(count)
	JNZ(LabelRef("permute"))
	end()
}

// lookup reads the table with plain loads, because gathers are slow on many processors.
func lookup() {
	// A whole number that is put into the mantissa of 2^52 becomes a float when 2^52 is taken off.
	twoTo52, lowHalf := constant("twoTo52", 0x4330000000000000), constant("lowHalf", 0xffffffff)
	TEXT("lookupAVX2", NOSPLIT,
		"func(into *[16]float64, doubts *uint16, count int, positions *[16]uint64, table *[2]uint64, shift uint64)")
	row, count := pointer("into"), Load(Param("count"), GP64())
	doubts, positions, table := pointer("doubts"), pointer("positions"), pointer("table")
	Load(Param("shift"), reg.RCX)
	Label("look")
	mask := GP32()
	for k := range quarters {
		line := func(lane int) Mem {
			slice := GP64()
			MOVQ(quarter(positions, k).Offset(8*lane), slice)
			SHRQ(reg.CL, slice)
			ADDQ(slice, slice)
			return table.Idx(slice, 8)
		}
		even, odd, x, slope, doubt, low := YMM(), YMM(), YMM(), YMM(), YMM(), YMM()
		VMOVDQU(line(0), even.AsX())
		VMOVDQU(line(1), odd.AsX())
		VINSERTI128(U8(1), line(2), even, even)
		VINSERTI128(U8(1), line(3), odd, odd)
		VPUNPCKLQDQ(odd, even, x)
		VPUNPCKHQDQ(odd, even, slope)
		VPSRLQ(U8(32), slope, doubt)
		VPMULUDQ(quarter(positions, k), slope, slope)
		VPADDQ(slope, x, x)
		VPAND(lowHalf, x, low)
		VPSUBQ(doubt, low, low)
		addToMask(mask, low, k)
		VPSRLQ(U8(32), x, x)
		VPOR(twoTo52, x, x)
		VSUBPD(twoTo52, x, x)
		VMOVDQU(x, quarter(row, k))
	}
	MOVW(mask.As16(), doubts)
	ADDQ(U8(2), doubts.Base)
	ADDQ(U32(rowBytes), positions.Base)
	ADDQ(U32(rowBytes), row.Base)
	DECQ(count)
	JNZ(LabelRef("look"))
	end()
}

func accumulate() {
	TEXT("accumulateAVX2", NOSPLIT, "func(rows *[16]float64, count int)")
	row, count, sums := pointer("rows"), Load(Param("count"), GP64()), zeros()
	Label("row")
	for k, sum := range sums {
		VADDPD(quarter(row, k), sum, sum)
		VMOVUPD(sum, quarter(row, k))
	}
	ADDQ(U32(rowBytes), row.Base)
	DECQ(count)
	JNZ(LabelRef("row"))
	end()
}

func weigh() {
	TEXT("weighAVX2", NOSPLIT, "func(into, rows *[16]float64, starts, picks *int32, factors *float64, count int)")
	rows, starts, picks, factors := pointer("rows"), pointer("starts"), pointer("picks"), pointer("factors")
	count, term, sums := Load(Param("count"), GP64()), GP64(), zeros()
	XORQ(term, term)
	Label("term")
	at, factor := GP64(), YMM()
	MOVLQSX(picks.Idx(term, 4), at)
	MOVLQSX(starts.Idx(at, 4), at)
	SHLQ(U8(7), at) // This multiplies by rowBytes.
	ADDQ(rows.Base, at)
	VBROADCASTSD(factors.Idx(term, 8), factor)
	for k, sum := range sums {
		product := YMM()
		VMULPD(quarter(Mem{Base: at}, k), factor, product)
		VADDPD(product, sum, sum)
	}
	INCQ(term)
	CMPQ(term, count)
	JNE(LabelRef("term"))
	into := pointer("into")
	for k, sum := range sums {
		VMOVUPD(sum, quarter(into, k))
	}
	end()
}

// scaledSums returns a + factor × b, from the parameters with those names.
func scaledSums() (sums [quarters]reg.VecVirtual) {
	a, b, factor := pointer("a"), pointer("b"), broadcast("factor")
	for k := range sums {
		sums[k] = YMM()
		VMULPD(quarter(b, k), factor, sums[k])
		VADDPD(quarter(a, k), sums[k], sums[k])
	}
	return sums
}

func addScaled() {
	TEXT("addScaledAVX2", NOSPLIT, "func(into, a *[16]float64, factor float64, b *[16]float64) float64")
	sums, into := scaledSums(), pointer("into")
	for k, sum := range sums {
		VMOVUPD(sum, quarter(into, k))
	}
	VMAXPD(sums[1], sums[0], sums[0])
	VMAXPD(sums[3], sums[2], sums[2])
	VMAXPD(sums[2], sums[0], sums[0])
	highest, other := sums[0].AsX(), XMM()
	VEXTRACTF128(U8(1), sums[0], other)
	VMAXPD(other, highest, highest)
	VUNPCKHPD(highest, highest, other)
	VMAXSD(other, highest, highest)
	result, _ := ReturnIndex(0).Resolve()
	VMOVSD(highest, result.Addr)
	end()
}

func above() {
	TEXT("aboveAVX2", NOSPLIT, "func(a *[16]float64, factor float64, b *[16]float64, limit float64) uint16")
	const greater = 0x1e
	sums, limit, mask := scaledSums(), broadcast("limit"), GP32()
	for k, sum := range sums {
		VCMPPD(U8(greater), limit, sum, sum)
		addToMask(mask, sum, k)
	}
	Store(mask.As16(), ReturnIndex(0))
	end()
}

func prefetch() {
	TEXT("prefetch", NOSPLIT, "func(start *byte, bytes int)")
	const cacheLine = 64
	at, left := pointer("start"), Load(Param("bytes"), GP64())
	Label("line")
	PREFETCHT1(at)
	ADDQ(U8(cacheLine), at.Base)
	SUBQ(U8(cacheLine), left)
	JG(LabelRef("line"))
	RET()
}
