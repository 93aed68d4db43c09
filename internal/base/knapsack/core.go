package knapsack

// When rounding does not reach the relaxation's bound, most variables are still
// settled: moving one from its limit would cost more, at its reduced gain, than
// the whole gap. What remains is the core. It is cut into parts that share no
// row, columns that have become alike are merged, and rows are divided by their
// common divisor. Each part then gets its own branch and bound.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

type core struct {
	x []float64 // the solution, by column of the whole problem

	width    []float64 // by column: how far it may rise above x
	parent   []int32   // by column: union-find
	rows     []int32   // those that can still bind
	capacity []float64 // by row: what is left above x
	binds    []bool    // by row

	members []member
	// merged holds each column's index in the part. It is complemented (^) if the column was merged into another.
	merged  []int32
	entries []Entry
	tree    tree
}

// member is a column of the part being solved.
type member struct {
	column, rank int32
	signature    uint64 // a hash of its gain and coefficients
}

// hashMultiplier is 2^64 over the golden ratio, which spreads similar columns well.
const hashMultiplier = 0x9e3779b97f4a7c15

// solve searches the solutions within gap of the relaxation's bound. It returns the gain of c.x, and a bound on
// them all.
func (c *core) solve(lp *LP, gap, grain float64, effort Effort) (gain, bound float64) {
	c.narrow(lp, gap-grain+arith.Noise(gap+dot(lp.matrix.Gain, lp.x)))
	if !c.findRows(lp) {
		return math.Inf(-1), math.Inf(-1)
	}
	shortfall := 0.0
	for _, row := range c.rows {
		if !c.binds[row] {
			continue
		}
		c.buildPart(lp, row)
		found, partBound := c.tree.solve(grain, effort)
		shortfall += partBound - found
		for _, m := range c.members {
			merged := max(c.merged[m.column], ^c.merged[m.column])
			share := min(c.tree.best[merged], c.width[m.column])
			c.tree.best[merged] -= share
			c.x[m.column] += share
			c.width[m.column] = 0
		}
	}
	addScaled(c.x, 1, c.width)
	gain = dot(lp.matrix.Gain, c.x)
	return gain, gain + shortfall
}

// narrow limits each variable to the values that lose at most slack, and starts it at the lowest.
func (c *core) narrow(lp *LP, slack float64) {
	columns := len(lp.x)
	c.x, c.width = arith.Resize(c.x, columns), arith.Resize(c.width, columns)
	c.parent, c.merged = arith.Resize(c.parent, columns), arith.Resize(c.merged, columns)
	for column, reduced := range lp.reduced {
		c.parent[column] = int32(column)
		c.width[column] = lp.Upper[column]
		if math.Abs(reduced)*lp.Upper[column] > slack && !lp.matrix.ordered[column] {
			c.width[column] = math.Floor(arith.Positive(slack) / math.Abs(reduced))
			if reduced > 0 {
				c.x[column] = lp.Upper[column] - c.width[column]
			}
		}
	}
}

// findRows keeps the rows that can still bind and links their columns. It reports false if one is already violated.
func (c *core) findRows(lp *LP) bool {
	c.rows = c.rows[:0]
	c.capacity, c.binds = arith.Resize(c.capacity, len(lp.slack)), arith.Resize(c.binds, len(lp.slack))
	for _, row := range lp.Watched {
		capacity, most := lp.Capacity[row], 0.0
		for _, entry := range lp.matrix.Row(row) {
			capacity -= float64(entry.Value * c.x[entry.Index])
			most += float64(arith.Positive(entry.Value) * c.width[entry.Index])
		}
		if capacity < 0 {
			return false
		}
		if most <= capacity {
			continue
		}
		c.rows = append(c.rows, row)
		c.capacity[row], c.binds[row] = capacity, true
		root := c.partOf(lp, row)
		for _, entry := range lp.matrix.Row(row) {
			if c.width[entry.Index] > 0 {
				c.parent[c.find(entry.Index)] = root
			}
		}
	}
	return true
}

