package knapsack

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// Solver finds whole solutions. Fill in the LP's Capacity, Upper, Watched and Rank, then call Solve.
type Solver struct {
	LP
	grain float64
	best  packing
	core  core
}

// NewSolver returns a solver for a matrix whose gains are all multiples of grain, or any for 0.
func NewSolver(m *Matrix, grain float64) *Solver {
	s := &Solver{grain: grain}
	s.Bind(m)
	s.best.bind(m)
	return s
}

// Effort limits a solve.
type Effort struct {
	Nodes int
	// Stop, if set, is polled now and then.
	Stop func() bool
}

// Solve returns a solution, valid until the next call, with its gain and a bound
// on any other's. The two are equal unless the effort ran out.
func (s *Solver) Solve(effort Effort) (x []float64, gain, bound float64) {
	s.capLimits()
	if !s.Start() {
		gain = dot(s.matrix.Gain, s.Upper)
		return s.Upper, gain, gain
	}
	s.Optimize()
	bound = s.bound()
	gain = s.best.round(&s.LP, s.Upper)
	if improves(bound, gain, s.grain) && effort.Nodes > 0 {
		found, coreBound := s.core.solve(&s.LP, bound-gain, s.grain, effort)
		bound = min(bound, coreBound)
		if found > gain {
			copy(s.best.x, s.core.x)
			s.best.computeSlacks(&s.LP)
			gain = s.best.fill(&s.LP, s.Upper)
		}
	}
	if !improves(bound, gain, s.grain) {
		return s.best.x, gain, gain
	}
	return s.best.x, gain, arith.FloorToGrain(bound, s.grain)
}

// capLimits lowers each limit to what its scarcest row allows.
func (lp *LP) capLimits() {
	for _, row := range lp.Watched {
		entries, capacity := lp.matrix.Row(row), lp.Capacity[row]
		if lp.matrix.orders(row) {
			continue
		}
		for _, entry := range entries {
			if entry.Value*lp.Upper[entry.Index] > capacity {
				lp.Upper[entry.Index] = math.Floor(capacity / entry.Value)
			}
		}
	}
}

// improves reports whether a bound leaves room for a solution better than one with the given gain.
func improves(bound, gain, grain float64) bool {
	// The search adds up many of these solves, so the allowance for rounding is far below its own.
	const shareOfNoise = 1.0 / 16
	noise := float64(arith.Noise(bound) * shareOfNoise)
	return bound-gain > max(grain-float64(4*noise), noise)
}
