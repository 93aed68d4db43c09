// Package alloc allocates components to a scenario's orders, exactly, and tallies what that earns.
package alloc

import (
	"encoding/binary"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// Layout is a system's allocation problem as a knapsack, with a column for each tier.
// Rows with proportional terms share one row of the knapsack, where the scarcest counts.
type Layout struct {
	*recourse.Structure
	Matrix knapsack.Matrix
	// Links says, for each row of the structure, where it is in the matrix.
	Links []Link
	// Orderings are the matrix rows which say that a unit in one tier is also in the product's next.
	Orderings []int32
	// Grain divides every reward, or is 0.
	Grain float64
}

// Link is a row of the matrix, and the factor by which a row of the structure exceeds it.
type Link struct {
	Row     int32
	Divisor int64
}

// NewLayout prepares a structure for allocation.
func NewLayout(structure *recourse.Structure) *Layout {
	l := &Layout{Structure: structure}
	known := map[string]int32{}
	var key []byte
	var entries []knapsack.Entry
	for _, row := range structure.Rows {
		var divisor int64
		for _, term := range row.Terms {
			divisor = arith.GCD(divisor, term.Quantity)
		}
		key, entries = key[:0], entries[:0]
		for _, term := range row.Terms {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(term.Tier)), term.Quantity/divisor)
			entry := knapsack.Entry{Index: int32(term.Tier), Value: float64(term.Quantity / divisor)}
			entries = append(entries, entry)
		}
		shared, found := known[string(key)]
		if !found {
			shared = int32(l.Matrix.AddRow(entries))
			known[string(key)] = shared
		}
		l.Links = append(l.Links, Link{Row: shared, Divisor: divisor})
	}
	var rewards []float64
	for k, tier := range structure.Tiers {
		l.Matrix.Gain = append(l.Matrix.Gain, tier.Gain)
		rewards = append(rewards, structure.System.Products[tier.Product].Rewards[tier.Deadline])
		if !tier.Last {
			row := l.Matrix.AddRow([]knapsack.Entry{{Index: int32(k), Value: 1}, {Index: int32(k + 1), Value: -1}})
			l.Orderings = append(l.Orderings, int32(row))
		}
	}
	l.Matrix.Seal()
	l.Grain = arith.Grain(rewards)
	return l
}
