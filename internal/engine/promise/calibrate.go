package promise

import (
	"context"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/score"
)

// calibrationShare of a round's time may go to a calibration. The rest is for the bound, if that is still to come.
const calibrationShare = 0.7

// calibration is what a calibration found.
type calibration struct {
	// stock keeps all promises, and is the top of the grid where one is broken.
	stock []int64
	// withoutMargin is what that would be if the measured shares were exact. Only a streamed round asks for it.
	withoutMargin []int64
	// point is the lowest that keeps them all. With floors, stock may be lower for the parts of some products.
	point int
	// broken lists the promises that even the top of the grid does not confirm, and unconfirmed those for which the
	// sample has too few orders to tell.
	broken, unconfirmed []int
	// shares holds what is measured for each promise, at the lowest point that keeps it or else at the top.
	shares    []score.Share
	scenarios int
	// priced is the noise of the sum of the shares, each times its price.
	priced noise
}

// keeps reports whether a share confirms a promise.
func keeps(share score.Share, z, level float64) bool {
	const roundingShare = 1e-12
	return share.Low(z) >= level*(1-roundingShare)
}

// confirm calibrates a candidate on a round's sample, and learns the noises. It returns nil if a promise is broken.
func (s *solver) confirm(ctx context.Context, r round, candidates ...[]int64) (*calibration, error) {
	share := calibrationShare
	if r.isStreamed && s.goal.Objective.IsExact() {
		share = 1
	}
	ctx, cancel := clock.LastShare(ctx, share)
	defer cancel()
	purpose := "calibration"
	if r.isShared {
		purpose = "bound"
	}
	sample := s.stratified(s.sample(purpose, r.number, r.calibration), r.mostInBatch)
	cal, err := s.method.calibrate(ctx, s.gridThrough(r, candidates...), sample, r.answerZ)
	if err != nil {
		return nil, err
	}
	s.learn(r, cal)
	if len(cal.broken) == 0 && s.system.Affords(cal.stock) {
		return cal, nil
	}
	s.growCautious()
	return nil, s.refuteWithinMaximums(ctx, r, cal)
}

// learn takes the noises from a calibration.
func (s *solver) learn(r round, cal *calibration) {
	s.last, s.CutShort = cal, s.CutShort || cal.scenarios < r.calibration
	for k, level := range s.levels {
		if level > 0 {
			s.noises[k] = noiseAt(level, cal.shares[k], cal.scenarios)
		}
	}
}

// growCautious follows a candidate that had too little in hand.
func (s *solver) growCautious() {
	const cautionGrowth, mostCaution = 2, 4
	s.caution = min(cautionGrowth*s.caution, mostCaution)
}

// again returns a round's risk for a further calibration, which takes a little of the risk that is left.
func (s *solver) again(r round) round {
	const share = 0.25
	taken := min(share*r.boundRisk, share*s.riskLeft)
	s.riskLeft -= taken
	r.answerZ = quantile(taken)
	return r
}
