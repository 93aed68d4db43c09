//go:build !purego

package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func hashAVX2(into *Positions, count int, keys *[Lanes]uint64)

//go:noescape
func permuteAVX2(into *Positions, count int, numbers *[Lanes]uint64, permutations *Permutation)

//go:noescape
func lookupAVX2(into *Floats, doubts *Mask, count int, positions *Positions, table *Line, shift uint64)

//go:noescape
func accumulateAVX2(rows *Floats, count int)

//go:noescape
func weighAVX2(into, rows *Floats, starts, picks *int32, factors *float64, count int)

//go:noescape
func addScaledAVX2(into, a *Floats, factor float64, b *Floats) float64

//go:noescape
func aboveAVX2(a *Floats, factor float64, b *Floats, limit float64) Mask

//go:noescape
func prefetch(start unsafe.Pointer, bytes int)
