package stages

import (
	"math"

	"github.com/ato-lang/ato/internal/goal"
)

// objectiveWeights are those of the objective alone. The highest fill rate is found as the one for which the least
// value on the shelves meets the budget.
func (s *Solver) objectiveWeights() *weights {
	gain := s.goal.Objective.Gain
	if s.goal.Objective == goal.MaxFillRate {
		gain = goal.MinOnHand.Gain
	}
	return &weights{
		value: -gain(goal.Outcome{OnHand: 1}), holding: -gain(goal.Outcome{HoldingCost: 1}),
		reward: gain(goal.Outcome{Reward: 1}), backlog: -gain(goal.Outcome{BacklogCost: 1}),
		late: make([]float64, len(s.products)), overdue: make([]float64, len(s.products)),
	}
}

// weightsAt adds the prices of a point to those of the objective.
func (s *Solver) weightsAt(p point) *weights {
	w := s.objectiveWeights()
	w.value += p.prices[s.budgetPrice()]
	w.reward += p.prices[s.servicePrice()]
	copy(w.late, p.prices)
	return w
}

// limitCharge is what the limits' prices add to a unit of a stage's stock.
func (s *Solver) limitCharge(p point, k int) (charge float64) {
	for limit, uses := range s.uses {
		charge += float64(p.prices[s.limitPrice(limit)] * uses[k])
	}
	return charge
}

// isCommon reports whether a product is one of those whose fill rate is maximised.
func (s *Solver) isCommon(j int) bool {
	return s.goal.Objective == goal.MaxFillRate && s.system.Products[j].MinFillRate == 0 && s.products[j].mean > 0
}

// allowedLate is the share of a product's units that may be late.
func (s *Solver) allowedLate(p point, j int) float64 {
	if s.isCommon(j) {
		return p.commonLate
	}
	return 1 - s.aims.levels[j]
}

// start returns a point at which every stage that can be stocked covers its own time. The descent then empties the
// shelves that do not earn their place. The other way round it would stall, since a little stock at a stage whose shelf
// is always empty changes nothing.
func (s *Solver) start() point {
	const firstCommonLate = 0.1
	p := point{stock: s.coveringStocks(-1), prices: make([]float64, s.limitPrice(len(s.uses)))}
	p.commonLate = firstCommonLate
	s.guessPrices(&p)
	return p
}

// coveringStocks returns the stocks with which each stage, but for one that may be -1, covers its own time.
func (n *network) coveringStocks(without int) []float64 {
	stock := make([]float64, len(n.stages))
	uncovered := make([]float64, len(n.stages)) // the periods that no stock covers, up to the stage's end
	for k := range n.stages {
		st := &n.stages[k]
		for _, input := range st.inputs {
			uncovered[k] = max(uncovered[k], uncovered[input.stage])
		}
		uncovered[k] += st.delay.mean
		if st.stock >= 0 && k != without && uncovered[k] > 0 && st.mean > 0 {
			stock[k], uncovered[k] = float64(st.mean*uncovered[k])+float64(startSpreads*st.spread), 0
		}
		stock[k] = st.clamp(stock[k])
	}
	return stock
}

// guessPrices goes by the newsvendor's rule that the last unit of stock just pays for itself. What is not constrained
// keeps the price 0.
func (s *Solver) guessPrices(p *point) {
	w := s.objectiveWeights()
	// atStake returns, by stage, what the spreads of it and its parts come to for each unit of its demand.
	atStake := func(w *weights) (byStage []float64, all float64) {
		byStage = make([]float64, len(s.stages))
		for k := range s.stages {
			st, own := &s.stages[k], 0.0
			for _, input := range st.inputs {
				byStage[k] += float64(input.quantity * byStage[input.stage])
			}
			if st.stock >= 0 && st.mean > 0 {
				own = float64(w.ofShelf(st) * st.spread)
				byStage[k] += own / st.mean
			}
			all += own
		}
		return byStage, all
	}
	if !math.IsInf(s.aims.budget, 1) && s.goal.Objective != goal.MaxFillRate {
		_, value := atStake(&weights{value: 1})
		_, own := atStake(w)
		const lostShare = 0.2 // of the reward, for each spread less at every stage
		p.prices[s.budgetPrice()] = (own + float64(lostShare*w.reward*s.meanFull) + 1e-9) / max(value, 1e-9)
		w.value += p.prices[s.budgetPrice()]
	}
	byStage, all := atStake(w)
	all = max(all, 1e-9)
	for j := range s.products {
		if allowed := s.allowedLate(*p, j); allowed < 1 {
			perUnit := max(byStage[s.products[j].customers], 1e-6*all/s.products[j].mean)
			p.prices[j] = perUnit / (4 * allowed)
		}
	}
	if s.aims.service() > 0 {
		p.prices[s.servicePrice()] = all / s.meanFull / (4 * (1 - s.aims.service()))
	}
	for limit, uses := range s.uses {
		spread := 0.0
		for k, use := range uses {
			spread += float64(use * s.stages[k].spread)
		}
		p.prices[s.limitPrice(limit)] = 0.1 * all / max(spread, 1e-9)
	}
}
