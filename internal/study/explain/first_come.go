package explain

import (
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// firstCome follows one unit of each product, whose thresholds package recourse gives.
type firstCome struct{}

func (firstCome) turnWork() float64 { return 1 }

func (firstCome) claimedToday(all, _ float64) float64 { return all }

func (firstCome) arrange(l *layout) func() follower {
	followedParts := l.Parts()
	for tier, parts := range followedParts {
		for _, part := range parts {
			l.addTerm(tier, int(part.Row), part.Quantity)
		}
	}
	return func() follower {
		return &firstComeFollower{layout: l, followedParts: followedParts, follower: l.NewFollower()}
	}
}

type firstComeFollower struct {
	*layout
	followedParts [][]recourse.Part
	follower      *recourse.Follower
	unit          unit
	// wanted marks, by tier, the lanes of the present block whose units are followed. It starts at the scenario first.
	wanted      []vector.Mask
	first, lane int
}

func (f *firstComeFollower) draw(sample *scenario.Sample, turn int) (*recourse.Claims, error) {
	index := turn % sample.Len()
	f.lane = draw.Lane(index)
	if err := f.follower.Draw(sample, index); err != nil {
		return nil, err
	}
	if f.wanted == nil || f.first != index-f.lane {
		f.wanted, f.first = f.wanted[:0], index-f.lane
		for t, tier := range f.Tiers {
			_, wanted := f.follower.Weights(tier.Product)
			if f.isLateAlone {
				wanted = f.follower.Late(f.stock, t)
			}
			f.wanted = append(f.wanted, wanted)
		}
		f.follower.Choose(f.lane)
	}
	return f.follower.Claims(), nil
}

func (f *firstComeFollower) eachUnit(visit func(*unit)) {
	for t, tier := range f.Tiers {
		if !f.wanted[t].Has(f.lane) {
			continue
		}
		f.unit = unit{tier: t, weight: f.follower.Weight(tier.Product), byTerm: f.unit.byTerm[:0]}
		f.unit.byTerm = f.follower.Thresholds(t, f.followedParts[t], f.unit.byTerm)
		visit(&f.unit)
	}
}
