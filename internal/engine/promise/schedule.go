package promise

// This file sizes the first round, and shares out the risks. Package rounds decides how many follow, and how large.

import (
	"context"
	"errors"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/rounds"
)

const (
	// The first round takes about firstWork for a pass through its sample, with between so many scenarios.
	firstWork, fewestFirst, mostFirst = 20e6, 400, 4000
	// A sample must be large enough for so many shortages at the highest promise, or it can confirm nothing.
	leastShortages = 20
	mostScenarios  = 1_000_000
	// mostHeld thresholds keep a sample with waits within about 1.5 GB.
	mostHeld = 15e6
	// A value near 0 has a wide relative gap however small it is. So the rounds also end at a gap of what it would cost
	// to delay all orders by this share of a period.
	negligibleDelay = 0.001
	// The rounds share a risk. One that is expected to be the last takes lastShare of what is left, and any other
	// takes earlyShare.
	risk, lastShare, earlyShare = 0.05, 0.7, 0.06
	// About marginShare of a gap comes from the margins, and the rest from the noise in the candidate and the bound.
	marginShare = 0.7
	// The steps after the rounds take about closingShare of the last round's time.
	closingShare = 0.25
)

// round holds the sizes and the risks of one round.
type round struct {
	number                 int
	scenarios, calibration int
	// answerZ is the quantile for its calibration, and boundRisk is the risk that its bound may take.
	answerZ, boundRisk float64
	// isShared says that the calibration takes the first scenarios of the bound's sample, and isStreamed that a round
	// under first come, first served holds no sample.
	isShared, isStreamed bool
	// isLast says that the round is expected to reach the gap.
	isLast bool
	// mostInBatch, if above 0, stratifies the samples of its calibrations, and any that shares them.
	mostInBatch int
}

type schedule struct {
	*rounds.Schedule
	riskLeft float64
	// caution is how many standard errors a candidate keeps in hand, where a limit leaves no room to raise it later.
	caution float64
	// held is the most thresholds that a sample with waits has had for each scenario.
	held float64
	// negligible is a gap, in the objective's unit, that is not worth a further round.
	negligible float64
	// margins is the share of the last gap that the margins explain, or 0 if that was not measured.
	margins float64
	// isSettling says that most of the rest comes from a stream's start, which is soon forgotten.
	isSettling bool
	// last is the calibration of the latest calibration.
	last *calibration
}

// count adds the work of going through some scenarios once.
func (s *solver) count(scenarios int) {
	s.Work += float64(float64(scenarios) * s.Scorer.Work())
}

// fewestToConfirm is the least size of a sample that can confirm every promise.
func (s *solver) fewestToConfirm() (scenarios int) {
	for _, level := range s.levels {
		scenarios = max(scenarios, int(min(leastShortages/(1-level), mostScenarios)))
	}
	return scenarios
}

func (s *solver) firstRound() round {
	if len(s.goal.Rooms()) > 0 {
		s.caution = 1
	}
	if s.Options.Scenarios > 0 {
		r := s.newRound(0, min(s.Options.Scenarios, mostScenarios), lastShare)
		r.calibration = max(s.Options.Calibration, r.calibration)
		return r
	}
	scenarios := min(max(int(firstWork/s.Scorer.Work()), fewestFirst), mostFirst)
	return s.newRound(0, rounds.Rounded(scenarios), earlyShare)
}

// newRound takes a share of the risk that is left.
func (s *solver) newRound(number, scenarios int, share float64) round {
	taken := share * s.riskLeft
	s.riskLeft -= taken
	calibration := max(int(s.method.calibrationFactor()*float64(scenarios)), s.fewestToConfirm())
	return round{
		number: number, scenarios: scenarios, calibration: calibration, answerZ: quantile(taken), boundRisk: taken,
		isLast: share == lastShare,
	}
}

func (s *solver) play(ctx context.Context, r round) error {
	s.Result.Scenarios, s.Result.Calibration = r.scenarios, r.calibration
	return s.Play(ctx, func(ctx context.Context) error {
		err := s.method.round(ctx, r)
		// A step may have run out of its own share of the time, before the round has.
		if clock.Ended(ctx, err) || errors.Is(err, context.DeadlineExceeded) {
			s.CutShort = true
			return nil
		}
		return err
	})
}

// nextRound reports false if the rounds are over.
func (s *solver) nextRound(ctx context.Context, last round) (round, bool) {
	// With stated sizes, a further round only serves to find any stocks at all.
	isStated := s.Options.Scenarios > 0
	if isStated && s.Stock != nil || s.enough != nil && s.enough() {
		return round{}, false
	}
	if s.Stock != nil && s.gap() > s.Tolerance && math.Abs(s.value-s.Bound) < s.negligible {
		s.OutOfWork = true
		return round{}, false
	}
	now := rounds.Standing{
		Gap: s.gap(), HasAnswer: s.Stock != nil, IsSettled: s.Stock != nil && len(s.Unconfirmed) == 0,
		Room: min(mostScenarios, mostHeld/s.held) / float64(last.scenarios),
	}
	// The round that reaches the gap will take more risk than an early one, and so have narrower margins.
	growth, isLast := s.Growth(ctx, now, s.forecast(quantile(lastShare*s.riskLeft)/last.answerZ))
	if growth == 0 {
		return round{}, false
	}
	share := earlyShare
	if isLast {
		share = lastShare
	}
	return s.newRound(last.number+1, rounds.Rounded(int(growth*float64(last.scenarios))), share), true
}

// forecast returns what share of the present gap a round will leave that is so many times as large, and whose margins
// are narrower by a factor. Margins fall with the square root of the size. What a stream lacks in convergence falls
// faster: on the real chains, with a power of about 5/8, and of 7/8 while it settles.
func (s *solver) forecast(narrower float64) func(growth float64) float64 {
	return func(growth float64) float64 {
		root := math.Sqrt(growth)
		if !(s.margins > 0) {
			return (1 + float64(marginShare*(narrower-1))) / root
		}
		margins, faster := min(s.margins, 1), math.Sqrt(math.Sqrt(root))
		if s.isSettling {
			faster *= faster * faster
		}
		return (float64(margins*narrower) + (1-margins)/faster) / root
	}
}
