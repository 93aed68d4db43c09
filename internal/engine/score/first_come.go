package score

import (
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// follow scores a batch first come, first served.
func (s *Scorer) follow(sample *scenario.Sample, b *batch, scores []*Score, tallies []*alloc.Tally) error {
	follower := s.followers.Get()
	defer s.followers.Put(follower)
	for index := range b.count {
		if err := follower.Draw(sample, b.first+index); err != nil {
			return err
		}
		for k, score := range scores {
			b.rewards[k*b.count+index] = s.tallyFollowed(follower, score.Stock, tallies[k])
		}
	}
	return nil
}

// tallyFollowed counts the followed units of one scenario, and returns their reward.
func (s *Scorer) tallyFollowed(follower *recourse.Follower, stock []int64, tally *alloc.Tally) (reward float64) {
	full := 0.0
	for t, tier := range s.layout.Tiers {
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
