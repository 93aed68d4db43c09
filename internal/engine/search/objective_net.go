package search

// An objective that charges for waiting has the form of a reward, once each wait earns what it saves against the
// longest (recourse/waits.go). It also has a price on each stock. The search counts what the stocks save against the
// highest,
//
//	savings(S) = scenarios · Σ_i price_i·(hi_i − S_i)
//
// as a part of the reward. That is one more block, whose cut is exact.

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/goal"
)

// netReward is that objective. Its score is the total reward with the savings.
type netReward struct {
	mostReward
	asked goal.Objective
	// offset turns a mean score into the objective's gain.
	offset float64
}

func (p *problem) newNetReward(asked goal.Objective, budget float64) *netReward {
	o := &netReward{asked: asked}
	o.problem, o.budget, o.noise = p, min(budget, 2*p.spend(p.root.hi)), p.totalNoise()
	outcome := p.rates.At(p.root.hi)
	for s := range p.scenarios.Len() {
		scenario := p.scenarios.At(s)
		for t, tier := range p.layout.Tiers {
			if tier.Last {
				units := float64(scenario.Weight*float64(scenario.Demand[t])) / float64(p.scenarios.Len())
				outcome.Reward += float64(units * p.merged.System.Products[tier.Product].Rewards[0])
			}
		}
	}
	o.offset = asked.Gain(outcome) - p.totalFull/float64(p.scenarios.Len())
	return o
}

// savings is 0 if the objective puts no price on stock.
func (p *problem) savings(stock []int64) (sum float64) {
	for i, price := range p.prices {
		sum += float64(price * float64(p.root.hi[i]-stock[i]))
	}
	return sum
}

func (p *problem) savingsCut(g *grid) cut {
	c := cut{constant: p.savings(p.root.lo), loss: make([]float64, len(g.points))}
	for i, a := range g.axes {
		for k := a.first; k < a.end; k++ {
			c.loss[k] = p.prices[i] * float64(g.points[k]-p.root.lo[i])
		}
	}
	return c
}

func (o *netReward) value(score float64) float64 {
	return o.asked.Lead(o.mostReward.value(score)+o.offset, 0)
}

func (o *netReward) scoreOf(value float64) float64 {
	return o.mostReward.scoreOf(o.asked.Lead(value, 0) - o.offset)
}

func (*netReward) scoreGrain() float64 { return 0 }

func (o *netReward) withinGap(score, gap float64) float64 {
	return max(o.scoreOf(o.asked.WithinGap(o.value(score), gap)), score)
}

// tryPercentileRule tries percentiles that are half a standard deviation apart, up from the median while they gain.
func (o *netReward) tryPercentileRule(s *search) (incumbent, error) {
	rule := s.percentileRule()
	highest := rule.Lowest(func(stock []int64) bool { return !o.affords(stock) }) - 1
	best := noIncumbent()
	for deviations := 0.0; ; deviations += 0.5 {
		rank, before := min(int(math.Ceil(dist.Phi(deviations)*float64(rule.Top()))), highest), best.score
		best = s.tryStart(rule.Stock(rank), best)
		if best.score <= before || rank == highest || s.stopped() {
			return best, nil
		}
	}
}

// tryRounding takes the nearest whole stocks. If the budget or a limit binds, it also fills that.
func (o *netReward) tryRounding(n *nodeSolver, r *relaxation, centres []float64) {
	stock := make([]int64, len(centres))
	for i, centre := range centres {
		stock[i] = min(max(int64(centre+0.5), r.lo[i]), r.hi[i])
	}
	fits := o.affords(stock)
	if fits {
		n.try(r, stock)
	}
	if !fits || r.dual.price > 0 {
		o.mostReward.tryRounding(n, r, centres)
	}
}