func (c *core) find(column int32) int32 {
	for c.parent[column] != column {
		c.parent[column] = c.parent[c.parent[column]]
		column = c.parent[column]
	}
	return column
}

// partOf returns the root column of the part that a row belongs to, or -1 if all its columns are fixed.
func (c *core) partOf(lp *LP, row int32) int32 {
	for _, entry := range lp.matrix.Row(row) {
		if c.width[entry.Index] > 0 {
			return c.find(entry.Index)
		}
	}
	return -1
}

// buildPart hands the tree the part that a row belongs to, and marks that part's rows as done.
func (c *core) buildPart(lp *LP, first int32) {
	root := c.partOf(lp, first)
	t := &c.tree
	t.matrix.Reset()
	t.limits, t.capacities = t.limits[:0], t.capacities[:0]
	c.mergeColumns(lp, root)
	for _, row := range c.rows {
		if c.binds[row] && c.partOf(lp, row) == root {
			c.binds[row] = false
			c.addRow(lp, row)
		}
	}
	t.matrix.Seal()
}

// mergeColumns gives the tree one column for each group of alike columns in a part.
func (c *core) mergeColumns(lp *LP, root int32) {
	t := &c.tree
	c.members = c.members[:0]
	for column := range int32(len(c.x)) {
		if c.width[column] == 0 || c.find(column) != root {
			continue
		}
		signature := math.Float64bits(lp.matrix.Gain[column])
		for _, entry := range lp.matrix.column(column) {
			if c.binds[entry.Index] {
				signature = (signature+uint64(entry.Index))*hashMultiplier + uint64(int64(entry.Value))
			}
		}
		c.members = append(c.members, member{column: column, rank: lp.Rank[column], signature: signature})
	}
	slices.SortFunc(c.members, func(a, b member) int { return int(a.rank - b.rank) })
	for k, m := range c.members {
		twin := slices.IndexFunc(c.members[:k], func(other member) bool {
			return other.signature == m.signature && c.alike(lp.matrix, m.column, other.column)
		})
		if twin >= 0 {
			c.merged[m.column] = ^c.merged[c.members[twin].column]
			t.limits[^c.merged[m.column]] += c.width[m.column]
			continue
		}
		c.merged[m.column] = int32(len(t.limits))
		t.matrix.Gain = append(t.matrix.Gain, lp.matrix.Gain[m.column])
		t.limits = append(t.limits, c.width[m.column])
	}
}

// alike reports whether two columns have the same gain, and the same coefficients in the rows that can bind.
func (c *core) alike(m *Matrix, a, b int32) bool {
	first, second := m.column(a), m.column(b)
	for {
		for len(first) > 0 && !c.binds[first[0].Index] {
			first = first[1:]
		}
		for len(second) > 0 && !c.binds[second[0].Index] {
			second = second[1:]
		}
		if len(first) == 0 || len(second) == 0 || first[0] != second[0] {
			return len(first)+len(second) == 0 && m.Gain[a] == m.Gain[b]
		}
		first, second = first[1:], second[1:]
	}
}

func (c *core) addRow(lp *LP, row int32) {
	c.entries = c.entries[:0]
	var divisor int64
	for _, entry := range lp.matrix.Row(row) {
		if c.width[entry.Index] > 0 && c.merged[entry.Index] >= 0 {
			c.entries = append(c.entries, Entry{c.merged[entry.Index], entry.Value})
			if divisor != 1 {
				divisor = arith.GCD(divisor, int64(math.Abs(entry.Value)))
			}
		}
	}
	for k := range c.entries {
		c.entries[k].Value /= float64(divisor)
	}
	c.tree.matrix.AddRow(c.entries)
	c.tree.capacities = append(c.tree.capacities, math.Floor(c.capacity[row]/float64(divisor)))
}
