package score

// A service level and a fill rate are shares of what is ordered. The usual interval, the share ± z standard errors,
// fails where a sample holds few shortages: with none it has no width at all. Wilson's score interval for a
// proportion repairs that with the term z²/2n. Here n counts orders of the size that matters, not scenarios:
//
//	resolution = (size of a large order) / (all that was ordered)
//	unseen     = z²/2 · resolution
//	limits     = share + unseen·(1 − 2·share) ± √((z·error)² + unseen²)
//
// For orders of one unit that is Wilson's interval, a little wider.

import (
	"math"

	"github.com/ato-lang/ato/internal/base/stats"
)

// Where the usual margin is plentifulMargin times the unseen term, the sample holds about 60 shortages or more, and
// the usual interval is right.
const plentifulMargin = 8

// Share estimates a share of what is ordered. All of it is NaN if nothing was.
type Share struct {
	Mean, Error float64
	// Resolution is what one large order is of all that was ordered. It is 0 if the share is certain.
	Resolution float64
}

// Limits returns the confidence limits for a quantile z of the normal distribution.
func (s Share) Limits(z float64) (low, high float64) {
	margin, unseen := float64(z*s.Error), float64(z*z/2*s.Resolution)
	if margin > plentifulMargin*unseen {
		unseen = 0
	}
	centre := s.Mean + float64(unseen*(1-s.Mean-s.Mean))
	if unseen > 0 {
		margin = math.Sqrt(float64(margin*margin) + float64(unseen*unseen))
	}
	return max(centre-margin, 0), math.Min(centre+margin, 1)
}

// Low is the lower of the Limits.
func (s Share) Low(z float64) float64 {
	low, _ := s.Limits(z)
	return low
}

// Z95 is the quantile for a 95% interval from these scenarios. It is NaN for only one.
func (s *Score) Z95() float64 { return stats.WithError(0, 1, s.Scenarios).Margin }

// ServiceShare estimates the service level.
func (s *Score) ServiceShare() Share {
	mean := s.Reward() / s.Full()
	share := Share{Mean: min(mean, 1), Error: s.StandardError(mean) * float64(s.Scenarios) / s.Full()}
	if s.batch > 1 {
		// The further factor makes a normal quantile of up to highestZ as wide as Student's.
		const fewestBatches, highestZ = 30, 3
		if spread, batches := s.rewards.BatchError(s.batch); batches >= fewestBatches {
			share.Error = spread * stats.Student(highestZ, batches-1) / highestZ * float64(s.Scenarios) / s.Full()
		}
	}
	switch {
	case s.certain:
	case s.sizes == nil:
		share.Resolution = s.LargeDay() / s.Full()
	default:
		share.Resolution = max(s.LargeDay(), s.sizes.Day) / s.Full()
	}
	return share
}

// FillRate estimates a product's fill rate.
func (s *Score) FillRate(product int) Share {
	ordered := s.Ordered[product]
	share := Share{Mean: s.Served[product] / ordered, Error: s.FillRateError(product)}
	switch {
	case s.certain:
	case s.sizes == nil:
		share.Resolution = s.LargeOrder(product) / ordered
	default:
		share.Resolution = max(s.LargeOrder(product), s.sizes.Order[product]) / ordered
	}
	return share
}

// RewardLimits returns the 95% interval of the mean reward. Its upper end allows for large days that the sample may
// lack, as a share's interval does for shortages.
func (s *Score) RewardLimits() (low, high float64) {
	reward, z := s.MeanReward(), s.Z95()
	low, high = max(reward.Low(), 0), reward.High()
	if s.sizes == nil || s.sizes.MeanDay == 0 {
		return low, high
	}
	if s.Full() == 0 {
		return 0, s.sizes.MeanDay
	}
	if reward.Margin == 0 {
		// Every day so far has earned the same, so all that is in doubt is days of another kind.
		low, high = s.ServiceShare().Limits(z)
		return min(float64(low*s.sizes.MeanDay), reward.Mean), max(float64(high*s.sizes.MeanDay), reward.Mean)
	}
	unseen := float64(z * z / 2 * (s.sizes.Day - s.sizes.MeanDay) / float64(s.Scenarios))
	if reward.Margin > plentifulMargin*unseen {
		return low, high
	}
	return low, reward.Mean + unseen + math.Sqrt(float64(reward.Margin*reward.Margin)+float64(unseen*unseen))
}
