// Package leftover spends the money that a sample's optimum leaves over.
//
// A sample may hold no order for a slow mover, and its optimum then stocks nothing for it, however cheap that would be.
// Followed units (recourse/follow.go) give every product an order in each scenario. More stock never earns less, so
// whatever they show to be worth buying is a plain gain.
package leftover

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// leastGain is the share of a product's units that a purchase must bring in time. Smaller gains are the business of
	// the search, which weighs them against each other.
	leastGain = 0.05
	// Each pass buys at most once for each tier.
	mostPasses = 8
)

// purchase raises some stocks, so that some followed units of one tier are in time.
type purchase struct {
	parts      []recourse.Part
	thresholds []int64
	cost       float64
	// served is the weight of those units, and reward what they gain.
	served, reward float64
}

// Spend returns stocks that are no lower than the given ones, and within the budget and all limits if those are. The
// sample must be drawn by unit.
func Spend(structure *recourse.Structure, sample *scenario.Sample, stock []int64) ([]int64, error) {
	system, parts := structure.System, structure.Parts()
	for range mostPasses {
		purchases, err := findPurchases(structure, parts, sample, stock)
		if err != nil {
			return nil, err
		}
		before := stock
		for _, p := range purchases {
			if raised := p.apply(stock); system.Affords(raised) {
				stock = raised
			}
		}
		if slices.Equal(stock, before) {
			break
		}
	}
	return stock, nil
}

func (p *purchase) apply(stock []int64) []int64 {
	raised := slices.Clone(stock)
	for k, part := range p.parts {
		raised[part.Component] = max(raised[part.Component], p.thresholds[k])
	}
	return raised
}

// findPurchases returns a purchase for each tier that has one, with the most reward for its money first.
func findPurchases(
	structure *recourse.Structure, parts [][]recourse.Part, sample *scenario.Sample, stock []int64,
) ([]purchase, error) {
	system, follower := structure.System, structure.NewFollower()
	money := system.Budget - system.Spend(stock)
	ordered, late := make([]float64, len(parts)), make([][]purchase, len(parts))
	for index := range sample.Len() {
		if err := follower.Draw(sample, index); err != nil {
			return nil, err
		}
		for t, tier := range structure.Tiers {
			weight := follower.Weight(tier.Product)
			ordered[t] += weight
			if weight*tier.Gain == 0 || follower.InTime(stock, t) {
				continue
			}
			p := purchase{parts: parts[t], thresholds: follower.Thresholds(t, parts[t], nil), served: weight}
			if p.price(system, stock) && p.cost <= money {
				late[t] = append(late[t], p)
			}
		}
	}
	var purchases []purchase
	for t, units := range late {
		if p, found := cheapestFor(units, leastGain*ordered[t]); found {
			p.price(system, stock)
			p.reward = p.served * structure.Tiers[t].Gain
			purchases = append(purchases, p)
		}
	}
	slices.SortStableFunc(purchases, func(a, b purchase) int { return cmp.Compare(b.reward*a.cost, a.reward*b.cost) })
	return purchases, nil
}

// price sets the cost, and reports whether the maximum stocks allow the purchase.
func (p *purchase) price(system *model.System, stock []int64) bool {
	p.cost = 0
	for k, part := range p.parts {
		c, further := &system.Components[part.Component], p.thresholds[k]-stock[part.Component]
		if further > 0 && !c.Allows(p.thresholds[k]) {
			return false
		}
		p.cost += float64(c.Cost * float64(max(further, 0)))
	}
	return true
}

// cheapestFor joins the cheapest purchases for single units, until they serve a wanted weight.
func cheapestFor(units []purchase, wanted float64) (joined purchase, found bool) {
	if len(units) == 0 {
		return purchase{}, false
	}
	slices.SortStableFunc(units, func(a, b purchase) int { return cmp.Compare(a.cost, b.cost) })
	joined = purchase{parts: units[0].parts, thresholds: slices.Clone(units[0].thresholds)}
	for _, unit := range units {
		if joined.served >= wanted && unit.cost > joined.cost {
			break
		}
		joined.served, joined.cost = joined.served+unit.served, unit.cost
		for k, threshold := range unit.thresholds {
			joined.thresholds[k] = max(joined.thresholds[k], threshold)
		}
	}
	return joined, joined.served >= wanted
}
