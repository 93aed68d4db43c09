package firstcome

// Given a multiplier λ for each row, let
//
//	price_i   = Σ_rows λ·use_i
//	loss_i(S) = Σ_rows λ · Σ_u value_u·w_u·β_ui·[S < θ_ui]
//	f_i(S)    = price_i·(S − lo_i) + loss_i(S)
//
// With the objective's multiplier at 1, no stocks in the box that meet the rows cost less than
//
//	cutoff + Σ_i min f_i − Σ_rows λ·(limit − use·lo − lost)
//
// The rows form two sides. One holds the objective, and the other the constraints that pull against it: the promises if
// the objective pays for stock, and otherwise the budget and the limits. Scaling all multipliers of that other side
// needs no pass through the units, so the best scale is found exactly.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// The scale is bracketed by factors that start at firstScaleFactor and are cubed, up to mostScaleFactor, since it
	// is usually near 1. Then scaleSteps cutting-plane steps follow.
	firstScaleFactor, mostScaleFactor, scaleSteps = 1.03, 16, 5
	// The units are added up in at most so many stripes, each with a table of its own, which must be worth its sweep.
	mostStripes, arcsPerLevelAndStripe = 4, 4
	// These count the work on one arc and on one level in a step of the ascent, in nanoseconds.
	arcWork, levelWork = 6, 45
)

// side is some rows, and their part of the bound.
type side struct {
	rows []*row
	multipliers
	// spare is each row's limit, less what the lowest stocks use and what is lost anyway.
	spare []float64
	price []float64 // by component
	table []float64 // by level: the side's part of f
}

// multipliers holds a side's, and what steers their changes (ascent.go).
type multipliers struct{ values, pace, lastChange []float64 }

// weigh adds up an amount for each row, times its multiplier.
func (m *multipliers) weigh(amounts []float64) (sum float64) {
	for k, multiplier := range m.values {
		if multiplier > 0 {
			sum += float64(multiplier * amounts[k])
		}
	}
	return sum
}

// lagrangian is the bound of one subproblem.
type lagrangian struct {
	*problem
	*subproblem
	// own holds the objective, as its first row.
	own, other side

	stripes [][]float64
	// excess is how far the bound is above the cutoff, before rounding errors are allowed for, and noise bounds those.
	excess, noise float64
}

func (p *problem) newLagrangian() lagrangian {
	withObjective, against := p.promises, p.rooms()
	if p.objective.use != nil && len(p.promises) > 0 {
		withObjective, against = against, withObjective
	}
	return lagrangian{
		problem: p, own: side{rows: append([]*row{p.objective}, withObjective...)}, other: side{rows: against},
	}
}

func (g *lagrangian) sides() [2]*side { return [2]*side{&g.own, &g.other} }

// refresh applies a new subproblem or a new cutoff.
func (g *lagrangian) refresh() {
	lost := g.lost()
	for _, s := range g.sides() {
		s.spare = s.spare[:0]
		for _, r := range s.rows {
			s.spare = append(s.spare, r.limit-r.at(g.lo, lost))
		}
	}
}

// price is what one unit of a component costs in the bound.
func (g *lagrangian) price(component int) float64 {
	return g.own.price[component] + g.other.price[component]
}

// tabulate computes each side's part of f from its multipliers and the blames.
func (g *lagrangian) tabulate() {
	for _, s := range g.sides() {
		g.tabulateSide(s, g.blamedMass(s))
	}
	g.work += float64(arcWork*g.arcs + levelWork*(len(g.levels.least)+len(g.tiers)+len(g.lo)))
}

// tabulateSide is given the weight that is blamed on each level at the side's prices, or nil.
func (g *lagrangian) tabulateSide(s *side, mass []float64) {
	l := g.levels
	s.price, s.table = arith.Resize(s.price, len(g.lo)), arith.Resize(s.table, len(l.least))
	for k, r := range s.rows {
		for i, use := range r.use {
			s.price[i] += float64(s.values[k] * use)
		}
	}
	for i, price := range s.price {
		first, end := l.of(i)
		for level := first; level < end && price > 0; level++ {
			s.table[level] = price * float64(l.least[level]-g.lo[i])
		}
		above := 0.0
		for level := end - 1; level >= first && mass != nil; level-- {
			s.table[level] += above
			above += mass[level]
		}
	}
}

// countsUnits reports whether late units count in any of the side's rows.
func (s *side) countsUnits() bool {
	return slices.ContainsFunc(s.rows, func(r *row) bool { return r.terms != nil })
}

