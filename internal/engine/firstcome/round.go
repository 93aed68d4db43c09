package firstcome

// A rounding starts from the lowest stocks, and serves units in the order of how firmly the bound wants them served.
// Each promise takes units until it is kept, the one that must go furthest down that order first. If lateness
// costs the objective anything, it goes on down that order, with each unit that the ceilings have room for, to the
// point at which the objective is best.

import (
	"cmp"
	"slices"
)

// roundWork counts the work of a rounding on one unit, in nanoseconds. Most of it is sorting.
const roundWork = 250

// candidate is a unit that a rounding may serve.
type candidate struct {
	// firmness is that of its least firm part, and extra is the price of its thresholds, which settles ties.
	firmness, extra float32
	tier, unit      int32
}

func firmestFirst(a, b candidate) int {
	switch {
	case a.firmness > b.firmness:
		return -1
	case a.firmness < b.firmness:
		return 1
	}
	return cmp.Or(cmp.Compare(a.extra, b.extra), cmp.Compare(a.tier, b.tier), cmp.Compare(a.unit, b.unit))
}

type rounding struct {
	*ascent
	stock []int64
	// left is what the stocks leave of each ceiling.
	left []float64
	lost []float64
	// values is, by tier, the value in the promise that is being worked on.
	values []float64
}

// round returns stocks in the box that are likely to meet the goal.
func (a *ascent) round() []int64 {
	r := &rounding{ascent: a, stock: slices.Clone(a.lo), lost: a.lost(), values: make([]float64, len(a.tiers))}
	for _, ceiling := range a.ceilings {
		r.left = append(r.left, r.spare(ceiling))
	}
	order := make([]int, len(a.promises))
	queues, depths := make([][]candidate, len(order)), make([]float32, len(order))
	a.each(len(order), a.arcs, func(k int) { queues[k] = a.queue(a.promises[k].terms) })
	for k, promise := range a.promises {
		order[k], depths[k] = k, r.depth(promise, queues[k])
		a.work += float64(roundWork * len(queues[k]))
	}
	slices.SortStableFunc(order, func(k, m int) int { return cmp.Compare(depths[k], depths[m]) })
	for _, k := range order {
		r.keep(a.promises[k], queues[k])
	}
	if a.goal.CountsWaits() {
		r.serveWhileItPays()
	} else {
		for _, c := range a.queue(a.objective.terms) {
			r.serve(c)
			a.work += roundWork
		}
	}
	a.work += float64(arcWork * a.arcs)
	return r.stock
}

func (r *rounding) spare(of *row) float64 { return of.limit - of.at(r.lo, r.lost) }

// serveWhileItPays follows the objective and the value on the shelves down the order, and then serves the units up to
// the best point. That is the least objective within any budget for the shelves, or else the least on the shelves.
func (r *rounding) serveWhileItPays() {
	rows := [2]*row{r.objective, cmp.Or(r.onHand, &row{limit: infinity})}
	values, late := make([][2]float64, len(r.tiers)), r.late(r.subproblem, r.stock)
	var sums [2]float64
	for k, counted := range rows {
		sums[k] = counted.at(r.stock, late)
		for _, term := range counted.terms {
			values[term.tier][k] = term.value
		}
	}
	all := make([]term, len(r.tiers))
	for t := range all {
		all[t] = term{tier: t, value: values[t][0] + values[t][1]}
	}
	queue := r.unserved(r.queue(all))
	r.work += float64(roundWork * len(queue))
	trial := *r
	trial.stock, trial.left = slices.Clone(r.stock), slices.Clone(r.left)
	excess := func() float64 { return max(sums[1]-rows[1].limit, 0) }
	count, leastExcess, leastCost := 0, excess(), sums[0]
	for position, c := range queue {
		needs := [2]float64{trial.needs(rows[0], c), trial.needs(rows[1], c)}
		if !trial.serve(c) {
			continue
		}
		for k := range sums {
			sums[k] += needs[k] - float64(values[c.tier][k]*r.tiers[c.tier].weights[c.unit])
		}
		if cmp.Or(cmp.Compare(excess(), leastExcess), cmp.Compare(sums[0], leastCost)) < 0 {
			count, leastExcess, leastCost = position+1, excess(), sums[0]
		}
	}
	for _, c := range queue[:count] {
		r.serve(c)
	}
}

