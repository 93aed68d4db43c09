package firstcome

// The bound is raised by fictitious play. Each step asks, for each level k of a component, how firmly the present
// bound wants it covered. That is the min-marginal, in a unit that makes components comparable:
//
//	firmness_k = (least f below k − least f from k on) / (price · spread of the thresholds)
//
// Each unit then moves a share of its blame to its least firm part. The share falls as 1/steps, so the blames are an
// average over the steps.
//
// The multipliers follow a smoothed solution, which leaves level k uncovered with the weight
// 1 / (1 + exp(firmness_k / temperature)). A multiplier grows where that solution breaks its row, and shrinks where
// the row has room. The pace of each rises while it moves one way and falls when it turns, as in Rprop.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// The step after k others moves stepShare / (k + stepShare) of the blame. Above 1, it forgets early steps.
	stepShare = 2.5
	// The temperatures of all components add up to this share of the distance from the bound to the cutoff, and each
	// is at most hottest / (steps + 1) in units of firmness.
	temperatureShare, hottest = 0.5, 0.5
	// A component that costs next to nothing is given this share of the mean stake, to keep its firmness finite.
	leastStakeShare = 1e-4
	// A multiplier's logarithm changes by its pace times that of its row's load, and by at most mostChange.
	firstPace, paceUp, paceDown, leastPace, mostPace, mostChange = 0.5, 1.25, 0.5, 0.02, 20, 0.7
	// A row keeps this share of the constraints' total, so that its multiplier can grow back in a few steps.
	leastRowShare = 1e-7
	// A side that does not hold the objective starts with this share of the objective's stake.
	firstSideShare = 0.3
)

// ascent improves the bound of one subproblem.
type ascent struct {
	lagrangian
	steps int
	// These are by level.
	firmness, uncovered []float64
}

// start makes the first multipliers and blames of a root. Each unit blames the part whose threshold is most extreme.
func (a *ascent) start() {
	a.own.multipliers, a.other.multipliers = newMultipliers(len(a.own.rows)), newMultipliers(len(a.other.rows))
	a.refresh()
	l := a.levels
	a.firmness, a.uncovered = arith.Resize(a.firmness, len(l.least)), arith.Resize(a.uncovered, len(l.least))
	for level, i := range l.componentOf {
		a.firmness[level] = -float64(l.least[level]-a.lo[i]) / max(l.spread[i], 1)
	}
	a.shiftBlame(1)
	stake := max(a.own.spare[0], 0)
	if a.objective.use != nil {
		stake = 0
		for i, cost := range a.objective.use {
			stake += float64(cost * l.spread[i])
		}
	}
	a.own.share(firstSideShare * firstSideShare * stake)
	a.other.share(firstSideShare * stake)
	a.dropKeptFloors()
	a.own.values[0] = 1
	a.evaluate()
}

// dropKeptFloors takes the multipliers from the floors that even the lowest stocks keep.
func (a *ascent) dropKeptFloors() {
	late := a.late(a.subproblem, a.lo)
	for _, s := range a.sides() {
		for k, r := range s.rows {
			if r.product != noProduct && r.lost(late) <= r.limit {
				s.values[k] = 0
			}
		}
	}
}

func newMultipliers(rows int) multipliers {
	return multipliers{
		values: make([]float64, rows), lastChange: make([]float64, rows),
		pace: slices.Repeat([]float64{firstPace}, rows),
	}
}

// share gives each row the multiplier that makes it an equal part of a total.
func (s *side) share(total float64) {
	for k, spare := range s.spare {
		if spare > 0 {
			s.values[k] = total / float64(len(s.spare)) / spare
		}
	}
}

func (m *multipliers) clone() multipliers {
	return multipliers{
		values: slices.Clone(m.values), pace: slices.Clone(m.pace), lastChange: make([]float64, len(m.pace)),
	}
}

// evaluate computes the bound, and the firmness that follows from it.
func (a *ascent) evaluate() {
	a.tabulate()
	a.rescale()
	a.setAllFirmness(func(stakes float64) float64 {
		return min(temperatureShare*(a.noise-min(a.excess, 0))/stakes, hottest/float64(a.steps+1))
	})
}

// setAllFirmness gets its temperature from the sum of the components' stakes, and returns that sum.
func (a *ascent) setAllFirmness(temperature func(stakes float64) float64) (stakes float64) {
	l := a.levels
	a.firmness, a.uncovered = arith.Resize(a.firmness, len(l.least)), arith.Resize(a.uncovered, len(l.least))
	stakes = math.SmallestNonzeroFloat32
	for i, spread := range l.spread {
		stakes += float64(a.price(i) * spread)
	}
	perTemperature := 1 / max(temperature(stakes), math.SmallestNonzeroFloat32)
	a.each(len(a.lo), len(l.least), func(i int) { a.setFirmness(i, 1/a.stake(i, stakes), perTemperature) })
	return stakes
}

