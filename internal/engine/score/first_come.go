package score

import (
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// follow scores a batch first come, first served.
func (p *pass) follow(b *batch, scores []*Score, tallies []*alloc.Tally) error {
	follower := p.followers.Get()
	defer p.followers.Put(follower)
	for index := range b.count {
		if err := follower.Draw(p.sample, b.first+index); err != nil {
			return err
		}
		for k, score := range scores {
			b.rewards[k*b.count+index] = p.tallyFollowed(follower.Follower, score.Stock, tallies[k])
			if score.shelves != nil {
				b.waits[k*b.count+index] = score.shelves.ofFollowed(p, follower, score.Stock)
			}
		}
	}
	return nil
}

// tallyFollowed counts the followed units of one scenario, and returns their reward.
func (p *pass) tallyFollowed(follower *recourse.Follower, stock []int64, tally *alloc.Tally) (reward float64) {
	full := 0.0
	for t, tier := range p.layout.Tiers {
		ordered := follower.Weight(tier.Product)
		if ordered == 0 {
			continue
		}
		served := 0.0
		if follower.InTime(stock, t) {
			served = ordered
		}
		full += float64(tier.Gain * ordered)
		reward += float64(tier.Gain * served)
		if tier.Last {
			tally.AddUnits(tier.Product, ordered, served)
		}
	}
	tally.AddRewards(reward, reward, full)
	return reward
}
