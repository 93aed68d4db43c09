package score

import (
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// follow scores a batch first come, first served.
func (p *pass) follow(b *batch, scores []*Score, tallies []*alloc.Tally) error {
	follower := p.followers.Get()
	defer p.followers.Put(follower)
	return follower.EachBlock(p.sample, b.first, b.first+b.count, func(start int) {
		// The scenario in a lane is at that lane plus this offset in the batch.
		offset := start - b.first
		for k, score := range scores {
			rewards := p.tallyFollowed(follower.Follower, score.Stock, tallies[k])
			for lane := range follower.Lanes().Lanes() {
				b.rewards[k*b.count+offset+lane] = rewards[lane]
			}
		}
		if p.rates != nil {
			p.followWaits(follower, scores, b, offset)
		}
	})
}

// tallyFollowed counts the followed units of one block, and returns their rewards.
func (p *pass) tallyFollowed(follower *recourse.Follower, stock []int64, tally *alloc.Tally) (rewards vector.Floats) {
	var full vector.Floats
	for t, tier := range p.layout.Tiers {
		ordered, _ := follower.Weights(tier.Product)
		late, served := follower.Late(stock, t), *ordered
		for lane := range late.Lanes() {
			served[lane] = 0
		}
		vector.AddScaled(&full, &full, tier.Gain, ordered)
		vector.AddScaled(&rewards, &rewards, tier.Gain, &served)
		if tier.Last && !p.isServiceAlone {
			tally.AddFollowed(tier.Product, ordered, late)
		}
	}
	for lane := range follower.Lanes().Lanes() {
		tally.AddRewards(rewards[lane], rewards[lane], full[lane])
	}
	return rewards
}

func (p *pass) followWaits(follower *recourse.Waits, scores []*Score, b *batch, offset int) {
	products := len(p.layout.System.Products)
	mayWait := make([]vector.Mask, len(scores)*products)
	for at := range mayWait {
		mayWait[at] = follower.MayWait(scores[at/products].Stock, at%products)
	}
	for lane := range follower.Lanes().Lanes() {
		follower.Choose(lane)
		for k, score := range scores {
			at := k*b.count + offset + lane
			b.waits[at] = score.shelves.ofFollowed(p, follower, score.Stock, mayWait[k*products:], lane)
		}
	}
}
