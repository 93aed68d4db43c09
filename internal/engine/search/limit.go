package search

// A limit says Σ_i use_i·S_i ≤ room. For any price ν ≥ 0, all stocks within it satisfy
//
//	0 ≤ ν·room − Σ_i ν·use_i·S_i
//
// which has the form of a cut for a block without scenarios. So each limit is one more block, and the line search
// that improves the other blocks also finds its price.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// A limit's price is raised towards limitPriceGrowth times itself. The line search decides how far to go.
	limitPriceGrowth = 2
	// A limit's room is worth at most so many times the full reward. Beyond that, the cut would lose its digits.
	mostLimitPrice = 100
)

// ceiling is a linear constraint on the merged system's stocks.
type ceiling struct {
	use  []float64 // by component
	room float64
}

func (p *problem) newLimits() (limits []ceiling) {
	for k, limit := range p.merged.System.Limits {
		c := ceiling{room: float64(limit.AtMost*(1+budgetAllowance)) - p.merged.FixedUses[k]}
		for _, component := range p.merged.System.Components {
			c.use = append(c.use, component.Uses[limit.Name])
		}
		limits = append(limits, c)
	}
	return limits
}

func (c *ceiling) used(stock []int64) (sum float64) {
	for i, use := range c.use {
		sum += float64(use * float64(stock[i]))
	}
	return sum
}

// fit lowers each highest stock to what the others' lowest leave room for. It reports whether the box has stocks left.
func (c *ceiling) fit(b box) bool {
	spare := c.room - c.used(b.lo)
	for i, use := range c.use {
		if spare >= 0 && use*float64(b.hi[i]-b.lo[i]) > spare {
			b.hi[i] = b.lo[i] + int64(spare/use)
		}
	}
	return spare >= 0
}

func (p *problem) withinLimits(stock []int64) bool {
	for k := range p.limits {
		if p.limits[k].used(stock) > p.limits[k].room {
			return false
		}
	}
	return true
}

// isFree reports whether more of a component takes neither money nor room.
func (p *problem) isFree(component int) bool {
	for _, limit := range p.limits {
		if limit.use[component] > 0 {
			return false
		}
	}
	return p.cost[component] == 0 && (p.prices == nil || p.prices[component] == 0)
}

// newStakes says what a unit of each component takes, in money. All that the root box can use of a limit that may bind
// counts as much as all that it can spend, and so does all that it can be charged.
func (p *problem) newStakes() []float64 {
	stakes, money := append([]float64(nil), p.cost...), max(p.spend(p.root.hi), 1)
	for _, limit := range append(slices.Clone(p.limits), ceiling{use: p.prices}) {
		most := limit.used(p.root.hi)
		for i := 0; i < len(stakes) && most > limit.room; i++ {
			stakes[i] += limit.use[i] * money / most
		}
	}
	return stakes
}

// priceLimits takes a Frank-Wolfe step for each limit, and returns the sum of their gaps.
func (r *relaxation) priceLimits() (gap float64) {
	p, s := r.owner.problem, &r.smooth
	for k, limit := range p.limits {
		block := &r.cuts[p.blockCount()+k]
		if limit.room <= 0 {
			continue
		}
		var mean, variance float64
		for i, use := range limit.use {
			if use > 0 {
				centre, spread := r.meanAndSpread(i)
				mean += float64(use * centre)
				variance += float64(use * spread * use * spread / s.temperatureScale[i])
			}
		}
		price := 0.0
		if mean > limit.room {
			// The second term starts a price that is 0, at about the size that moves the combination by its spread.
			start := s.temperature / max(math.Sqrt(variance), mean-limit.room)
			price = min(
				float64(limitPriceGrowth*block.constant)/limit.room+start,
				mostLimitPrice*p.totalFull/limit.room,
			)
		}
		fresh := &r.fresh[0].cut
		fresh.constant, fresh.loss = float64(price*limit.room), arith.Resize(fresh.loss, len(r.grid.points))
		for i, a := range r.grid.axes {
			for at := a.first; at < a.end; at++ {
				fresh.loss[at] = float64(price * limit.use[i] * float64(r.grid.points[at]))
			}
		}
		stepOfScenarios := s.lastStep
		s.lastStep = 1
		gap += s.lineSearch(block, fresh)
		s.lastStep = stepOfScenarios
	}
	return gap
}