// stake is the unit of a component's firmness.
func (a *ascent) stake(component int, stakes float64) float64 {
	return max(a.price(component)*a.levels.spread[component], leastStakeShare*stakes/float64(len(a.lo)))
}

func (a *ascent) setFirmness(component int, perStake, perTemperature float64) {
	first, end := a.levels.of(component)
	least := infinity
	for level := end - 1; level > first; level-- {
		if a.f(level) < least {
			least = a.f(level)
		}
		a.firmness[level] = least
	}
	least = a.f(first)
	for level := first + 1; level < end; level++ {
		firmness := (least - a.firmness[level]) * perStake
		odds := arith.Decay(math.Abs(firmness) * perTemperature)
		a.firmness[level], a.uncovered[level] = firmness, odds/(1+odds)
		if firmness < 0 {
			a.uncovered[level] = 1 - a.uncovered[level]
		}
		if a.f(level) < least {
			least = a.f(level)
		}
	}
}

// step moves the blames and the multipliers once.
func (a *ascent) step() {
	a.steps++
	late := a.shiftBlame(stepShare / (float64(a.steps) + stepShare))
	above := make([]float64, len(a.lo))
	for i := 0; i < len(above) && len(a.rooms()) > 0 && len(a.own.rows)+len(a.other.rows) > 2; i++ {
		above[i], _ = a.meanAndSpread(i)
	}
	least := leastRowShare * max(a.other.weigh(a.other.spare), -a.excess)
	for _, s := range a.sides() {
		loads := make([]float64, len(s.rows))
		for k, r := range s.rows {
			loads[k] = r.lost(late)
			for i, use := range r.use {
				loads[k] += float64(use * above[i])
			}
		}
		s.follow(loads, least, s == &a.own)
	}
	a.evaluate()
}

// shiftBlame moves a share of each unit's blame to its least firm part. It returns, by tier, the weight of the
// undecided units that the smoothed solution leaves late.
func (a *ascent) shiftBlame(share float64) []float64 {
	const shareBits = 16
	moved := uint64(share * (1 << shareBits))
	late := make([]float64, len(a.tiers))
	a.each(len(a.tiers), a.arcs, func(t int) {
		u, start, sum := &a.tiers[t], int32(0), 0.0
		for unit, end := range u.ends {
			arcs := u.arcs[start:end]
			weakest, least, free := 0, infinity, uint32(0)
			for k := range arcs {
				taken := uint32(uint64(arcs[k].blame) * moved >> shareBits)
				arcs[k].blame -= taken
				free += taken
				if a.firmness[arcs[k].level] < least {
					weakest, least = k, a.firmness[arcs[k].level]
				}
			}
			arcs[weakest].blame += free
			sum += float64(u.weights[unit] * a.uncovered[arcs[weakest].level])
			start = end
		}
		late[t] = sum
	})
	return late
}

// follow changes each multiplier by how much of its spare the smoothed solution takes. If the side holds the
// objective, that row stays at 1. Otherwise only the differences between the rows count, since rescale sets their
// common scale.
func (s *side) follow(loads []float64, leastTotal float64, holdsObjective bool) {
	common, first := 1.0, 0
	if holdsObjective {
		first = 1
	} else if load, spare := s.weigh(loads), s.weigh(s.spare); load > 0 && spare > 0 {
		common = load / spare
	}
	for k := first; k < len(loads) && len(loads) > 1; k++ {
		if !(s.spare[k] > 0) {
			continue
		}
		// The change is about the logarithm of the row's load, and stays between -2 and 2.
		load := loads[k] / common
		change := 2 * (load - s.spare[k]) / (load + s.spare[k])
		if change*s.lastChange[k] > 0 {
			s.pace[k] = min(s.pace[k]*paceUp, mostPace)
		} else if change*s.lastChange[k] < 0 {
			s.pace[k] = max(s.pace[k]*paceDown, leastPace)
		}
		s.lastChange[k] = change
		factor := arith.Decay(min(math.Abs(s.pace[k]*change), mostChange))
		if change > 0 {
			factor = 1 / factor
		}
		least := leastTotal / s.spare[k]
		if s.values[k]*factor < least {
			s.pace[k] = firstPace
		}
		s.values[k] = max(s.values[k]*factor, least)
	}
}

// meanAndSpread returns how far the smoothed solution puts a stock above its lowest, and its mean distance from its
// median.
func (a *ascent) meanAndSpread(component int) (above, spread float64) {
	first, end := a.levels.of(component)
	for level := first + 1; level < end; level++ {
		rise, uncovered := float64(a.levels.least[level]-a.levels.least[level-1]), a.uncovered[level]
		above += float64(rise * (1 - uncovered))
		spread += float64(rise * min(uncovered, 1-uncovered))
	}
	return above, spread
}
