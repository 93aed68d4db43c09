package knapsack

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// wholeTolerance is how far from a whole number rounding errors may leave a variable.
const wholeTolerance = 1e-6

// packing is a solution in whole numbers, with its exact slacks.
type packing struct {
	x, slack []float64
	watched  []bool
	open     candidateList
}

func (p *packing) bind(m *Matrix) {
	p.x = arith.Resize(p.x, len(m.Gain))
	p.slack = arith.Resize(p.slack, m.Rows())
	p.watched = arith.Resize(p.watched, m.Rows())
}

// round rounds the relaxation down, fills what room is left up to the given limits, and returns the gain.
func (p *packing) round(lp *LP, limits []float64) float64 {
	for column, x := range lp.x {
		p.x[column] = arith.Positive(math.Floor(x + wholeTolerance))
		if p.x[column] > limits[column] {
			p.x[column] = limits[column]
		}
	}
	// Only a relaxation that rounding errors have spoilt can fail here.
	for !p.computeSlacks(lp) {
		for column := range p.x {
			p.x[column] = math.Floor(p.x[column] / 2)
		}
	}
	return p.fill(lp, limits)
}

// computeSlacks reports whether the solution is feasible.
func (p *packing) computeSlacks(lp *LP) bool {
	for _, row := range lp.Watched {
		slack := lp.Capacity[row]
		for _, entry := range lp.matrix.Row(row) {
			slack -= float64(entry.Value * p.x[entry.Index])
		}
		p.slack[row] = slack
		if slack < 0 {
			return false
		}
	}
	return true
}

// fill raises the variables that can rise, in the order of their reduced gains, and returns the gain. Raising a
// variable may make room for one that is ordered below it, which takes another round.
func (p *packing) fill(lp *LP, limits []float64) float64 {
	for _, row := range lp.Watched {
		p.watched[row] = true
	}
	for raised := true; raised; {
		raised = false
		p.open = p.open[:0]
		for column := range int32(len(p.x)) {
			if p.x[column] < limits[column] && p.room(lp, column, 1) > 0 {
				loss := -lp.reduced[column]
				if lp.matrix.Gain[column] == 0 {
					loss = math.MaxFloat64
				}
				p.open = append(p.open, candidate{ratio: loss, column: column, rank: -lp.Rank[column]})
			}
		}
		for len(p.open) > 0 {
			column := p.open.pop().column
			room := p.room(lp, column, limits[column]-p.x[column])
			p.x[column] += room
			for _, entry := range lp.matrix.column(column) {
				p.slack[entry.Index] -= float64(room * entry.Value)
				raised = raised || room > 0 && entry.Value < 0
			}
		}
	}
	for _, row := range lp.Watched {
		p.watched[row] = false
	}
	return dot(lp.matrix.Gain, p.x)
}

// room returns by how much, up to most, a variable can rise.
func (p *packing) room(lp *LP, column int32, most float64) float64 {
	for _, entry := range lp.matrix.column(column) {
		if p.watched[entry.Index] && p.slack[entry.Index] < most*entry.Value {
			if p.slack[entry.Index] < entry.Value {
				return 0
			}
			most = math.Floor(p.slack[entry.Index] / entry.Value)
		}
	}
	return most
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for k, term := range a {
		sum += float64(term * b[k])
	}
	return sum
}
