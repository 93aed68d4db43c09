// Package score finds what base stocks earn on a sample, with memory that does not grow with the sample.
package score

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// firstBatch scenarios are scored even after the context has ended, so that there is always an estimate.
	firstBatch = 16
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
	layout     *alloc.Layout
	pool       *parallel.Pool
	workspaces parallel.Spares[*workspace]
	followers  parallel.Spares[*recourse.Follower]
	firstCome  bool
	sizes      func() *dist.Sizes
}

type workspace struct {
	allocator *alloc.Allocator
	scenarios recourse.Scenarios
}

// New returns a scorer for a valid system.
func New(system *model.System, pool *parallel.Pool) (*Scorer, error) {
	structure, err := recourse.New(system)
	if err != nil {
		return nil, err
	}
	s := &Scorer{layout: alloc.NewLayout(structure), pool: pool, firstCome: system.FirstCome()}
	s.followers.New = structure.NewFollower
	s.sizes = sync.OnceValue(func() *dist.Sizes { return dist.SizesOf(structure.System) })
	s.workspaces.New = func() *workspace { return &workspace{allocator: alloc.NewAllocator(s.layout)} }
	return s, nil
}

// FirstCome returns a scorer for the same system that hands out parts first come, first served.
func (s *Scorer) FirstCome() *Scorer {
	other := &Scorer{layout: s.layout, pool: s.pool, sizes: s.sizes, firstCome: true}
	other.followers.New = s.followers.New
	return other
}

// Structure is the layout of the system's scenarios.
func (s *Scorer) Structure() *recourse.Structure { return s.layout.Structure }

// Score scores each of the stocks on the first count scenarios or, if the context ends, all on fewer.
func (s *Scorer) Score(
	ctx context.Context, sample *scenario.Sample, count int, stocks ...[]int64,
) ([]*Score, error) {
	scores := s.blank(sample, stocks)
	return scores, s.extend(ctx, sample, count, scores)
}

func (s *Scorer) blank(sample *scenario.Sample, stocks [][]int64) []*Score {
	scores := make([]*Score, len(stocks))
	for k, stock := range stocks {
		scores[k] = &Score{Stock: stock, Tally: alloc.NewTally(len(s.layout.System.Products))}
		if (*draw.Sample)(sample).Design() == draw.Plain {
			scores[k].sizes = s.sizes()
		}
		scores[k].certain = s.layout.IsCertain(stock, s.firstCome)
	}
	return scores
}

// batch is a stretch of a sample, with a tally and the rewards of each of the stocks.
type batch struct {
	first, count int
	tallies      []*alloc.Tally // nil if it was not finished
	rewards      []float64
	err          error
}

// extend adds scenarios to scores that have the same ones so far.
func (s *Scorer) extend(ctx context.Context, sample *scenario.Sample, end int, scores []*Score) error {
	if err := sample.Covers(s.layout.System); err != nil {
		return err
	}
	wave := max(talliesPerWave/len(scores), 2*s.pool.Threads())
	for first := scores[0].Scenarios; first < end; {
		var batches []batch
		for len(batches) < wave && first < end {
			count := min(max(min(first/batchFraction, s.layout.BatchSize()), firstBatch), end-first)
			batches = append(batches, batch{first: first, count: count})
			first += count
		}
		if first <= 2*firstBatch {
			for k := range batches {
				s.run(ctx, sample, &batches[k], scores)
			}
		} else {
			s.pool.For(len(batches), func(k int) { s.run(ctx, sample, &batches[k], scores) })
		}
		for _, b := range batches {
			if b.tallies == nil {
				return b.err
			}
			for k, score := range scores {
				score.Merge(b.tallies[k])
				for _, reward := range b.rewards[k*b.count:][:b.count] {
					score.rewards.Add(reward)
				}
			}
		}
	}
	return nil
}

func (s *Scorer) run(ctx context.Context, sample *scenario.Sample, b *batch, scores []*Score) {
	abandoned := func() bool { return b.first > 0 && ctx.Err() != nil }
	if abandoned() {
		return
	}
	tallies := make([]*alloc.Tally, len(scores))
	for k := range tallies {
		tallies[k] = alloc.NewTally(len(s.layout.System.Products))
	}
	b.rewards = make([]float64, len(scores)*b.count)
	if s.firstCome {
		b.err = s.follow(sample, b, scores, tallies)
	} else {
		b.err = s.allocate(ctx, sample, b, scores, tallies)
	}
	if b.err == nil && !abandoned() {
		b.tallies = tallies
	}
}

// allocate scores a batch under the optimal allocation.
func (s *Scorer) allocate(
	ctx context.Context, sample *scenario.Sample, b *batch, scores []*Score, tallies []*alloc.Tally,
) error {
	effort := knapsack.Effort{Nodes: alloc.DefaultNodes, Stop: func() bool { return ctx.Err() != nil }}
	w := s.workspaces.Get()
	defer s.workspaces.Put(w)
	if err := w.scenarios.Fill(s.layout.Structure, sample, b.first, b.count); err != nil {
		return err
	}
	for k := 0; k < len(scores) && (b.first == 0 || !effort.Stop()); k++ {
		for index := range b.count {
			demand := w.scenarios.At(index)
			full := s.layout.FullReward(demand)
			allocation := w.allocator.Allocate(scores[k].Stock, demand, b.first+index, full, effort)
			tallies[k].Add(s.layout.Tiers, demand, full, allocation)
			b.rewards[k*b.count+index] = allocation.Reward
		}
	}
	return nil
}

// Best returns the score of the stocks that earn most on the sample, the first of them in a tie.
// Stocks that fall far behind are scored no further. It also reports whether the context let the comparison finish.
func (s *Scorer) Best(
	ctx context.Context, sample *scenario.Sample, stocks [][]int64,
) (best *Score, finished bool, err error) {
	running := s.blank(sample, stocks)
	for end := 0; len(running) > 1 && end < sample.Len(); {
		end = min(max(2*end, firstRound), sample.Len())
		if err := s.extend(ctx, sample, end, running); err != nil {
			return nil, false, err
		}
		best = slices.MaxFunc(running, func(a, b *Score) int { return cmp.Compare(a.Reward(), b.Reward()) })
		if best.Scenarios < end {
			return best, false, nil
		}
		running = slices.DeleteFunc(running, func(other *Score) bool {
			lead := best.Lead(other)
			return lead.Mean > dropMargins*lead.Margin
		})
	}
	return cmp.Or(best, running[0]), true, nil
}
