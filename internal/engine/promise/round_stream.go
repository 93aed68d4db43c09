package promise

// Under first come, first served, a large system's samples are streamed and not held (firstcome/stream.go). One pass
// gives both the candidate and the bound, and its samples are stratified (draw/strata.go). A stream's bound takes
// stocks for divisible. If that keeps the gap from closing, the later rounds hold their samples and branch.

import (
	"context"
	"math"
	"math/bits"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

const (
	// A scenario with fewer draws and lines of BOM than leastStreamed is quick to hold. Branching can only do much for
	// up to mostBranched components.
	leastStreamed, mostBranched = 150, 40
	// A stream's errors fall about as fast as a calibration's, and its scenarios take longer.
	streamedCalibration = 1.5
	// A calibration has at least fewestBatches, for their spread to be known.
	fewestBatches = 100
	// Larger batches than mostInBatch gain little more. None takes over batchWork nanoseconds, since a time limit must
	// wait for it.
	mostInBatch, batchWork = 1024, 30e6
	// A last round that the clock has sized is planned overbooking times as large, and read until its time is up.
	overbooking = 2
	// A round after a gap of under nearMiss times the tolerance first tries one in topUpOneIn of its scenarios.
	nearMiss, topUpOneIn = 1.15, 3
)

// streaming is the state of the streamed rounds.
type streaming struct {
	stream *firstcome.Stream
	// unexplained is the part of an earlier round's gap that its margins did not cause, and scenarios is its size.
	unexplained float64
	scenarios   int
}

func (s *solver) isSmall() bool {
	return s.Scorer.Structure().Draws()+s.Scorer.Structure().Uses() < leastStreamed
}

// isWorthStreaming reports whether the goal suits a stream, and the system is too large to gain from branching.
func (s *solver) isWorthStreaming() bool {
	if s.promises() == 0 || s.assured != s.system || len(s.goal.Rooms()) > 0 || s.goal.Objective.CountsReward() ||
		s.Options.Scenarios > 0 || s.isSmall() {
		return false
	}
	for j, mean := range s.Generator.Means() {
		if mean > 0 && s.levels[j] == 0 && s.levels[s.service()] > 0 {
			// The service target may be met best by giving this product up, which takes branching.
			return false
		}
	}
	median, _ := s.Options.Rule.Spread()
	return !s.canBranch() || 2*s.oneOfEach() < s.Tolerance*s.system.Spend(median)
}

func (s *solver) canBranch() bool { return s.paths.Classes() <= mostBranched }

func (f *firstCome) streamRound(ctx context.Context, r round) error {
	r.isStreamed = true
	if f.CutShort {
		r.scenarios, r.calibration = int(overbooking*float64(r.scenarios)), int(overbooking*float64(r.calibration))
	}
	if f.gap() < nearMiss*f.Tolerance && f.gap() > f.Tolerance {
		// The stream keeps all that it has read, so a little more may be enough.
		r.boundRisk /= 2
		if err := f.readStream(ctx, "top-up", r.number, r.scenarios/topUpOneIn); err != nil {
			return err
		}
		if f.closesGap(f.streamedBound(quantile(r.boundRisk / f.gapRisks()))) {
			return nil
		}
	}
	r.mostInBatch = max(r.calibration/fewestBatches, 1)
	if err := f.readStream(ctx, "bound", r.number, r.scenarios); err != nil {
		return err
	}
	stream, bound := f.streaming.stream, f.streamedBound(quantile(r.boundRisk/f.gapRisks()))
	if f.closesGap(bound) {
		return nil
	}
	f.tighten(bound)
	f.candidate, f.paths = stream.Stock(), f.paths.SparingShared(r.slowing)
	cal, err := f.confirm(ctx, r, f.candidate)
	if cal == nil {
		return err
	}
	stock, value, err := f.assess(ctx, r, [][]int64{cal.stock})
	if err != nil {
		return err
	}
	f.offer(stock, value, cal.unconfirmed)
	none := func(float64, float64) float64 { return 0 }
	margins := stream.Bound(none) - bound + f.system.Spend(cal.stock) - f.system.Spend(cal.withoutMargin)
	f.margins = margins / (value - bound)
	// A large system's waits are too many to hold.
	if (f.goal.Objective.IsExact() || f.canBranch()) && f.isStuck(r, value-bound-margins) {
		f.streaming, f.margins = nil, 0
	}
	return nil
}

// slowing is for a part of n products. The best stocks follow the floor of one product at about 1/n of the pace, and
// a margin on all floors at the full pace. Only the last rounds have margins so narrow that the first counts most.
func (r round) slowing(products float64) float64 {
	if r.isLast {
		return products
	}
	return math.Sqrt(products)
}

func (f *firstCome) streamedBound(z float64) float64 {
	return f.streaming.stream.Bound(func(variance, large float64) float64 {
		return noise{variance, large}.margin(z, 1)
	})
}

func (f *firstCome) readStream(ctx context.Context, purpose string, round, scenarios int) (err error) {
	s := f.streaming
	if s.stream == nil {
		pilot := thinned(f.sample("pilot", 0, min(scenarios, fewestInPilot)))
		s.stream, err = firstcome.NewStream(ctx, goal.Stated(f.system), f.Generator.Means(), pilot, f.Pool)
		if err != nil {
			return err
		}
		f.Work, f.OneOff = f.Work+s.stream.Work(), s.stream.Work()
		f.CutShort = f.CutShort || s.stream.IsHurried
	}
	ctx, cancel := clock.LastShare(ctx, streamShare)
	defer cancel()
	before := s.stream.Work()
	read, err := s.stream.Read(ctx, f.stratified(thinned(f.sample(purpose, round, scenarios)), s.stream.StepSize()))
	f.count(read)
	f.Work += s.stream.Work() - before
	f.CutShort = f.CutShort || read < scenarios
	return err
}

// isStuck reports whether the part of the gap that no margin explains takes most of the tolerance, and has stopped
// falling as noise would. Unless whole stocks could cause that much, it waits for a very large sample.
func (f *firstCome) isStuck(r round, unexplained float64) bool {
	// Over a smaller growth than leastGrowth, noise hides the trend.
	const share, leastGrowth, veryLarge = 0.75, 4, 200_000
	s := f.streaming
	before, growth := s.unexplained, float64(r.scenarios)/float64(s.scenarios)
	if growth < leastGrowth {
		return false
	}
	s.unexplained, s.scenarios = unexplained, r.scenarios
	isFalling := unexplained <= before/math.Sqrt(math.Sqrt(growth))
	return r.number > 1 && unexplained > share*f.Tolerance*f.value && !isFalling &&
		(f.oneOfEach() >= unexplained || r.scenarios >= veryLarge)
}

// stratified returns the same sample in whole batches of at most about some size, unless that is 0.
func (s *solver) stratified(sample *scenario.Sample, most int) *scenario.Sample {
	if most == 0 {
		return sample
	}
	most = max(min(most, mostInBatch, int(batchWork/s.Scorer.Work())), vector.Lanes)
	stratified := (*draw.Sample)(sample).Stratified(bits.Len(uint(most)) - 1)
	return (*scenario.Sample)(stratified.First(arith.RoundUp(sample.Len(), stratified.BatchSize())))
}
