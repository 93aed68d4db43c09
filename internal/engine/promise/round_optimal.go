package promise

// Under the optimal allocation a round streams its sample, which gives both a candidate and a Lagrangian bound. That
// bound takes stocks for divisible. Where whole stocks keep it loose, the round also holds samples and branches.
//
// The stream gives the candidate before it has read the first part of its sample, and that part is the calibration's
// too. Luck then moves the answer and the bound together, so the gap is steadier, and a round can aim close to it.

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
	// Stratifying gains nothing here unless a batch has leastInBatch scenarios.
	leastInBatch = 64
	// The pilot sample has at least fewestInPilot scenarios. Starting the stream takes about startPasses through it.
	fewestInPilot, startPasses = 1000, 2
	// Branching ends at searchWork, or at mostSearchPasses through its sample. It is not begun unless that is enough
	// for fewestNodes, since fewer split too little to raise a bound.
	mostSearchPasses, searchWork, fewestNodes = 200, 6e9, 6
)

// optimal plays the rounds under the optimal allocation.
type optimal struct {
	*solver
	// leaves cover all stocks between them. There is only one until a stream is split (round_split.go).
	leaves []*leaf
}

// A stream needs scenarios to converge as well as to be precise, and each takes less work than in a calibration.
func (*optimal) calibrationFactor() float64 { return 0.55 }

func (o *optimal) round(ctx context.Context, r round) error {
	target := o.levels[o.service()]
	if target == 0 {
		o.offer(o.assured.MinimumStocks(), o.system.Spend(o.assured.MinimumStocks()), nil)
		if o.gap() == 0 {
			return nil
		}
		return o.branch(ctx, r)
	}
	r.isShared = r.calibration < r.scenarios
	if r.isShared && !o.isSmall() && o.Options.Scenarios == 0 && r.calibration >= leastInBatch*fewestBatches {
		r.mostInBatch = r.calibration / fewestBatches
	}
	if err := o.readLeaves(ctx, r); err != nil {
		return err
	}
	lowest := o.lowestLeaf(r)
	if r.number > 0 && o.closesGap(o.boundOf(lowest, r)) {
		return nil
	}
	// Which leaf is the lowest depends on all of the sample.
	calibrating := r
	calibrating.isShared = r.isShared && len(o.leaves) == 1
	if err := o.try(ctx, calibrating, lowest.candidate); err != nil {
		return err
	}
	if len(o.Candidates) > 0 && r.number == 0 {
		if err := o.try(ctx, o.again(calibrating), o.Candidates...); err != nil {
			return err
		}
	}
	for _, l := range o.leaves {
		l.bound = o.boundOf(l, r)
	}
	o.tighten(o.lowestLeaf(r).bound)
	// This much of the gap would be left if the candidate and the bound were both perfect for their samples.
	lowered, raised := o.leastSpend(lowest, r), target+o.noises[o.service()].margin(r.answerZ, r.calibration)
	sampling := lowest.streamed.LeastSpend(raised) - lowered
	o.margins, o.isSettling = sampling/(o.value-o.Bound), r.number <= 1
	if !o.isWorthBranching(r, o.value-lowered-sampling, sampling) {
		return nil
	}
	return o.branch(ctx, r)
}

// isWorthBranching is given the part of the gap that sampling does not explain, and the part that it does. Where whole
// stocks matter, as in small systems, branching takes several percent off the gap. Elsewhere it can double the time.
func (o *optimal) isWorthBranching(r round, unexplained, sampling float64) bool {
	if o.Stock == nil {
		// One node may find stocks where the stream has found none.
		return float64(o.searchPasses(r.scenarios)) >= search.PassesPerNode(len(o.system.Components))
	}
	if o.gap() <= o.Aim || unexplained <= sampling/2 || !o.hasPassesToBranch(r) {
		return false
	}
	// The first round's stream has not converged, so it is loose in any case. Whole stocks can then be the cause only
	// if rounding them costs as much.
	return r.number > 0 || o.oneOfEach() >= unexplained
}

func (o *optimal) hasPassesToBranch(r round) bool {
	return float64(o.searchPasses(r.scenarios)) >= fewestNodes*search.PassesPerNode(len(o.system.Components))
}

// oneOfEach is the cost of a unit of every component, which is the most that rounding the stocks can add.
func (s *solver) oneOfEach() (cost float64) {
	for i := range s.system.Components {
		cost += s.system.Components[i].Cost
	}
	return cost
}

func (o *optimal) searchPasses(scenarios int) int {
	return min(int(searchWork/(float64(scenarios)*rounds.AllocationWork(o.Scorer.Structure()))), mostSearchPasses)
}

func (o *optimal) startStream(ctx context.Context, r round) error {
	pilot := o.sample("pilot", 0, min(max(r.scenarios, fewestInPilot), mostFirst))
	stream, err := search.NewStream(ctx, o.system, pilot, o.Pool)
	if err != nil {
		return err
	}
	o.leaves = []*leaf{{stream: stream, round: -1}}
	before := o.Work
	o.count(startPasses * pilot.Len())
	o.OneOff = o.Work - before
	return nil
}

func (o *optimal) read(ctx context.Context, r round, l *leaf) error {
	l.round, l.streamed = r.number, l.stream.NewRecord(r.scenarios, o.tightened(r).ServiceTarget)
	sample, shared := o.boundSample(r, r.scenarios), 0
	if r.isShared && len(o.leaves) == 1 {
		shared = o.boundSample(r, r.calibration).Len()
	}
	if err := l.stream.Read(ctx, sample, shared, sample.Len(), l.streamed); err != nil {
		return err
	}
	l.candidate = l.streamed.Stock()
	if err := l.stream.Read(ctx, sample, 0, shared, l.streamed); err != nil {
		return err
	}
	o.count(int(streamPasses * float64(l.streamed.Scenarios)))
	o.Work += float64(pointWork * l.streamed.Points)
	o.CutShort = o.CutShort || l.streamed.Scenarios < r.scenarios
	return nil
}

func (o *optimal) boundSample(r round, scenarios int) *scenario.Sample {
	return o.stratified(o.sample("bound", r.number, scenarios), r.mostInBatch)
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
	found, err := o.solve(ctx, system, o.boundSample(r, r.scenarios))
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
