package promise

// Under the optimal allocation a round streams its sample, which gives both a candidate and a Lagrangian bound. That
// bound takes stocks for divisible. Where whole stocks keep it loose, the round also holds samples and branches.

import (
	"context"
	"errors"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// streamShare of a round's time may go to the stream.
	streamShare = 0.45
	// A stream's scenario takes streamPasses times the work of scoring it, and each point of a step pointWork.
	streamPasses, pointWork = 1.3, 80
	// The pilot sample has at least fewestInPilot scenarios. Starting the stream takes about startPasses through it.
	fewestInPilot, startPasses = 1000, 2
	// Branching ends at searchWork, or at mostSearchPasses through its sample. It is not begun unless that is enough
	// for fewestNodes, since fewer split too little to raise a bound.
	mostSearchPasses, searchWork, fewestNodes = 200, 6e9, 6
)

// optimal plays the rounds under the optimal allocation.
type optimal struct {
	*solver
	stream *search.Stream
}

// A stream needs scenarios to converge as well as to be precise, and each takes less work than in a calibration.
func (*optimal) calibrationFactor() float64 { return 0.6 }

func (o *optimal) round(ctx context.Context, r round) error {
	target := o.levels[o.service()]
	if target == 0 {
		o.offer(o.assured.MinimumStocks(), o.system.Spend(o.assured.MinimumStocks()), nil)
		if o.gap() == 0 {
			return nil
		}
		return o.branch(ctx, r)
	}
	streamed, err := o.read(ctx, r)
	if err != nil {
		return err
	}
	if err := o.try(ctx, r, streamed.Stock()); err != nil {
		return err
	}
	if len(o.Candidates) > 0 && r.number == 0 {
		if err := o.try(ctx, o.again(r), o.Candidates...); err != nil {
			return err
		}
	}
	noise := o.noises[o.service()]
	lowered := streamed.LeastSpend(target - noise.margin(quantile(r.boundRisk), streamed.Scenarios))
	o.tighten(lowered)
	// This much of the gap would be left if the candidate and the bound were both perfect for their samples.
	sampling := streamed.LeastSpend(target+noise.margin(r.answerZ, r.calibration)) - lowered
	if !o.isWorthBranching(r, o.value-lowered-sampling, sampling) {
		return nil
	}
	return o.branch(ctx, r)
}

// isWorthBranching is given the part of the gap that sampling does not explain, and the part that it does. Where whole
// stocks matter, as in small systems, branching takes several percent off the gap. Elsewhere it can double the time.
func (o *optimal) isWorthBranching(r round, unexplained, sampling float64) bool {
	passes, components := float64(o.searchPasses(r.scenarios)), len(o.system.Components)
	if o.Stock == nil {
		// One node may find stocks where the stream has found none.
		return passes >= search.PassesPerNode(components)
	}
	if o.gap() <= o.Aim || unexplained <= sampling/2 || passes < fewestNodes*search.PassesPerNode(components) {
		return false
	}
	// The first round's stream has not converged, so it is loose in any case. Whole stocks can then be the cause only
	// if rounding them costs as much, and that is at most a unit of each.
	oneOfEach := 0.0
	for i := range o.system.Components {
		oneOfEach += o.system.Components[i].Cost
	}
	return r.number > 0 || oneOfEach >= unexplained
}

func (o *optimal) searchPasses(scenarios int) int {
	return min(int(searchWork/(float64(scenarios)*rounds.AllocationWork(o.Scorer.Structure()))), mostSearchPasses)
}

func (o *optimal) read(ctx context.Context, r round) (*search.Streamed, error) {
	ctx, cancel := clock.LastShare(ctx, streamShare)
	defer cancel()
	if o.stream == nil {
		pilot := o.sample("pilot", 0, min(max(r.scenarios, fewestInPilot), mostFirst))
		var err error
		o.stream, err = search.NewStream(ctx, o.system, pilot, o.Pool)
		if err != nil {
			return nil, err
		}
		before := o.Work
		o.count(startPasses * pilot.Len())
		o.OneOff = o.Work - before
	}
	streamed, err := o.stream.Read(ctx, o.sample("bound", r.number, r.scenarios), o.tightened(r).ServiceTarget)
	if err != nil {
		return nil, err
	}
	o.count(int(streamPasses * float64(streamed.Scenarios)))
	o.Work += float64(pointWork * streamed.Points)
	o.CutShort = o.CutShort || streamed.Scenarios < r.scenarios
	return streamed, nil
}

// try calibrates the centre of some candidates.
func (o *optimal) try(ctx context.Context, r round, candidates ...[]int64) error {
	cal, err := o.confirm(ctx, r, candidates...)
	if cal == nil {
		return err
	}
	return o.answer(ctx, r, cal)
}

func (o *optimal) answer(_ context.Context, _ round, cal *calibration) error {
	o.offer(cal.stock, o.system.Spend(cal.stock), nil)
	return nil
}

// branch looks for a candidate and a bound in whole stocks. The bound has the stream's sample and lowered target, so
// it adds no risk.
func (o *optimal) branch(ctx context.Context, r round) error {
	if o.Scorer.Structure().CheckSize(r.scenarios) != nil {
		return nil
	}
	if o.levels[o.service()] > 0 {
		solving, cancel := clock.Share(ctx, candidateShare)
		defer cancel()
		found, err := o.solve(solving, o.tightened(r), o.sample("candidate", r.number, r.scenarios))
		if found != nil && found.Stock != nil && (o.Stock == nil || found.Objective < o.value) {
			err = o.try(ctx, o.again(r), found.Stock)
		}
		if err != nil {
			return err
		}
	}
	system := o.shifted(
		o.needed,
		func(k int) float64 { return -o.noises[k].margin(quantile(r.boundRisk), r.scenarios) },
	)
	found, err := o.solve(ctx, system, o.sample("bound", r.number, r.scenarios))
	if found != nil {
		o.tighten(found.Bound)
	}
	return err
}

// solve returns nil if the sample has no solution, or there is no time to read it.
func (o *optimal) solve(ctx context.Context, system *model.System, sample *scenario.Sample) (*search.Result, error) {
	options := search.Options{
		Gap: o.Options.Gap, NodeLimit: o.NodeLimit, PassLimit: max(o.searchPasses(sample.Len()), 1),
		Starts: o.Starts, Pool: o.Pool,
	}
	if o.Stock != nil {
		options.Starts, options.Cutoff = [][]int64{o.Stock}, new(o.value)
	}
	found, err := search.Solve(ctx, system, sample, options)
	o.CutShort = o.CutShort || ctx.Err() != nil
	if clock.Ended(ctx, err) || errors.Is(err, model.ErrInfeasible) {
		return nil, nil
	}
	if err == nil {
		o.count(sample.Len())
		o.Work += float64(float64(found.Passes*sample.Len()) * rounds.AllocationWork(o.Scorer.Structure()))
	}
	return found, err
}
