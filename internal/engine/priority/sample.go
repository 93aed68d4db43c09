package priority

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// sample is some tapes that are run side by side, and the base stocks that they hold.
type sample struct {
	system *model.System
	pool   *parallel.Pool
	tapes  []*tape

	// These describe the measured periods. The means and deviations are those of each component's drawdown.
	periods          float64
	ordered          []float64 // by product
	fullReward       float64
	means, deviation []float64

	// stock and held belong together, as do trial and tried.
	stock, trial []int64
	held, tried  tally
	changed      []int
}

// newSample records so many tapes, which have about so many periods together.
func newSample(
	ctx context.Context, system *model.System, pool *parallel.Pool, stream draw.Stream, periods, tapes int,
) (*sample, error) {
	components, products := len(system.Components), len(system.Products)
	s := &sample{
		system: system, pool: pool, tapes: make([]*tape, tapes),
		ordered: make([]float64, products), means: make([]float64, components), deviation: make([]float64, components),
		stock: plenty(system), held: newTally(products), tried: newTally(products),
	}
	errs := make([]error, tapes)
	pool.For(tapes, func(k int) {
		own := stream
		own.Replication = k
		s.tapes[k], errs[k] = record(ctx, system, own, max(periods/tapes, 1))
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	for t, f := range s.measured {
		s.periods++
		for _, w := range f.orders {
			for _, j := range t.kinds.products[w.Product] {
				s.ordered[j] += float64(w.Units)
				s.fullReward += float64(float64(w.Units) * system.Products[j].Rewards[0])
			}
		}
		for i, drawdown := range f.drawdowns {
			// This is Welford's update. Until the end, deviation holds the sum of squares.
			off := float64(drawdown) - s.means[i]
			s.means[i] += off / s.periods
			s.deviation[i] += float64(off * (float64(drawdown) - s.means[i]))
		}
	}
	for i, squares := range s.deviation {
		s.deviation[i] = math.Sqrt(squares / s.periods)
	}
	return s, nil
}

// measured yields the frames that count.
func (s *sample) measured(yield func(*tape, *frame) bool) {
	for _, t := range s.tapes {
		for k := range t.frames {
			if t.frames[k].isMeasured && !yield(t, &t.frames[k]) {
				return
			}
		}
	}
}

// work counts the steps of all trials so far.
func (s *sample) work() (steps int64) {
	for _, t := range s.tapes {
		steps += t.dispatcher.Work
	}
	return steps
}

// try scores other stocks as the trial.
func (s *sample) try(stock []int64) {
	s.trial, s.changed = append(s.trial[:0], stock...), s.changed[:0]
	for i := range stock {
		if stock[i] != s.stock[i] {
			s.changed = append(s.changed, i)
		}
	}
	s.pool.For(len(s.tapes), func(k int) { s.tapes[k].try(s.stock, s.trial, s.changed) })
	s.tried.reset()
	s.tried.add(&s.held)
	for _, t := range s.tapes {
		s.tried.add(&t.change)
	}
}

// keep holds the stocks of the latest trial.
func (s *sample) keep() {
	for _, t := range s.tapes {
		t.keep()
	}
	s.stock = slices.Clone(s.trial)
	s.held, s.tried = s.tried, s.held
}

// hold changes the stocks.
func (s *sample) hold(stock []int64) {
	s.try(stock)
	s.keep()
}

// outcome gives the figures of stocks and their tally. The parts of waiting units are still on the shelves.
func (s *sample) outcome(stock []int64, t *tally) goal.Outcome {
	o := goal.Outcome{Reward: (s.fullReward - t.lostReward) / s.periods}
	shelve := func(component int, units float64) {
		o.OnHand += float64(s.system.Components[component].Cost * units)
		o.HoldingCost += float64(s.system.Components[component].HoldingCost * units)
	}
	for i, units := range stock {
		o.Spend += float64(s.system.Components[i].Cost * float64(units))
		shelve(i, float64(units)-s.means[i])
	}
	for j, units := range t.waiting {
		p := &s.system.Products[j]
		for _, use := range p.BOM {
			shelve(use.Component, float64(use.Quantity)*float64(units)/s.periods)
		}
		o.BacklogCost += p.BacklogCost * float64(t.overdue[j]) / s.periods
	}
	return o
}
