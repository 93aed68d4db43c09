// Package score finds what base stocks earn on a sample, with memory that does not grow with the sample.
package score

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// firstBatch scenarios are scored even after the context has ended, so that there is always an estimate.
	firstBatch = vector.Lanes
	// A batch is at most this fraction of the scenarios before it, so that a small sample is still shared among the
	// threads.
	batchFraction = 8
	// talliesPerWave limits the tallies that wait to be merged, and so the memory.
	talliesPerWave = 256
	// Best compares first on firstRound scenarios, and then on twice as many each time. It drops stocks that are
	// dropMargins 95% margins behind, which is six standard errors, so that it practically never drops the best.
	firstRound, dropMargins = 512, 3
)

// Scorer scores the stocks of one system. It is safe for concurrent use.
type Scorer struct {
	*shared
	firstCome bool
	// followsWaits gives the scores the value on the shelves and the costs, and estimates says that they are for drawn
	// demand in general, and not for just their sample (shelves.go).
	followsWaits, estimates bool
	// isServiceAlone lets it leave out the fill rates.
	isServiceAlone bool
}

// shared is what all scorers of one system have in common.
type shared struct {
	layout    *alloc.Layout
	goal      goal.Goal
	pool      *parallel.Pool
	followers parallel.Spares[*recourse.Waits]
	sizes     func() *dist.Sizes
	// drawnRates is for the samples that are not from a file.
	drawnRates  func() *goal.Rates
	byReward    *allocators
	byObjective atomic.Pointer[allocators]
}

// New returns a scorer for a valid system. It follows all waits if the goal counts them.
func New(system *model.System, pool *parallel.Pool) (*Scorer, error) {
	structure, err := recourse.New(system)
	if err != nil {
		return nil, err
	}
	s := &shared{layout: alloc.NewLayout(structure), goal: goal.Of(structure.System), pool: pool}
	s.followers.New, s.byReward = structure.NewWaits, newAllocators(s.layout, nil)
	s.sizes = sync.OnceValue(func() *dist.Sizes { return dist.SizesOf(structure.System) })
	s.drawnRates = sync.OnceValue(func() *goal.Rates { return goal.RatesOf(structure.System, s.sizes().Means) })
	return &Scorer{shared: s, firstCome: system.FirstCome(), followsWaits: s.goal.CountsWaits()}, nil
}

// FirstCome returns a scorer for the service of the same system, first come, first served. It is nil if that is the
// system's own allocation.
func (s *Scorer) FirstCome() *Scorer {
	if s.firstCome {
		return nil
	}
	return &Scorer{shared: s.shared, firstCome: true}
}

// Estimating returns a scorer for figures that are reported as estimates, with the value on the shelves and the costs.
func (s *Scorer) Estimating() *Scorer {
	return &Scorer{shared: s.shared, firstCome: s.firstCome, followsWaits: true, estimates: true}
}

// ServiceAlone returns a quicker scorer, whose scores may lack the fill rates.
func (s *Scorer) ServiceAlone() *Scorer {
	other := *s
	other.isServiceAlone = true
	return &other
}

// Suited returns a plain sample in the design that suits the allocation best.
func (s *Scorer) Suited(sample *scenario.Sample) *scenario.Sample {
	if s.firstCome {
		return (*scenario.Sample)((*draw.Sample)(sample).ByUnit())
	}
	return sample
}

// SizeBiased is the design that makes up for rare and large orders. A day cannot be drawn by its reward if waiting
// counts too.
func (s *Scorer) SizeBiased() draw.Design {
	if !s.firstCome && s.goal.CountsWaits() {
		return draw.Plain
	}
	return draw.SizeBiased(s.layout.System)
}

// Work is about what it takes to draw and score one scenario, in nanoseconds of a usual core.
func (s *Scorer) Work() float64 {
	const perWaitingUse = 8
	structure := s.Structure()
	work := rounds.ScenarioWork(structure)
	if s.firstCome {
		work += rounds.FollowingWork(structure)
	}
	switch {
	case !s.followsWaits:
	case s.firstCome:
		work += float64(perWaitingUse * (structure.Uses() + len(structure.Rows)))
	default:
		meanLeadTime := float64(structure.Draws()) / float64(len(structure.System.Products))
		work += float64(meanLeadTime * rounds.AllocationWork(structure))
	}
	return work
}

// Structure is the layout of the system's scenarios.
func (s *Scorer) Structure() *recourse.Structure { return s.layout.Structure }

// Score scores each of the stocks on the first count scenarios or, if the context ends, all on fewer.
func (s *Scorer) Score(
	ctx context.Context, sample *scenario.Sample, count int, stocks ...[]int64,
) ([]*Score, error) {
	p, err := s.newPass(sample)
	if err != nil {
		return nil, err
	}
	scores := p.blank(stocks)
	return scores, p.extend(ctx, count, scores)
}

