// Package priority finds base stocks for a system that allocates by priority, with no holdback.
//
// No formula gives the service of that rule, and no good bound is known. So the stocks are found by a local search
// (search.go) on recorded runs of the plant (tape.go). It starts from several guesses on a short run, and goes on from
// the best on longer and longer ones. Promises are then confirmed on fresh demand (confirm.go).
package priority

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
)

const (
	// workCap is the work of a whole search, in the dispatcher's steps. It is about half a minute of one core.
	workCap = 3_000_000_000
	// A side step of the search gets one in so many of that.
	sideStepsInCap = 32
	// Each sample is growth times as long as the last. Beyond mostPeriods, the gain is under a thousandth.
	leastPeriods, growth, mostPeriods = 2000, 4, 128_000
	// mostDrawdowns limits the memory of a sample.
	mostDrawdowns = 16_000_000
	// A sample has so many tapes for threads to share, if each is still much longer than its warm-up.
	fewestTapes, mostTapes = 2, 8
	// sweepsPerSample is about the number that a search needs on a longer sample.
	sweepsPerSample = 6
	// searchShare of the time is for the search, and the rest for the runs on fresh demand.
	searchShare = 0.7
)

// Options steers a solve.
type Options struct {
	Pool *parallel.Pool
	Seed uint64
	// Guesses are stocks that are worth starting from.
	Guesses [][]int64
	// Effort scales the work and the lengths of the runs. The usual one is 1.
	Effort float64
}

// Result is the best stocks that were found.
type Result struct {
	Stock []int64
	// Periods is the length of the longest sample that was searched.
	Periods int
	// Unconfirmed lists the products whose orders were too rare to confirm their floors.
	Unconfirmed []int
	// CutShort says that the context has had a say in the result, and IsUnsure that it ended before the promises and
	// the budget for the shelves were confirmed.
	CutShort, IsUnsure bool
}

// solver is the state of one solve. The search sees the system with its twins merged.
type solver struct {
	Options
	search
	merged *twins.Merged
}

// Solve finds stocks for a valid system, whose options are unfolded.
func Solve(ctx context.Context, system *model.System, options Options) (*Result, error) {
	g := goal.Of(system)
	if g.Service == 1 || slices.Contains(g.Floors, 1) {
		return nil, errors.New("no simulation can confirm a promise of 100%, as allocation = priority would need; " +
			"promise a little less, or use first_come")
	}
	s := &solver{Options: options, merged: twins.Merge(system)}
	s.objective, s.moves, s.least = g.Objective, listMoves(s.merged.System), s.merged.System.MinimumStocks()
	for i, c := range s.merged.System.Components {
		if s.most = append(s.most, s.merged.MostStock(i)); c.MaxStock != nil {
			s.most[i] = *c.MaxStock
		}
	}
	searchCtx, cancel := clock.Share(ctx, searchShare)
	defer cancel()
	if err := s.searchSamples(searchCtx); err != nil {
		return nil, err
	}
	isCutShort := searchCtx.Err() != nil
	finish := s.choose
	if g.HasPromises() || g.OnHandBudget != nil {
		finish = s.confirm
	}
	l, err := finish(ctx, s.scaled(measure.SuitablePeriods(system)))
	if err != nil {
		return nil, err
	}
	r := &Result{Stock: l.stock, Periods: int(s.periods), CutShort: isCutShort || ctx.Err() != nil}
	if r.IsUnsure = len(l.failed) > 0; r.IsUnsure && !r.CutShort {
		return nil, s.notFound(l)
	}
	if l.run.Floors != nil {
		r.Unconfirmed = l.run.Floors.TooFewOrders
	}
	switch {
	case l.isAffordable:
		return r, nil
	case r.CutShort:
		return nil, goal.ErrNoAnswerYet
	}
	return nil, g.NoneFound()
}

func (s *solver) scaled(amount int) int { return int(math.Ceil(s.Effort * float64(amount))) }

// searchSamples searches longer and longer samples. Each may take half of the work that is left, and the last all.
func (s *solver) searchSamples(ctx context.Context) error {
	system := s.merged.System
	longest := min(max(s.scaled(mostPeriods), leastPeriods), mostDrawdowns/max(len(system.Components), 1))
	first := min(max(leastPeriods, measure.PeriodsForIntervals(system)), longest)
	left := int64(s.Effort * workCap)
	s.spareWork = left / sideStepsInCap
	for periods := first; ; periods = min(growth*periods, longest) {
		stream := draw.Stream{Seed: s.Seed, Purpose: fmt.Sprint("search of ", periods)}
		tapes := min(fewestTapes*periods/first, mostTapes)
		next, err := newSample(ctx, system, s.Pool, stream, periods, tapes)
		if err != nil || ctx.Err() != nil && s.sample != nil {
			return err
		}
		last := s.sample
		if s.sample = next; last == nil {
			s.start(ctx, left/3)
		} else {
			// The stocks may just break a constraint here. Mended, they are what the search has to beat.
			s.hold(last.stock)
			s.workLimit = s.work()
			s.enforce(ctx)
			s.descend(ctx, left/2)
		}
		before := s.work()
		s.sweep(ctx, finestHardStep)
		sweepWork := s.work() - before
		s.enforce(ctx)
		if left -= s.work(); periods == longest || growth*sweepsPerSample*sweepWork > left || ctx.Err() != nil {
			return nil
		}
	}
}

