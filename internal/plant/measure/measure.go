// Package measure observes a plant under fixed base stocks and random demand, and estimates its long-run figures.
package measure

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// MaxPeriods limits the length of a run.
const MaxPeriods = 100_000_000

// Options describes a run.
type Options struct {
	// Periods is the number of periods to measure. It is rounded up to whole review cycles.
	Periods int
	// Stream gives the demand and all else that is random.
	Stream draw.Stream
	// Threads run spells side by side, unless there is a Watch. They change no result. 0 uses every core.
	Threads int
	// ByProduct asks for the result's LackingByProduct.
	ByProduct bool
	// Watch, if set, is called after each period that is measured or warms up. Spells count from 1, and an unbroken run
	// has the spell 0.
	Watch func(p *plant.Plant, spell int, isWarmUp bool) error
}

// Estimate is a figure with its 95% interval. What is unknown is NaN.
type Estimate struct{ Mean, Low, High float64 }

// notNegative cuts the interval of a figure that cannot be below 0.
func (e Estimate) notNegative() Estimate {
	e.Low = max(e.Low, 0)
	return e
}

// Result describes the measured periods, and what became of their orders. Its products are those of
// [option.Unfold].
type Result struct {
	Periods int
	// CutShort says that the context ended before all periods were run.
	CutShort bool
	// InexactPeriods counts those whose best allocation was not proven.
	InexactPeriods int
	// Spells counts the short runs that the periods were divided among. It is 0 for one long run.
	Spells int
	// WarmUp is the number of periods that ran before measuring began. With spells, it is the most of any spell.
	WarmUp int

	MeanReward, Service Estimate
	FillRates           []Estimate // by product
	Money               Money
	// Floors is nil if no product has a floor on its fill rate.
	Floors *FloorCheck

	// Waits holds, by product, the units that were assembled after 0, 1, 2, … periods.
	Waits [][]int64
	// Late counts the units that were assembled after their window.
	Late int64
	// Lacking counts, by store, the late units that were short of its item. See [plant.Shortage].
	Lacking []int64
	// LackingByProduct has the same by product and store.
	LackingByProduct []map[int]int64
	// Items says what each store holds.
	Items []model.Stage
	// OnHand and OnOrder are the means of each store's. See [plant.Store].
	OnHand, OnOrder []float64
}

// Run measures a valid system with valid base stocks. If the context ends first, the result is that of the periods so
// far.
func Run(ctx context.Context, system *model.System, stock []int64, options Options) (*Result, error) {
	if options.Periods < 1 || options.Periods > MaxPeriods {
		return nil, fmt.Errorf("a simulation has between 1 and %d periods, not %d", MaxPeriods, options.Periods)
	}
	system = option.Unfold(system)
	s := &simulation{Options: options, system: system, stock: stock, schedule: newSchedule(system, options.Periods)}
	// A sample is drawn as it is read. Its length only says how large a table of the distributions is worth making.
	length := s.warmUp(s.longestWait) + s.periods
	generator, err := draw.NewGenerator(system, length)
	if err != nil {
		return nil, err
	}
	s.demands = generator.Sample(options.Stream, draw.Plain, length)
	r := s.newRecorder(s.batchPeriods)
	if s.inSpells() {
		err = s.runSpells(ctx, r)
	} else {
		err = s.runUnbroken(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	r.CutShort = r.Periods < s.periods
	return r.result(), nil
}

// simulation holds what stays the same throughout a run.
type simulation struct {
	Options
	*schedule
	system  *model.System
	stock   []int64
	demands *draw.Sample
}

// stretch is some consecutive periods that are measured after a warm-up: a spell, or the whole of an unbroken run.
type stretch struct {
	first, end int // The periods of a run count from 0, and end is the first that is not measured.
	spell      int // from 1, or 0 for an unbroken run
	// blockPeriods is the longest time that one shortage is taken to last.
	blockPeriods int
	supply       plant.Supply
	// demand returns the demand of the nth period since the warm-up began.
	demand func(n int) []int64
}

// runUnbroken measures all periods in one stretch.
func (s *simulation) runUnbroken(ctx context.Context, r *recorder) error {
	p, err := plant.New(s.system, rand.NewPCG(s.Stream.PlantSeed(), 0))
	if err != nil {
		return err
	}
	demand := make([]int64, option.Stated(s.system))
	return s.runStretch(ctx, p, r, stretch{
		end:          s.periods,
		blockPeriods: s.longestWait,
		supply:       s.supplies.At((*leadtime.Distribution).Longest),
		demand: func(n int) []int64 {
			s.demands.Fill(n, demand)
			return demand
		},
	})
}

// runStretch warms the plant up, and then records a stretch and what becomes of its orders. It records at least one
// period, so that there is always a result.
func (s *simulation) runStretch(ctx context.Context, p *plant.Plant, r *recorder, measured stretch) error {
	wait := s.supplies.LongestWait(measured.supply)
	warmUp, followUp := s.warmUp(wait), s.followUp(wait)
	start := measured.first - warmUp
	demand := func(period int) []int64 {
		if period >= measured.end+followUp {
			return nil
		}
		return measured.demand(period - start)
	}
	p.Open(plant.Opening{Period: start, Supply: measured.supply}, demand, plant.Fixed(s.stock))
	r.beginStretch(measured.first, measured.blockPeriods, warmUp, min(s.longestWindow, wait+followUp))
	for today := start; today < measured.end || r.unshipped > 0; today++ {
		if today > measured.first && today < measured.end && ctx.Err() != nil {
			measured.end = today
		}
		if err := p.Step(); err != nil {
			return err
		}
		if s.Watch != nil && today < measured.end {
			if err := s.Watch(p, measured.spell, today < measured.first); err != nil {
				return err
			}
		}
		if today >= measured.first {
			if today < measured.end {
				r.recordPeriod(p)
			}
			r.recordShipments(p)
		}
	}
	r.endStretch()
	return nil
}
