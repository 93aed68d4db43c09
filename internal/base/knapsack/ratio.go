package knapsack

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// computePivotRow writes the violated constraint in terms of the tight rows and the nonbasic variables.
func (lp *LP) computePivotRow(v violation) {
	b := &lp.basis
	lp.touched = lp.touched[:0]
	b.weights = b.weights[:len(b.rows)]
	clear(b.weights)
	if v.row < 0 {
		addScaled(b.weights, v.sign, b.inverseRow(v.position))
	} else {
		for _, entry := range lp.matrix.Row(v.row) {
			position := b.columnPosition[entry.Index]
			if position >= 0 {
				addScaled(b.weights, entry.Value, b.inverseRow(position))
			}
		}
		lp.addToPivotRow(v.row, 1)
	}
	for position, weight := range b.weights {
		if math.Abs(weight) > negligibleWeight {
			lp.addToPivotRow(b.rows[position], -weight)
		} else {
			b.weights[position] = 0
		}
	}
}

func (lp *LP) addToPivotRow(row int32, factor float64) {
	for _, entry := range lp.matrix.Row(row) {
		if !lp.inPivotRow[entry.Index] {
			lp.inPivotRow[entry.Index] = true
			lp.touched = append(lp.touched, entry.Index)
		}
		lp.alpha[entry.Index] += float64(factor * entry.Value)
	}
}

// ratioTest is the bound-flipping ratio test. It moves variables to their other limit for as long as some of the
// violation is left. It returns the column or the position of the tight row that takes up the rest, or -1 for both,
// and the dual step.
func (lp *LP) ratioTest(amount float64) (entering, leavingRow int32, step float64) {
	b := &lp.basis
	leavingRow, rowStep := int32(-1), math.Inf(1)
	for position, weight := range b.weights {
		if weight > pivotTolerance*lp.matrix.scale[b.rows[position]] && b.duals[position] < rowStep*weight {
			leavingRow, rowStep = int32(position), arith.Positive(b.duals[position])/weight
		}
	}
	lp.candidates = lp.candidates[:0]
	for _, column := range lp.touched {
		alpha, x := lp.alpha[column], lp.x[column]
		canHelp := alpha > pivotTolerance && x > lp.lower[column] || alpha < -pivotTolerance && x < lp.Upper[column]
		if !canHelp || b.columnPosition[column] >= 0 {
			continue
		}
		ratio := arith.Positive(lp.reduced[column] / alpha)
		if ratio <= rowStep {
			lp.candidates = append(lp.candidates, candidate{ratio: ratio, column: column, rank: lp.Rank[column]})
		}
	}
	for len(lp.candidates) > 0 {
		next := lp.candidates.pop()
		column := next.column
		step = next.ratio
		amount -= float64(math.Abs(lp.alpha[column]) * (lp.Upper[column] - lp.lower[column]))
		if amount <= lp.tolerance {
			return column, -1, step
		}
		if lp.alpha[column] > 0 {
			lp.move(column, lp.lower[column])
		} else {
			lp.move(column, lp.Upper[column])
		}
	}
	if leavingRow >= 0 {
		step = rowStep
	}
	return -1, leavingRow, step
}

type candidate struct {
	ratio        float64
	column, rank int32
}

// candidateList is a plain list that gives up its least element. Most ratio tests take only one or two.
type candidateList []candidate

func (h *candidateList) pop() candidate {
	list, least := *h, 0
	for k := 1; k < len(list); k++ {
		if list[k].ratio < list[least].ratio || list[k].ratio == list[least].ratio && list[k].rank > list[least].rank {
			least = k
		}
	}
	found := list[least]
	list[least] = list[len(list)-1]
	*h = list[:len(list)-1]
	return found
}
