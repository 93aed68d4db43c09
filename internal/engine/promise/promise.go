// Package promise finds stocks that truly keep promises on service: a target, floors on fill rates, or both.
// A budget for the value on the shelves is kept in the same way (shelves.go).
//
// Stocks that are fitted to a sample miss a promise about half the time, and a sample's optimum is no bound on the
// true one. So the work goes in rounds, each with three steps on fresh samples:
//
//  1. Solve a sample, for a candidate.
//  2. Calibrate it: move it along a path to the cheapest stocks whose lower confidence limits keep the promises
//     (calibrate.go). A path only rises, so testing all its points risks no more than testing one.
//  3. Bound the optimum: solve a sample with each promise lowered by its sampling error (margin.go). The truly best
//     stocks very likely keep those promises there, so that sample's bound holds for them.
//
// The answer is the best stocks of all rounds, and the bound the tightest. Samples grow until the gap between them is
// small enough (package rounds). The rounds share a risk of 5% that a given promise is broken, and another of 5%
// that the bound is wrong.
package promise

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Options steers a solve.
type Options struct {
	Method    Method
	Generator *draw.Generator
	Scorer    *score.Scorer
	Pool      *parallel.Pool
	// Rule gives the spreads of demand.
	Rule *percentile.Rule
	Seed uint64

	// Gap and NodeLimit hold for each sample that is solved.
	Gap       float64
	NodeLimit int
	// If Scenarios is above 0, there is one round. It solves samples of that size, and calibrates on one of at least
	// Calibration scenarios.
	Scenarios, Calibration int

	// Starts are warm starts. The centre of the Candidates is calibrated too.
	Starts, Candidates [][]int64
	// Progress, if set, is told the gap before each round. That is NaN while there are no stocks.
	Progress func(gap float64)
}

// Result is stocks that keep the promises, and how good they are.
type Result struct {
	Stock []int64
	// Bound is a 95% confidence limit for the best objective value that keeps the promises, and Gap its distance from
	// that of the stocks.
	Bound, Gap float64
	// Unconfirmed lists the products whose orders were too rare to confirm their floors.
	Unconfirmed []int

	// Rule is the lowest common percentile that keeps the promises, and RuleStock its stocks. They are NaN and nil if
	// none does.
	Rule      float64
	RuleStock []int64

	// Scenarios and Calibration are the sizes of the last round's samples, or 0 if there was no time for any.
	Scenarios, Calibration int
	// IsGuess says that there was no time to confirm any stocks. These cover all the demand that was drawn.
	IsGuess bool
}

// Method plays the rounds under one allocation.
type Method struct{ start func(*solver) method }

// The methods.
var (
	UnderOptimal   = Method{func(s *solver) method { return &optimal{solver: s} }}
	UnderFirstCome = Method{newFirstCome}
)

// method is what a round does differently under the two allocations.
type method interface {
	round(ctx context.Context, r round) error
	// answer offers stocks that keep the promises, or better ones above them.
	answer(ctx context.Context, r round, cal *calibration) error
	// calibrationFactor is the size of the calibration's sample over that of the samples that are solved.
	calibrationFactor() float64
	// calibrate finds the lowest stocks on a grid that keep the promises on a sample.
	calibrate(ctx context.Context, g grid, sample *scenario.Sample, z float64) (*calibration, error)
}

// solver is the state of one solve.
type solver struct {
	Options
	Result
	// doubt is the likely cause if no stocks are found, where one is known.
	doubt *goal.Shortage
	// valueNoise is that of the objective, and onHandNoise that of the value on the shelves, as last measured.
	valueNoise, onHandNoise noise
	// Under first come, first served, candidate is the latest, and prices holds its multiplier for each promise.
	candidate []int64
	prices    []float64
	system    *model.System
	goal      goal.Goal
	// assured is the system with minimum stocks that keep its promises of 100%, and needed has those of them that no
	// answer can do without.
	assured, needed *model.System
	method          method
	paths           *path.Paths
	// levels holds each product's floor, and then the service target. It is 0 where there is nothing to test.
	levels []float64
	// meanFull is the mean reward of filling every order at once.
	meanFull float64
	// noises holds the sampling error of each of those, as last measured.
	noises []noise
	// value is the objective value of the stocks. One that is estimated is taken at its worse confidence limit.
	value float64
	schedule
	// purpose keeps the random streams of a solve apart from those of the one that it serves.
	purpose string
	// enough, if set, ends the rounds early.
	enough func() bool
}

// Solve returns a [model.ErrInfeasible] if the promises cannot be kept. The system must be valid.
func Solve(ctx context.Context, system *model.System, schedule *rounds.Schedule, options Options) (*Result, error) {
	s, err := newSolver(system, schedule, options, "")
	if err != nil {
		return nil, err
	}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	if err := s.placeRule(ctx); err != nil {
		return nil, err
	}
	if s.Stock == nil && s.CutShort && s.doubt == nil {
		s.guess()
	}
	if s.Stock == nil {
		return nil, s.withoutAnswer(ctx)
	}
	s.Result.Gap = s.gap()
	s.OutOfWork = s.OutOfWork && s.Result.Gap > s.Tolerance
	if s.goal.Objective.Better(s.value, s.Bound) {
		s.Bound = s.value
	}
	return &s.Result, nil
}

