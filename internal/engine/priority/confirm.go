package priority

// Stocks that are fitted to a sample miss a promise about half the time. So they are run through the plant on fresh
// demand, and each promise must hold at the lower end of its 95% interval there. That end is wrong once in forty, which
// leaves room for looking at several stocks: they all meet the same demand, and so have nearly the same error.
//
// After each look, every ceiling on the sample is moved by what its figure lacked or had to spare, and the search goes
// on. If a promise still fails, its parts are raised directly, by steps that double.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant/measure"
)

const (
	// The first searchedLooks are each followed by a search, and there are at most mostLooks.
	searchedLooks, mostLooks = 4, 16
	// overshoot is the share of its scale by which a ceiling moves further, each time that its figure has failed.
	overshoot = 0.01
)

// confirm returns the best stocks that were seen to meet the constraints on fresh demand, with that run. If there are
// none, it returns the last that were tried, and the constraints that they failed.
func (s *solver) confirm(ctx context.Context, periods int) (*look, error) {
	var best *look
	failures := make([]float64, len(s.constraints))
	for number := 1; ; number++ {
		l, err := s.look(ctx, s.merged.Expand(s.stock), periods)
		if err != nil {
			return nil, err
		}
		if best == nil || l.beats(best) {
			best = l
		}
		// The first look only measures the sampling errors, which may leave much to spare.
		isDone := best.isGood() && (number >= searchedLooks || number > 1 && l.isGood())
		isHopeless := number > searchedLooks && !l.isAffordable
		if isDone || isHopeless || number == mostLooks || ctx.Err() != nil {
			return best, nil
		}
		p, before := s.current(), s.stock
		for k, c := range s.constraints {
			if slices.Contains(l.failed, c) {
				failures[k] = 2*failures[k] + overshoot
			}
			if c.worst != nil && !math.IsNaN(c.worst(l.run)) {
				c.ceiling = max(c.figure(p)+c.stated-c.worst(l.run)-float64(failures[k]*c.scale), 0)
			}
		}
		if number >= searchedLooks {
			s.raise(l.failed, math.Ldexp(finestSoftStep/2, number-searchedLooks))
		}
		s.workLimit = s.work()
		s.enforce(ctx)
		if number < searchedLooks && s.standing().excess == 0 {
			s.descend(ctx, s.spareWork)
		}
		if slices.Equal(s.stock, before) && (l.isGood() || number >= searchedLooks) {
			return best, nil
		}
	}
}

// choose returns the best on fresh demand of the search's stocks and the guesses. A search on a short sample fits some
// of its noise, so a good guess can be better.
func (s *solver) choose(ctx context.Context, periods int) (best *look, err error) {
	candidates := [][]int64{s.merged.Expand(s.stock)}
	for _, guess := range s.Guesses {
		candidates = append(candidates, s.merged.Expand(s.allowed(guess)))
	}
	for _, stock := range slices.CompactFunc(candidates, slices.Equal) {
		l, err := s.look(ctx, stock, periods)
		if err != nil {
			return nil, err
		}
		if best == nil || l.beats(best) {
			best = l
		}
	}
	return best, nil
}

// look is a run of some stocks on fresh demand.
type look struct {
	stock        []int64 // of the original system
	gain         float64
	run          *measure.Result
	failed       []*constraint
	isAffordable bool
}

func (l *look) isGood() bool { return len(l.failed) == 0 && l.isAffordable }

// beats prefers a later look to one that is no good, unless the later was cut short.
func (l *look) beats(earlier *look) bool {
	return !l.run.CutShort && (!earlier.isGood() || l.isGood() && l.gain > earlier.gain)
}

func (s *solver) look(ctx context.Context, stock []int64, periods int) (*look, error) {
	stock = s.merged.Original.InWholePieces(stock)
	l := &look{stock: stock, isAffordable: s.merged.Original.Affords(stock)}
	stream := draw.Stream{Seed: s.Seed, Purpose: "confirmation"}
	var err error
	l.run, err = Measure(ctx, s.merged.Original, l.stock, stream, periods, s.Pool.Threads())
	if err != nil {
		return nil, err
	}
	money := &l.run.Money
	l.gain = s.objective.Gain(goal.Outcome{
		Spend: s.merged.Original.Spend(stock), OnHand: money.OnHandValue.Mean, Reward: l.run.MeanReward.Mean,
		HoldingCost: money.HoldingCost.Mean, BacklogCost: money.BacklogCost.Mean,
	})
	for _, c := range s.constraints {
		if c.worst != nil && (c.worst(l.run) > c.stated || l.run.CutShort) {
			l.failed = append(l.failed, c)
		}
	}
	return l, nil
}

// raise lifts the parts of some promises by a step, and keeps the search from lowering them again.
func (s *solver) raise(promises []*constraint, step float64) {
	var parts []int
	for _, c := range promises {
		parts = append(parts, c.parts...)
	}
	slices.Sort(parts)
	stock, _ := s.moved(slices.Compact(parts), step)
	for i := range stock {
		if stock[i] > s.stock[i] {
			s.least[i] = stock[i]
		}
	}
	s.hold(stock)
}

func hasTooFewOrders(r *measure.Result, product int) bool {
	return slices.Contains(r.Floors.TooFewOrders, product)
}

// lowerEnd and upperEnd take a run that is too short for intervals at its mean.
func lowerEnd(e measure.Estimate) float64 {
	if math.IsNaN(e.Low) {
		return e.Mean
	}
	return e.Low
}

func upperEnd(e measure.Estimate) float64 {
	if math.IsNaN(e.High) {
		return e.Mean
	}
	return e.High
}
