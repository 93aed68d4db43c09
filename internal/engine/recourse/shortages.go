package recourse

// Most followed units have all their parts. So a whole block of scenarios is searched at once for those that do not,
// and a part is passed over if even its highest threshold in the block is within its stock.

import (
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/scenario"
)

// Shortage is a part that a stock does not have in time for the followed unit in one lane.
type Shortage struct {
	Component, Lane int32
	Threshold       int64
}

// EachBlock makes the scenarios from first up to end the present ones, a block at a time. It tells visit which
// scenario is in the block's first lane.
func (f *Follower) EachBlock(sample *scenario.Sample, first, end int, visit func(start int)) error {
	for first < end {
		start := first - draw.Lane(first)
		next := min(start+vector.Lanes, end)
		if err := f.drawLanes(sample, first, vector.Mask(1<<(next-start)-1<<(first-start))); err != nil {
			return err
		}
		visit(start)
		first = next
	}
	return nil
}

// Lanes marks the present scenarios.
func (f *Follower) Lanes() vector.Mask { return f.lanes }

// Weights is [Follower.Weight] in all lanes, and 0 in those without a present scenario. The mask marks those above 0.
func (f *Follower) Weights(product int) (*vector.Floats, vector.Mask) {
	return &f.followed[product].weights, f.followed[product].lanes
}

// Late marks the followed units that some stocks leave out of a tier.
func (f *Follower) Late(stock []int64, tier int) (late vector.Mask) {
	u := &f.followed[f.structure.Tiers[tier].Product]
	if f.rows[tier] != nil {
		for lane := range u.lanes.Lanes() {
			if f.lane = lane; !f.InTime(stock, tier) {
				late |= 1 << lane
			}
		}
		return late
	}
	for _, part := range f.parts[tier] {
		quantity, limit := float64(part.Quantity), float64(stock[part.Component])
		if f.highest[part.Row]+float64(quantity*u.highestOwn) > limit {
			late |= vector.Above(&f.before[part.Row], quantity, &u.own, limit)
		}
	}
	return late & u.lanes
}

// Shortages appends those of a tier's followed units under some stocks. Each unit's come in the order of its parts.
func (f *Follower) Shortages(stock []int64, tier int, into []Shortage) []Shortage {
	u := &f.followed[f.structure.Tiers[tier].Product]
	if f.rows[tier] != nil {
		for lane := range u.lanes.Lanes() {
			f.lane = lane
			parts, own := f.Needs(tier)
			for _, part := range parts {
				if threshold := f.Threshold(part, own); threshold > stock[part.Component] {
					into = append(into, Shortage{part.Component, int32(lane), threshold})
				}
			}
		}
		return into
	}
	for _, part := range f.parts[tier] {
		quantity, limit := float64(part.Quantity), float64(stock[part.Component])
		if f.highest[part.Row]+float64(quantity*u.highestOwn) <= limit {
			continue
		}
		before := &f.before[part.Row]
		for lane := range (vector.Above(before, quantity, &u.own, limit) & u.lanes).Lanes() {
			threshold := int64(before[lane] + float64(quantity*u.own[lane]))
			into = append(into, Shortage{part.Component, int32(lane), threshold})
		}
	}
	return into
}