// pass is the scoring of one sample.
type pass struct {
	*Scorer
	sample     *scenario.Sample
	allocators *allocators
	// These are nil unless the scorer follows all waits.
	means []float64
	rates *goal.Rates
}

func (s *Scorer) newPass(sample *scenario.Sample) (p *pass, err error) {
	if err := sample.Covers(s.layout.System); err != nil {
		return nil, err
	}
	p = &pass{Scorer: s, sample: sample, allocators: s.byReward}
	switch {
	case !s.followsWaits:
		return p, nil
	case (*draw.Sample)(sample).IsStored():
		p.means = recourse.Means(s.layout.System, sample)
		p.rates = goal.RatesOf(s.layout.System, p.means)
	default:
		p.means, p.rates = s.sizes().Means, s.drawnRates()
	}
	if !s.firstCome && s.goal.Objective.ChargesWaiting() {
		p.allocators, err = s.allocatorsByObjective(sample, p.rates)
	}
	return p, err
}

func (p *pass) blank(stocks [][]int64) []*Score {
	system, scores := p.layout.System, make([]*Score, len(stocks))
	for k, stock := range stocks {
		scores[k] = &Score{
			Stock: stock, Tally: alloc.NewTally(len(system.Products)), system: system, goal: &p.goal,
			spend: system.Spend(stock), certain: p.layout.IsCertain(stock, p.firstCome),
		}
		switch source := (*draw.Sample)(p.sample); source.Design() {
		case draw.Plain:
			scores[k].sizes = p.sizes()
		case draw.ByReward:
			scores[k].batch = source.BatchSize()
		}
		if p.rates != nil {
			scores[k].shelves = p.newShelves(stock)
		}
	}
	return scores
}

// batch is a stretch of a sample, with a tally and the rewards of each of the stocks.
type batch struct {
	first, count int
	tallies      []*alloc.Tally // nil if it was not finished
	rewards      []float64
	waits        []counted
	err          error
}

// extend adds scenarios to scores that have the same ones so far.
func (p *pass) extend(ctx context.Context, end int, scores []*Score) error {
	wave := max(talliesPerWave/len(scores), 2*p.pool.Threads())
	for first := scores[0].Scenarios; first < end; {
		var batches []batch
		for len(batches) < wave && first < end {
			size := max(min(first/batchFraction, p.layout.BatchSize()), firstBatch)
			count := min(size-(first+size)%vector.Lanes, end-first)
			batches = append(batches, batch{first: first, count: count})
			first += count
		}
		if first <= 2*firstBatch {
			for k := range batches {
				p.run(ctx, &batches[k], scores)
			}
		} else {
			p.pool.For(len(batches), func(k int) { p.run(ctx, &batches[k], scores) })
		}
		for _, b := range batches {
			if b.tallies == nil {
				return b.err
			}
			for k, score := range scores {
				score.Merge(b.tallies[k])
				for at := k * b.count; at < (k+1)*b.count; at++ {
					score.rewards.Add(b.rewards[at])
					if score.shelves != nil {
						score.shelves.add(&b.waits[at])
					}
				}
			}
		}
	}
	return nil
}

func (p *pass) run(ctx context.Context, b *batch, scores []*Score) {
	abandoned := func() bool { return b.first > 0 && ctx.Err() != nil }
	if abandoned() {
		return
	}
	tallies := make([]*alloc.Tally, len(scores))
	for k := range tallies {
		tallies[k] = alloc.NewTally(len(p.layout.System.Products))
	}
	b.rewards = make([]float64, len(scores)*b.count)
	if p.rates != nil {
		b.waits = make([]counted, len(b.rewards))
	}
	if p.firstCome {
		b.err = p.follow(b, scores, tallies)
	} else {
		b.err = p.allocate(ctx, b, scores, tallies)
	}
	if b.err == nil && !abandoned() {
		b.tallies = tallies
	}
}

// Best returns the score of the stocks that are best on the sample, the first of them in a tie.
// Stocks that fall far behind are scored no further. It also reports whether the context let the comparison finish.
func (s *Scorer) Best(
	ctx context.Context, sample *scenario.Sample, stocks [][]int64,
) (best *Score, finished bool, err error) {
	p, err := s.newPass(sample)
	if err != nil {
		return nil, false, err
	}
	running := p.blank(stocks)
	for end := 0; len(running) > 1 && end < sample.Len(); {
		end = min(max(2*end, firstRound), sample.Len())
		if err := p.extend(ctx, end, running); err != nil {
			return nil, false, err
		}
		best = slices.MaxFunc(running, func(a, b *Score) int {
			return cmp.Compare(s.goal.Objective.Lead(a.Value(), b.Value()), 0)
		})
		if best.Scenarios < end {
			return best, false, nil
		}
		running = slices.DeleteFunc(running, func(other *Score) bool {
			lead := best.Gain(other)
			return lead.Mean > dropMargins*lead.Margin
		})
	}
	return cmp.Or(best, running[0]), true, nil
}