func newSolver(system *model.System, schedule *rounds.Schedule, options Options, purpose string) (*solver, error) {
	s := &solver{Options: options, system: goal.Stated(system), goal: goal.Of(system), purpose: purpose}
	s.Schedule = schedule
	s.Closing = closingShare
	s.meanFull = dist.FullReward(system, s.Generator.Means())
	if err := s.setLevels(); err != nil {
		return nil, err
	}
	s.paths = path.New(s.assured, options.Rule)
	s.method = s.Method.start(s)
	s.Bound = s.trivialBound()
	s.riskLeft = risk
	return s, nil
}

// trivialBound needs no sample: no stocks fill more than every order, or cost less than the minimum stocks.
func (s *solver) trivialBound() float64 {
	return s.goal.Value(goal.Outcome{Reward: s.meanFull, FillRate: 1, Spend: s.system.Spend(s.needed.MinimumStocks())})
}

func (s *solver) run(ctx context.Context) error {
	var doubted []int64
	var doubtedValue float64
	for r, more := s.firstRound(), true; more; r, more = s.nextRound(ctx, r) {
		s.report()
		before, calibrated := s.Result, s.last
		if err := s.play(ctx, r); err != nil {
			return err
		}
		if s.last == calibrated && s.last != nil ||
			s.CutShort && s.Bound == before.Bound && slices.Equal(s.Stock, before.Stock) {
			// This round has calibrated nothing, or nothing of it is in the answer.
			s.Result.Scenarios, s.Result.Calibration = before.Scenarios, before.Calibration
		}
		if s.Stock != nil && s.Unconfirmed == nil && s.goal.Objective.ClearlyBetter(s.value, s.Bound) {
			// One of the two has had bad luck, and there is no telling which. A further round replaces both.
			doubted, doubtedValue = s.Stock, s.value
			s.Stock, s.Bound = nil, s.trivialBound()
			continue
		}
		// The second round has had more caution than the first, so a failure then may have a deeper cause.
		if r.number == 1 && s.isCrowded() {
			if err := s.makeRoom(ctx, r); err != nil {
				return err
			}
		}
	}
	if s.Stock == nil && doubted != nil {
		s.offer(doubted, doubtedValue, nil)
	}
	return nil
}

func (s *solver) report() {
	switch {
	case s.Progress == nil:
	case s.Stock == nil:
		s.Progress(math.NaN())
	default:
		s.Progress(s.gap())
	}
}

// guess offers the highest percentile, unless a maximum stock holds that down or the goal is not the least spend.
func (s *solver) guess() {
	stock := s.withAssured(s.Options.Rule.Stock(s.Options.Rule.Top()))
	for i, c := range s.system.Components {
		if c.MaxStock != nil && stock[i] == *c.MaxStock || !s.isSpendAlone() {
			return
		}
	}
	s.offer(stock, s.system.Spend(stock), nil)
	s.IsGuess = s.Stock != nil
}

// isSpendAlone reports whether stocks that keep the promises need no further sample to be offered.
func (s *solver) isSpendAlone() bool { return s.goal.Objective.IsExact() && s.goal.OnHandBudget == nil }

// gap is 1 while there are no stocks.
func (s *solver) gap() float64 {
	if s.Stock == nil {
		return 1
	}
	if !s.goal.Objective.Better(s.Bound, s.value) {
		return 0
	}
	return goal.Gap(s.value, s.Bound)
}

// offer keeps confirmed stocks if they leave fewer floors unconfirmed than the best so far, or else are better.
func (s *solver) offer(stock []int64, value float64, unconfirmed []int) {
	isBetter := s.Stock == nil || len(unconfirmed) < len(s.Unconfirmed) ||
		len(unconfirmed) == len(s.Unconfirmed) && s.goal.Objective.Better(value, s.value)
	if isBetter && s.system.Affords(stock) {
		s.Stock, s.value, s.Unconfirmed = stock, value, unconfirmed
	}
}

// tighten keeps a bound if it is tighter than the one so far.
func (s *solver) tighten(bound float64) {
	if s.goal.Objective.Better(s.Bound, bound) && !math.IsInf(bound, 0) {
		s.Bound = bound
	}
}

// closesGap keeps a bound that brings the stocks of an earlier round within the tolerance, which spares a calibration.
func (s *solver) closesGap(bound float64) bool {
	if s.Stock == nil || len(s.Unconfirmed) > 0 || s.gap() <= s.Tolerance || math.IsInf(bound, 0) ||
		!s.goal.Objective.Better(bound, s.value) || goal.Gap(s.value, bound) > s.Tolerance {
		return false
	}
	s.tighten(bound)
	return true
}

// sample returns scenarios that no other purpose or round has.
func (s *solver) sample(purpose string, round, scenarios int) *scenario.Sample {
	stream := draw.Stream{Seed: s.Seed, Purpose: s.purpose + purpose, Replication: round}
	return (*scenario.Sample)(s.Generator.Sample(stream, s.Scorer.SizeBiased(), scenarios))
}