// descend runs the whole search from the stocks that are held, with about so much work. It never ends worse off.
func (s *solver) descend(ctx context.Context, work int64) {
	start, toBeat, begun := s.stock, s.standing(), s.work()
	s.workLimit = begun + work*2/3
	s.relax(ctx)
	s.workLimit = begun + work
	s.enforce(ctx)
	if toBeat.beats(s.standing()) {
		s.hold(start)
	}
}

// start searches from the best stocks of a common safety factor, and from each guess. It holds the best result.
func (s *solver) start(ctx context.Context, work int64) {
	s.constraints = listConstraints(s.merged, s.sample)
	starts := [][]int64{s.bestCommonFactor()}
	for _, guess := range s.Guesses {
		starts = append(starts, s.allowed(guess))
	}
	var best []int64
	var toBeat standing
	var prices []float64
	for _, stock := range starts {
		s.hold(stock)
		s.guessPrices()
		s.moves = listMoves(s.system)
		s.descend(ctx, work/int64(len(starts)))
		if standing := s.standing(); best == nil || standing.beats(toBeat) {
			best, toBeat, prices = s.stock, standing, nil
			for _, c := range s.constraints {
				prices = append(prices, c.price)
			}
		}
	}
	s.hold(best)
	for k, c := range s.constraints {
		c.price = prices[k]
	}
}

// allowed turns a guess into merged stocks within their limits.
func (s *solver) allowed(guess []int64) []int64 {
	stock := s.merged.Contract(guess)
	for i := range stock {
		stock[i] = min(max(stock[i], s.least[i]), s.most[i])
	}
	return stock
}

// bestCommonFactor tries stocks of each component's mean drawdown plus so many deviations, from plenty down to where
// they start to get worse.
func (s *solver) bestCommonFactor() (best []int64) {
	const highest, step = 5, 0.5
	var toBeat standing
	for z := float64(highest); ; z -= max(step, -z/2) {
		stock := make([]int64, len(s.means))
		for i, mean := range s.means {
			units := math.Round(mean + float64(z*max(s.deviation[i], step)))
			stock[i] = int64(min(max(units, float64(s.least[i])), float64(s.most[i])))
		}
		s.hold(stock)
		standing := s.standing()
		if best == nil || !toBeat.beats(standing) {
			best, toBeat = stock, standing
		}
		if toBeat.beats(standing) || slices.Equal(stock, s.least) {
			return best
		}
	}
}

// guessPrices shares out among the constraints what is at stake: the worth of a deviation of every stock, and the
// reward that is lost. The search soon corrects them.
func (s *solver) guessPrices() {
	const leastLoss = 0.01 // as a share of the full reward
	at := goal.Outcome{Reward: (s.held.lostReward + float64(leastLoss*s.fullReward)) / s.periods}
	for i, c := range s.system.Components {
		value := float64(c.Cost * max(s.deviation[i], 1))
		at.Spend, at.OnHand = at.Spend-value, at.OnHand-value
		at.HoldingCost -= float64(c.HoldingCost * max(s.deviation[i], 1))
	}
	stake := s.objective.Gain(at)
	if stake == 0 {
		stake = 1 // The objective is the same for all stocks, so only the constraints count.
	}
	for _, c := range s.constraints {
		if c.price = roomScale * stake; c.product >= 0 {
			c.price /= float64(len(s.system.Products))
		}
	}
}

// notFound is the error for a search that has ended without stocks that meet the goal. It proves nothing.
func (s *solver) notFound(l *look) error {
	system, c := s.merged.Original, l.failed[0]
	switch {
	case c.product >= 0:
		return goal.NotFound("no stocks were found that keep the floor of %v on the fill rate of %q under priority; "+
			"the last that were tried gave %.3g. Allow more stock, or lower the floor",
			system.Products[c.product].MinFillRate, system.Products[c.product].Name, l.run.FillRates[c.product].Mean)
	case c.parts != nil:
		return goal.NotFound("no stocks were found that keep the service target of %v under priority; "+
			"the last that were tried gave %.3g. Allow more stock, or lower the target",
			system.ServiceTarget, l.run.Service.Mean)
	}
	return goal.NotFound("no stocks were found whose value on the shelves is within the budget of %.14g "+
		"under priority; the last that were tried hold %.6g. Raise the budget", c.stated, l.run.Money.OnHandValue.Mean)
}

// Measure runs stocks through the plant, for at least as long as intervals need.
func Measure(
	ctx context.Context, system *model.System, stock []int64, stream draw.Stream, periods, threads int,
) (*measure.Result, error) {
	periods = min(max(periods, measure.PeriodsForIntervals(system)), measure.MaxPeriods)
	return measure.Run(ctx, system, stock, measure.Options{Periods: periods, Stream: stream, Threads: threads})
}
