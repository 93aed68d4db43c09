package knapsack

// The linear program is solved by the dual simplex method, in the form that
// suits a problem where few rows bind. It starts with every variable at its
// limit and no basis at all, and repeatedly makes the most violated constraint
// hold. The basis is only the rows that are tight and as many variables, with
// a dense inverse. The ratio test takes long steps: it drops whole products,
// cheapest first, until the next would be too many, so a scenario in which one
// row binds takes one iteration. Every iterate has feasible duals, and bounds are
// computed from those alone, so they hold whatever rounding does to the rest.

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// pivotTolerance is the smallest pivot that keeps the inverse accurate.
	pivotTolerance = 1e-9
	// A constraint counts as violated above absoluteTolerance plus relativeTolerance of the largest row.
	absoluteTolerance, relativeTolerance = 1e-9, 1e-14
	// Amounts below these are rounding errors. Skipping them keeps the updates sparse.
	negligibleWeight, negligibleSlack, negligibleChange = 1e-15, 1e-13, 1e-14
	// The iterations are limited, in case the method cycles. The duals give a valid bound wherever it stops.
	baseIterations, iterationsPerRow = 20, 10
)

// LP is the state of a linear relaxation. Fill in Capacity, Upper and Watched, then call Start.
type LP struct {
	Capacity []float64 // by row; only watched rows need one
	Upper    []float64 // by column
	Watched  []int32   // the rows that may bind
	// Rank breaks ties, by column: the highest gives way first.
	Rank []int32

	matrix            *Matrix
	lower, x, reduced []float64 // by column
	slack             []float64 // by row
	tolerance         float64

	basis basis

	// alpha is the pivot row, and touched lists its columns that are not 0.
	alpha      []float64
	inPivotRow []bool
	touched    []int32
	candidates candidateList
}

// Bind sizes the state for a matrix.
func (lp *LP) Bind(m *Matrix) {
	rows, columns := m.Rows(), len(m.Gain)
	lp.matrix = m
	lp.Capacity, lp.slack = arith.Resize(lp.Capacity, rows), arith.Resize(lp.slack, rows)
	lp.Upper, lp.lower = arith.Resize(lp.Upper, columns), arith.Resize(lp.lower, columns)
	lp.x, lp.reduced = arith.Resize(lp.x, columns), arith.Resize(lp.reduced, columns)
	lp.alpha, lp.inPivotRow = arith.Resize(lp.alpha, columns), arith.Resize(lp.inPivotRow, columns)
	lp.Rank, lp.Watched = arith.Resize(lp.Rank, columns), lp.Watched[:0]
	lp.basis.bind(rows, columns)
}

// Start puts every variable at its upper limit, stops watching the rows that
// cannot bind, and reports whether any row is violated.
func (lp *LP) Start() bool {
	lp.basis.clear()
	copy(lp.x, lp.Upper)
	copy(lp.reduced, lp.matrix.Gain)
	violated, largest := false, 1.0
	watched := lp.Watched[:0]
	for _, row := range lp.Watched {
		slack := lp.Capacity[row]
		for _, entry := range lp.matrix.Row(row) {
			slack -= float64(entry.Value * lp.x[entry.Index])
		}
		lp.slack[row] = slack
		if slack < 0 || lp.matrix.orders(row) {
			watched = append(watched, row)
			violated = violated || slack < 0
			size := (lp.Capacity[row] - slack) * lp.matrix.scale[row]
			if size > largest {
				largest = size
			}
		}
	}
	lp.Watched = watched
	lp.tolerance = absoluteTolerance + float64(relativeTolerance*largest)
	return violated
}

// Optimize runs the simplex method from the present state. It reports false if no solution exists.
func (lp *LP) Optimize() bool {
	for range baseIterations + iterationsPerRow*len(lp.Watched) {
		worst := lp.mostViolated()
		if worst.amount == 0 {
			break
		}
		if !lp.enforce(worst) {
			return false
		}
	}
	return true
}

