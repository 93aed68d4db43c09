package search

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/engine/recourse"
)

// singleLosses is, on a fine grid of the root box, the reward that each component's stock loses even if all other
// stocks are unlimited.
type singleLosses struct {
	grid *grid
	loss []float64 // by point
}

// newSingleLosses treats each row as a fractional knapsack, which serves the tiers that are due in its period in the
// order of their gain per unit of the component.
func (p *problem) newSingleLosses() singleLosses {
	g := p.newGrid(p.root, p.rootShifts(mostGridPoints))
	tiers := p.layout.Tiers
	gainPerUnit := func(term recourse.Term) float64 { return tiers[term.Tier].Gain / float64(term.Quantity) }
	var sum ramps
	sum.reset(g)
	for r, row := range p.layout.Rows {
		due := slices.DeleteFunc(slices.Clone(row.Terms), func(term recourse.Term) bool {
			return tiers[term.Tier].Deadline != row.Period
		})
		slices.SortStableFunc(due, func(a, b recourse.Term) int { return cmp.Compare(gainPerUnit(b), gainPerUnit(a)) })
		for s := range p.scenarios.Len() {
			scenario := p.scenarios.At(s)
			ahead := scenario.Ahead[r]
			for _, term := range due {
				need := term.Quantity * scenario.Demand[term.Tier]
				if need > 0 {
					sum.add(row.Component, ahead, need, float64(gainPerUnit(term)*scenario.Weight))
					ahead += need
				}
			}
		}
	}
	return singleLosses{grid: g, loss: sum.tabulate(nil, nil)}
}

// raiseLowestStocks removes from a box the stocks at which one component alone keeps the reward below the given one.
// It reports whether any are left.
func (s *search) raiseLowestStocks(b box, reward float64) bool {
	allowed := s.totalFull + s.savings(b.lo) - reward + s.rewardNoise
	for i := range b.lo {
		lowest, exists := s.single.lowestStock(i, allowed)
		if !exists {
			return false
		}
		b.lo[i] = max(b.lo[i], lowest)
	}
	return true
}

// lowestStock returns a stock below which a component loses more than is allowed. It reports false if all do.
func (s *singleLosses) lowestStock(component int, allowed float64) (int64, bool) {
	a, points, loss := s.grid.axes[component], s.grid.points, s.loss
	k := a.first
	for k < a.end && loss[k] > allowed {
		k++
	}
	if k == a.end || k == a.first {
		return 0, k == a.first
	}
	share := (loss[k-1] - allowed) / (loss[k-1] - loss[k])
	return points[k-1] + int64(share*float64(points[k]-points[k-1])*(1-interpolationAllowance)) + 1, true
}
