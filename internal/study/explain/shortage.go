package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// shortages counts the units that are late, and the parts that they lack.
type shortages struct {
	*layout
	// The sums are over so many turns, in which there were so many different scenarios.
	turns, scenarios int
	ordered, late    []float64   // by tier
	lacking          [][]float64 // by tier and part
	// needs holds, by component, the thresholds of all units, whatever their other parts do.
	needs []histogram

	// importance is the weight of a tier's units in needs.
	importance []float64
	buffer     []int64
}

func (p *pass) findShortages(ctx context.Context) (*shortages, error) {
	importance := p.importance(dist.Means(p.System))
	s, turns, err := collect(ctx, p, func() *shortages { return p.newShortages(importance) })
	s.turns, s.scenarios = turns, min(turns, p.sample.Len())
	return s, err
}

func (l *layout) newShortages(importance []float64) *shortages {
	tiers := len(l.Tiers)
	s := &shortages{layout: l, importance: importance, ordered: make([]float64, tiers), late: make([]float64, tiers)}
	for _, parts := range l.parts {
		s.lacking = append(s.lacking, make([]float64, len(parts)))
	}
	for _, units := range l.stock {
		s.needs = append(s.needs, histogram{centre: units})
	}
	return s
}

// importance weighs each tier as the goal does: a floor counts shares of a product's demand, and all else its reward.
func (l *layout) importance(meanDemand []float64) []float64 {
	weights, hasFloors := make([]float64, len(l.Tiers)), l.System.HasFloors()
	for t, tier := range l.Tiers {
		switch {
		case !hasFloors:
			weights[t] = tier.Gain
		case tier.Last && meanDemand[tier.Product] > 0:
			weights[t] = 1 / meanDemand[tier.Product]
		}
	}
	return weights
}

func (s *shortages) begin(int, *recourse.Claims) {}

func (s *shortages) add(u *unit) {
	s.buffer = s.thresholds(u, nil, s.buffer)
	isLate, weight := false, u.weight*s.importance[u.tier]
	for part, i := range s.parts[u.tier] {
		if s.buffer[part] == recourse.NotTaken {
			continue
		}
		if !s.isLateAlone {
			s.needs[i].add(s.buffer[part], weight)
		}
		if s.buffer[part] > s.stock[i] {
			isLate = true
			s.lacking[u.tier][part] += u.weight
		}
	}
	s.ordered[u.tier] += u.weight
	if isLate {
		s.late[u.tier] += u.weight
	}
}

func (s *shortages) merge(other *shortages) {
	for t := range s.ordered {
		s.ordered[t] += other.ordered[t]
		s.late[t] += other.late[t]
		for part, units := range other.lacking[t] {
			s.lacking[t][part] += units
		}
	}
	for i := range s.needs {
		s.needs[i].merge(&other.needs[i])
	}
}

// fullReward is what a period earns if every order is filled at once.
func (s *shortages) fullReward() (reward float64) {
	for t, tier := range s.Tiers {
		reward += float64(tier.Gain * s.ordered[t])
	}
	return reward / float64(s.turns)
}

// Cause is a component that makes a product late.
type Cause struct {
	// Component is an index into the stores of the plant. With stages, those have every item.
	Component int
	// Share is that of the product's late units which lack the component when their window ends.
	Share float64
}

// causes lists each product's causes, the worst first. Those that tie are in the order of their names.
func (s *shortages) causes() [][]Cause {
	causes := make([][]Cause, option.Stated(s.System))
	for t, tier := range s.Tiers {
		if !tier.Last || tier.Product >= len(causes) {
			continue
		}
		for part, units := range s.lacking[t] {
			if units > 0 {
				causes[tier.Product] = append(causes[tier.Product], Cause{s.parts[t][part], units / s.late[t]})
			}
		}
		slices.SortStableFunc(causes[tier.Product], func(a, b Cause) int { return cmp.Compare(b.Share, a.Share) })
	}
	return causes
}