// violation is a row over its capacity, or a basic variable past a limit: above it for sign 1, below for -1.
type violation struct {
	row, position int32 // one of them is -1
	sign, amount  float64
}

func (lp *LP) mostViolated() violation {
	worst, score := violation{}, lp.tolerance
	for _, row := range lp.Watched {
		scaled := -lp.slack[row] * lp.matrix.scale[row]
		if scaled > score && lp.basis.rowPosition[row] < 0 {
			worst, score = violation{row: row, position: -1, sign: 1, amount: -lp.slack[row]}, scaled
		}
	}
	for position, column := range lp.basis.columns {
		over, under := lp.x[column]-lp.Upper[column], lp.lower[column]-lp.x[column]
		if over > score {
			worst, score = violation{row: -1, position: int32(position), sign: 1, amount: over}, over
		} else if under > score {
			worst, score = violation{row: -1, position: int32(position), sign: -1, amount: under}, under
		}
	}
	return worst
}

// enforce is one iteration. It reports false if the violation cannot be removed.
func (lp *LP) enforce(v violation) bool {
	b := &lp.basis
	lp.computePivotRow(v)
	entering, leavingRow, step := lp.ratioTest(v.amount)
	feasible := entering >= 0 || leavingRow >= 0
	pivot := 0.0
	if entering >= 0 {
		pivot = lp.alpha[entering]
	}
	for _, column := range lp.touched {
		if b.columnPosition[column] < 0 {
			lp.reduced[column] -= float64(step * lp.alpha[column])
		}
		lp.alpha[column], lp.inPivotRow[column] = 0, false
	}
	for position, weight := range b.weights {
		b.duals[position] -= float64(step * weight)
	}
	if feasible {
		if v.row < 0 {
			column := b.columns[v.position]
			lp.reduced[column] = v.sign * step
			lp.move(column, lp.x[column]-float64(v.sign*v.amount))
			lp.x[column] = lp.nearestLimit(column)
		}
		if entering >= 0 {
			lp.reduced[entering] = 0
		}
		b.exchange(lp.matrix, v, entering, leavingRow, pivot, step)
	}
	lp.restoreTightRows()
	return feasible
}

func (lp *LP) nearestLimit(column int32) float64 {
	if lp.x[column]-lp.lower[column] < lp.Upper[column]-lp.x[column] {
		return lp.lower[column]
	}
	return lp.Upper[column]
}

func (lp *LP) move(column int32, to float64) {
	change := to - lp.x[column]
	if change != 0 {
		lp.x[column] = to
		for _, entry := range lp.matrix.column(column) {
			lp.slack[entry.Index] -= float64(change * entry.Value)
		}
	}
}

// restoreTightRows moves the basic variables so that the tight rows have no slack.
func (lp *LP) restoreTightRows() {
	b := &lp.basis
	b.sparse = b.sparse[:0]
	for position, row := range b.rows {
		if math.Abs(lp.slack[row]) > negligibleSlack {
			b.sparse = append(b.sparse, Entry{Index: int32(position), Value: lp.slack[row]})
		}
	}
	for position, change := range b.timesSparse() {
		if math.Abs(change) > negligibleChange {
			column := b.columns[position]
			lp.move(column, lp.x[column]+change)
		}
	}
}

// setLimits changes a variable's range, keeping the duals feasible. Call restoreTightRows afterwards.
func (lp *LP) setLimits(column int32, lower, upper float64) {
	lp.lower[column], lp.Upper[column] = lower, upper
	switch {
	case lp.basis.columnPosition[column] >= 0:
		// A basic variable stays where it is, and the next iteration repairs it if need be.
	case lp.reduced[column] >= 0:
		lp.move(column, upper)
	default:
		lp.move(column, lower)
	}
}

func addScaled(sum []float64, factor float64, terms []float64) {
	for k, term := range terms[:len(sum)] {
		sum[k] += float64(factor * term)
	}
}
