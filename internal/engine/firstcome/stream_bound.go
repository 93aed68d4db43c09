package firstcome

// A stream fixes its multipliers λ and its rule of blame before it sees a scenario. Take the truly best stocks, and let
//
//	X = Σ_promises λ·(weight of their late units − weight that may be late)
//
// in one scenario. Its mean is at most 0, whatever came before. So a weighted mean of X over all scenarios is very
// likely below a margin, which follows from its variance. That is one constraint that the best stocks meet there, and
// blame only understates lateness. So its Lagrangian bound (lagrangian.go), at any scale, is a bound for them. If late
// units count in the objective too, their mean has an error of its own, which is taken off.

import (
	"slices"
)

// record adds up all that a stream has read, with the weights that the steering gives it. So the steering evens out
// the very losses that the bound is made of.
type record struct {
	// weight is that of each scenario in the present step, and total that of all before. scale is the product of all
	// scales that the promises' multipliers have been given.
	weight, total, scale float64

	cells *levels
	// blamed is by side and cell. It is nil for a side in which no units count.
	blamed [2][]float64
	losses [2]losses
}

// weights returns the present weight for each side.
func (r *record) weights() [2]float64 { return [2]float64{r.weight, r.weight / r.scale} }

// losses adds up what a side loses in each scenario, under the stocks that were the best in each step.
type losses struct {
	late, allowed float64
	// squares is of late − allowed, and count is what that would be if the difference were always 1.
	squares, count float64
	// lateSquares and lateCubes say how large the losses are that make up most of the variance.
	lateSquares, lateCubes float64
}

func (l *losses) add(late, allowed float64) {
	square := float64(late * late)
	l.merge(losses{late, allowed, float64((late - allowed) * (late - allowed)), 1, square, float64(square * late)}, 1)
}

func (l *losses) merge(other losses, weight float64) {
	square := float64(weight * weight)
	l.late += float64(weight * other.late)
	l.allowed += float64(weight * other.allowed)
	l.squares += float64(square * other.squares)
	l.count += float64(square * other.count)
	l.lateSquares += float64(square * other.lateSquares)
	l.lateCubes += float64(square * weight * other.lateCubes)
}

func (s *Stream) startRecord() {
	s.record = record{weight: 1, scale: 1, cells: s.cells()}
	for k, side := range s.sides() {
		if side.countsUnits() {
			s.record.blamed[k] = make([]float64, len(s.record.cells.least))
		}
	}
}

// Margin says how far a mean may be above its true value, given its variance and what one large loss adds to it.
type Margin func(variance, large float64) float64

// Bound returns one on the objective of the truly best stocks, unless the pilot sample has ruled them out or one of the
// two margins is passed. It is −Inf if no unit has been late, since nothing is then known of the errors.
func (s *Stream) Bound(marginOf Margin) float64 {
	r, g := &s.record, s.newLagrangian()
	units := [2]float64{1 / r.total, r.scale / r.total}
	own, other := &r.losses[0], &r.losses[1]
	if other.lateSquares == 0 {
		return s.value(-infinity)
	}
	// The variance grows with the losses, and the best stocks lose about all that is allowed.
	variance := other.squares * max(other.allowed/other.late, 1)
	margin := marginOf(variance*units[1]*units[1], other.lateCubes/other.lateSquares*units[1])
	allowance := 0.0
	if own.lateSquares > 0 {
		mean := own.late * units[0]
		variance := max(own.squares-float64(mean*mean*own.count), 0)
		allowance = marginOf(variance*units[0]*units[0], own.lateCubes/own.lateSquares*units[0])
	}
	g.subproblem = &subproblem{box: s.box, levels: r.cells}
	g.own.values, g.own.spare = []float64{1}, s.own.spare
	g.other = side{spare: []float64{float64(other.allowed*units[1]) + margin}}
	g.other.values = []float64{1}
	for k, side := range g.sides() {
		means := slices.Clone(r.blamed[k])
		for cell := range means {
			means[cell] *= units[k]
		}
		g.tabulateSide(side, means)
	}
	g.rescale()
	s.work += float64(levelWork * len(r.cells.least))
	return s.value(g.bound() - allowance)
}
