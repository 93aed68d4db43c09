//go:build !amd64 || purego

package vector

import "unsafe"

const hasAVX2 = false

// These are never called. They only let the other files compile.
var (
	hashAVX2       func(into *Positions, count int, keys *[Lanes]uint64)
	permuteAVX2    func(into *Positions, count int, numbers *[Lanes]uint64, permutations *Permutation)
	lookupAVX2     func(into *Floats, doubts *Mask, count int, positions *Positions, table *Line, shift uint64)
	accumulateAVX2 func(rows *Floats, count int)
	weighAVX2      func(into, rows *Floats, starts, picks *int32, factors *float64, count int)
	addScaledAVX2  func(into, a *Floats, factor float64, b *Floats) float64
	aboveAVX2      func(a *Floats, factor float64, b *Floats, limit float64) Mask
	prefetch       func(start unsafe.Pointer, bytes int)
)
