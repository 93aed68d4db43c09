package firstcome

import "slices"

// These count the work on one arc, in nanoseconds.
const restrictWork, liftWork = 25, 4

// subproblem is what is left of the sample inside a box.
type subproblem struct {
	box
	tiers  []units
	levels *levels
	arcs   int
	// users counts the open nodes that will start from it.
	users int
}

// restrict returns the subproblem of a smaller box, which it keeps. With inPlace, it destroys the larger one.
func (p *problem) restrict(from *subproblem, b box, inPlace bool) *subproblem {
	s := &subproblem{box: b, tiers: make([]units, len(from.tiers))}
	p.each(len(s.tiers), from.arcs, func(t int) {
		s.tiers[t] = from.tiers[t].restrict(b, from.levels.componentOf, inPlace)
	})
	for t := range s.tiers {
		s.arcs += len(s.tiers[t].arcs)
	}
	s.levels = newLevels(s.tiers, b)
	p.work += float64(restrictWork * (from.arcs + len(s.tiers) + len(s.levels.least)))
	return s
}

// tighten is restrict, and then narrows the box by what each row demands of each stock alone. It returns nil if no
// stocks are left.
func (p *problem) tighten(from *subproblem, b box, inPlace bool) *subproblem {
	if !p.lowerHighest(b, from.lost()) {
		return nil
	}
	s := p.restrict(from, b, inPlace)
	narrower := s.clone()
	if !p.raiseLowest(s, narrower.lo, p.rows()) || !p.lowerHighest(narrower, s.lost()) {
		return nil
	}
	if slices.Equal(narrower.lo, s.lo) && slices.Equal(narrower.hi, s.hi) {
		return s
	}
	return p.restrict(s, narrower, true)
}

// lowerHighest lowers each highest stock to what the others' lowest, and the units that are lost, leave room for. It
// reports whether the box has stocks left.
func (p *problem) lowerHighest(b box, lost []float64) bool {
	for _, r := range append([]*row{p.objective}, p.rooms()...) {
		spare := r.limit - r.at(b.lo, lost)
		for i, use := range r.use {
			if spare < 0 || b.lo[i] > b.hi[i] {
				return false
			}
			if use*float64(b.hi[i]-b.lo[i]) > spare {
				b.hi[i] = b.lo[i] + int64(spare/use)
			}
		}
		if spare < 0 {
			return false
		}
	}
	return true
}

// lost lists, by tier, the weight of the units that no stocks in the box serve.
func (s *subproblem) lost() []float64 {
	lost := make([]float64, len(s.tiers))
	for t := range lost {
		lost[t] = s.tiers[t].lost
	}
	return lost
}

// raiseLowest raises each stock in lo past those at which its own shortages break one of some rows. It reports
// false if the units that are lost anyway break one.
func (p *problem) raiseLowest(s *subproblem, lo []int64, rows []*row) bool {
	l, lost := s.levels, s.lost()
	mass, touched := make([]float64, len(l.least)), make([]bool, len(lo))
	for _, r := range rows {
		if r.terms == nil {
			continue
		}
		spare := r.limit - r.at(s.lo, lost)
		if spare < 0 {
			return false
		}
		for _, term := range r.terms {
			s.tiers[term.tier].addMass(mass, touched, term.value, l.componentOf)
			p.work += float64(liftWork * len(s.tiers[term.tier].arcs))
		}
		for i := range touched {
			if touched[i] {
				lo[i], touched[i] = max(lo[i], l.lowestWithin(i, mass, spare)), false
			}
		}
	}
	return true
}

// addMass adds each unit's whole weight, times a value, to the level of each of its arcs.
func (u *units) addMass(mass []float64, touched []bool, value float64, componentOf []int32) {
	start := int32(0)
	for unit, end := range u.ends {
		weight := float64(value * u.weights[unit])
		for _, a := range u.arcs[start:end] {
			mass[a.level] += weight
			touched[componentOf[a.level]] = true
		}
		start = end
	}
}

// lowestWithin returns the lowest stock that may keep the mass of the levels above it within spare, and clears it.
func (l *levels) lowestWithin(component int, mass []float64, spare float64) int64 {
	first, end := l.of(component)
	level, above := end-1, mass[end-1]
	for level > first && above <= spare {
		level--
		above += mass[level]
	}
	clear(mass[first:end])
	return l.least[level]
}

// late lists, by tier, the weight of the units that some stocks in the box do not serve.
func (p *problem) late(s *subproblem, stock []int64) []float64 {
	late := make([]float64, len(s.tiers))
	p.each(len(late), s.arcs, func(t int) { late[t] = s.tiers[t].late(stock, s.levels.componentOf) })
	p.work += float64(liftWork * s.arcs)
	return late
}
