package arith

import (
	"cmp"
	"slices"
	"strings"
)

// Indices returns 0 to count-1.
func Indices(count int) []int {
	indices := make([]int, count)
	for k := range indices {
		indices[k] = k
	}
	return indices
}

// ByFalling returns some items from the one with the highest key. Ties keep their order, and NaN comes last.
func ByFalling[Item any, Key cmp.Ordered](items []Item, key func(Item) Key) []Item {
	return slices.SortedStableFunc(slices.Values(items), func(a, b Item) int { return cmp.Compare(key(b), key(a)) })
}

// ByName returns the indices 0 to count-1, in the order of their names.
func ByName(count int, name func(int) string) []int {
	order := Indices(count)
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(name(a), name(b)) })
	return order
}