// blamedMass adds up, by level, the weight that is blamed on it, at a side's prices. It is nil if no unit has a price.
func (g *lagrangian) blamedMass(s *side) []float64 {
	if !s.countsUnits() {
		return nil
	}
	values := make([]float64, len(g.tiers))
	for k, r := range s.rows {
		for _, term := range r.terms {
			values[term.tier] += float64(s.values[k]*term.value) / wholeBlame
		}
	}
	size := len(g.levels.least)
	stripes := min(max(g.arcs/(arcsPerLevelAndStripe*size+leastParallelArcs), 1), mostStripes)
	for len(g.stripes) < stripes {
		g.stripes = append(g.stripes, nil)
	}
	g.each(stripes, g.arcs, func(stripe int) {
		mass := arith.Resize(g.stripes[stripe], size)
		for t := range g.tiers {
			count := len(g.tiers[t].ends)
			g.tiers[t].addBlame(mass, values[t], stripe*count/stripes, (stripe+1)*count/stripes)
		}
		g.stripes[stripe] = mass
	})
	for _, other := range g.stripes[1:stripes] {
		for level, mass := range other {
			g.stripes[0][level] += mass
		}
	}
	return g.stripes[0]
}

func (u *units) addBlame(mass []float64, value float64, first, last int) {
	for unit := first; unit < last && value > 0; unit++ {
		start, end := u.span(unit)
		weight := float64(value * u.weights[unit])
		for _, a := range u.arcs[start:end] {
			mass[a.level] += float64(weight * float64(a.blame))
		}
	}
}

// tangent is the excess at one scale of the other side, with its slope in that scale.
type tangent struct{ scale, excess, slope float64 }

func (g *lagrangian) tangentAt(scale, ownTotal, otherTotal float64) tangent {
	own, other := g.own.table, g.other.table
	t := tangent{scale: scale, excess: -ownTotal - float64(scale*otherTotal), slope: -otherTotal}
	for i := range g.lo {
		first, end := g.levels.of(i)
		least, at := infinity, 0
		others := other[first:end]
		for k, value := range own[first:end] {
			value += float64(scale * others[k])
			if value < least {
				least, at = value, k
			}
		}
		t.excess += least
		t.slope += others[at]
	}
	return t
}

// rescale gives the other side the scale with the highest bound, in which that is concave. It returns the scale.
func (g *lagrangian) rescale() float64 {
	ownTotal, otherTotal := g.own.weigh(g.own.spare), g.other.weigh(g.other.spare)
	at := func(scale float64) tangent { return g.tangentAt(scale, ownTotal, otherTotal) }
	left := at(1)
	right := left
	for factor := firstScaleFactor; factor < mostScaleFactor*mostScaleFactor; factor *= factor * factor {
		if left.slope < 0 {
			left, right = at(1/min(factor, mostScaleFactor)), left
		} else if right.slope > 0 {
			left, right = right, at(min(factor, mostScaleFactor))
		}
	}
	for step := 0; step < scaleSteps && left.slope > 0 && right.slope < 0; step++ {
		rise := right.excess - left.excess - float64(right.slope*(right.scale-left.scale))
		crossing := left.scale + rise/(left.slope-right.slope)
		if !(crossing > left.scale && crossing < right.scale) {
			break
		}
		middle := at(crossing)
		if middle.slope > 0 {
			left = middle
		} else {
			right = middle
		}
	}
	best := left
	if right.excess > left.excess {
		best = right
	}
	g.excess = best.excess
	g.noise = arith.Noise(math.Abs(ownTotal) + math.Abs(best.scale*otherTotal) + math.Abs(best.excess))
	for _, amounts := range [][]float64{g.other.table, g.other.values, g.other.price} {
		for k := range amounts {
			amounts[k] *= best.scale
		}
	}
	return best.scale
}

// bound is the least cost of any stocks in the box that meet the rows.
func (g *lagrangian) bound() float64 { return *g.cutoff() + g.excess - g.noise }

// f is the term of a level's component in the bound.
func (g *lagrangian) f(level int32) float64 { return g.own.table[level] + g.other.table[level] }

// fixByReducedCost returns the box without the stocks, at the ends of each range, that lift the bound above the
// cutoff, and how many levels those are.
func (g *lagrangian) fixByReducedCost() (b box, removed int) {
	b = g.clone()
	for i := range b.lo {
		first, end := g.levels.of(i)
		most := infinity
		for level := first; level < end; level++ {
			if g.f(level) < most {
				most = g.f(level)
			}
		}
		most += max(g.noise-g.excess, 0)
		low, high := first, end-1
		for g.f(low) > most {
			low++
		}
		for g.f(high) > most {
			high--
		}
		b.lo[i], b.hi[i] = g.levels.least[low], g.levels.most[high]
		removed += int(low - first + end - 1 - high)
	}
	return b, removed
}