// unserved drops the units that the stocks serve.
func (r *rounding) unserved(queue []candidate) []candidate {
	return slices.DeleteFunc(queue, func(c candidate) bool {
		return r.tiers[c.tier].serves(r.stock, int(c.unit), r.levels.componentOf)
	})
}

// queue lists the units that count in some terms, the firmest first.
func (a *ascent) queue(terms []term) (queue []candidate) {
	for _, term := range terms {
		u := &a.tiers[term.tier]
		for unit := 0; unit < len(u.ends) && term.value > 0; unit++ {
			firmness, extra := infinity, 0.0
			start, end := u.span(unit)
			for _, arc := range u.arcs[start:end] {
				i := a.levels.componentOf[arc.level]
				firmness = min(firmness, a.firmness[arc.level])
				extra += float64(a.price(int(i)) * float64(a.levels.least[arc.level]-a.lo[i]))
			}
			queue = append(queue, candidate{float32(firmness), float32(extra), int32(term.tier), int32(unit)})
		}
	}
	slices.SortFunc(queue, firmestFirst)
	return queue
}

func (r *rounding) focus(promise *row) {
	for _, term := range promise.terms {
		r.values[term.tier] = term.value
	}
}

func (r *rounding) worth(c candidate) float64 {
	return r.values[c.tier] * r.tiers[c.tier].weights[c.unit]
}

// depth is the firmness of the last unit that a promise needs.
func (r *rounding) depth(promise *row, queue []candidate) float32 {
	r.focus(promise)
	late, spare := 0.0, r.spare(promise)
	for _, c := range slices.Backward(queue) {
		late += r.worth(c)
		if late > spare {
			return c.firmness
		}
	}
	return float32(infinity)
}

// keep serves units until a promise is kept, or none are left.
func (r *rounding) keep(promise *row, queue []candidate) {
	r.focus(promise)
	queue = r.unserved(queue)
	late, spare := 0.0, r.spare(promise)
	for _, c := range queue {
		late += r.worth(c)
	}
	for k := 0; k < len(queue) && late > spare; k++ {
		if r.serve(queue[k]) {
			late -= r.worth(queue[k])
		}
	}
}

// needs is what serving a unit would use of a row.
func (r *rounding) needs(of *row, c candidate) (sum float64) {
	u := &r.tiers[c.tier]
	for k, end := u.span(int(c.unit)); k < end && of.use != nil; k++ {
		i := r.levels.componentOf[u.arcs[k].level]
		sum += float64(of.use[i] * float64(max(u.thresholds[k]-r.stock[i], 0)))
	}
	return sum
}

// serve raises the stocks to a unit's thresholds, and reports whether there was room for that.
func (r *rounding) serve(c candidate) bool {
	for k, ceiling := range r.ceilings {
		if r.needs(ceiling, c) > r.left[k] {
			return false
		}
	}
	for k, ceiling := range r.ceilings {
		r.left[k] -= r.needs(ceiling, c)
	}
	u := &r.tiers[c.tier]
	start, end := u.span(int(c.unit))
	for k := start; k < end; k++ {
		i := r.levels.componentOf[u.arcs[k].level]
		r.stock[i] = max(r.stock[i], u.thresholds[k])
	}
	return true
}

// trim lowers each stock to the largest threshold among the units that the stocks serve.
func (s *subproblem) trim(stock []int64) []int64 {
	needed := slices.Clone(s.lo)
	for t := range s.tiers {
		u := &s.tiers[t]
		for unit := range u.ends {
			if !u.serves(stock, unit, s.levels.componentOf) {
				continue
			}
			for k, end := u.span(unit); k < end; k++ {
				i := s.levels.componentOf[u.arcs[k].level]
				needed[i] = max(needed[i], u.thresholds[k])
			}
		}
	}
	return needed
}
