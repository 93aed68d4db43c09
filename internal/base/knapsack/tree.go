package knapsack

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// pollEvery is the number of nodes from one call of Effort.Stop to the next.
const pollEvery = 256

// tree is a depth-first branch and bound on one part of the core. All its nodes share one simplex state.
type tree struct {
	matrix             Matrix
	limits, capacities []float64
	best               []float64

	lp          LP
	trial       packing
	trail       []savedLimits // the limits to restore on the way back up
	gain, grain float64
	unexplored  float64 // the highest bound of a node left for lack of effort
	effort      Effort
}

type savedLimits struct {
	column       int32
	lower, upper float64
}

func (t *tree) solve(grain float64, effort Effort) (gain, bound float64) {
	lp := &t.lp
	lp.Bind(&t.matrix)
	t.trial.bind(&t.matrix)
	copy(lp.Upper, t.limits)
	copy(lp.Capacity, t.capacities)
	for column := range lp.Rank {
		lp.Rank[column] = int32(column)
	}
	for row := range t.capacities {
		lp.Watched = append(lp.Watched, int32(row))
	}
	lp.capLimits()
	copy(t.limits, lp.Upper)
	lp.Start()
	t.best = arith.Resize(t.best, len(t.limits))
	t.gain, t.unexplored = 0, 0
	t.grain, t.effort = grain, effort
	t.explore(math.Inf(1))
	return t.gain, max(t.gain, t.unexplored)
}

func (t *tree) explore(parentBound float64) {
	lp := &t.lp
	t.effort.Nodes--
	if t.effort.Nodes%pollEvery == pollEvery-1 && t.effort.Stop != nil && t.effort.Stop() {
		t.effort.Nodes = -1
	}
	if t.effort.Nodes < 0 {
		t.unexplored = max(t.unexplored, parentBound)
		return
	}
	lp.restoreTightRows()
	if !lp.Optimize() && t.provenEmpty() {
		return
	}
	bound := min(lp.bound(), parentBound)
	if !improves(bound, t.gain, t.grain) {
		return
	}
	gain := t.trial.round(lp, t.limits)
	if gain > t.gain {
		t.gain = gain
		copy(t.best, t.trial.x)
		if !improves(bound, t.gain, t.grain) {
			return
		}
	}
	column, below := t.chooseBranch()
	if column < 0 {
		return
	}
	mark := len(t.trail)
	t.fixByReducedGain(lp.bound(), column)
	lower, upper := lp.lower[column], lp.Upper[column]
	t.trail = append(t.trail, savedLimits{column, lower, upper})
	up := lp.x[column]-below > 0.5
	for range 2 {
		if up {
			lp.setLimits(column, below+1, upper)
		} else {
			lp.setLimits(column, lower, below)
		}
		up = !up
		if improves(bound, t.gain, t.grain) {
			t.explore(bound)
		}
	}
	for _, saved := range t.trail[mark:] {
		lp.setLimits(saved.column, saved.lower, saved.upper)
	}
	t.trail = t.trail[:mark]
}

// provenEmpty checks in whole numbers that the present limits leave no solution: the least one overfills a row.
func (t *tree) provenEmpty() bool {
	lp, least := &t.lp, t.trial.x
	copy(least, lp.lower)
	for raised := true; raised; {
		raised = false
		for _, row := range lp.Watched {
			if !t.matrix.orders(row) {
				continue
			}
			smaller, larger := t.matrix.Row(row)[0].Index, t.matrix.Row(row)[1].Index
			if least[smaller] > least[larger] {
				least[larger], raised = least[smaller], true
				if least[larger] > lp.Upper[larger] {
					return true
				}
			}
		}
	}
	return !t.trial.computeSlacks(lp)
}

// chooseBranch returns a variable to split into at most below and more than below, or -1 if all are fixed.
func (t *tree) chooseBranch() (column int32, below float64) {
	lp := &t.lp
	column, best := -1, 0.0
	for _, basic := range lp.basis.columns {
		x := lp.x[basic]
		distance := math.Abs(x - math.Round(x))
		const leastGain = 1e-100 // lets a variable without a gain be chosen too
		score := distance * (t.matrix.Gain[basic] + leastGain)
		if distance > wholeTolerance && score > best && x > lp.lower[basic] && x < lp.Upper[basic] {
			column, below, best = basic, math.Floor(x), score
		}
	}
	if column >= 0 {
		return column, below
	}
	// Rounding errors hide the fraction, so halve the widest range.
	for candidate := range int32(len(lp.x)) {
		width := lp.Upper[candidate] - lp.lower[candidate]
		if width > best {
			column, below, best = candidate, math.Floor(lp.lower[candidate]+float64(width/2)), width
		}
	}
	return column, below
}

// fixByReducedGain is reduced-cost fixing: it limits each variable to the values that could still beat the best.
func (t *tree) fixByReducedGain(bound float64, except int32) {
	lp := &t.lp
	slack := arith.Positive(bound - t.gain - t.grain + arith.Noise(bound))
	for column, reduced := range lp.reduced {
		lower, upper := lp.lower[column], lp.Upper[column]
		if math.Abs(reduced)*(upper-lower) <= slack || int32(column) == except {
			continue
		}
		t.trail = append(t.trail, savedLimits{int32(column), lower, upper})
		width := math.Floor(slack / math.Abs(reduced))
		if reduced > 0 {
			lp.setLimits(int32(column), upper-width, upper)
		} else {
			lp.setLimits(int32(column), lower, lower+width)
		}
	}
}
