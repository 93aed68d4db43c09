package score

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

// allocators holds what the threads need to allocate the scenarios of one layout.
type allocators struct {
	*alloc.Layout
	spares parallel.Spares[*workspace]
	// longestWaits is nil, unless the layout's rewards stand for what the objective charges for waiting.
	longestWaits []int
}

type workspace struct {
	allocator *alloc.Allocator
	scenarios recourse.Scenarios
	timetable *timetable
}

func newAllocators(layout *alloc.Layout, longestWaits []int) *allocators {
	a := &allocators{Layout: layout, longestWaits: longestWaits}
	a.spares.New = func() *workspace {
		return &workspace{allocator: alloc.NewAllocator(layout), timetable: newTimetable(layout.System)}
	}
	return a
}

// allocatorsByObjective returns allocators for an objective that charges for waiting. The last are used again.
func (s *Scorer) allocatorsByObjective(sample *scenario.Sample, rates *goal.Rates) (*allocators, error) {
	longest := s.layout.LongestWaits(sample)
	if last := s.byObjective.Load(); last != nil && slices.Equal(last.longestWaits, longest) {
		return last, nil
	}
	structure, err := recourse.New(recourse.WaitingAsRewards(s.layout.System, rates, longest))
	if err != nil {
		return nil, err
	}
	a := newAllocators(alloc.NewLayout(structure), longest)
	s.byObjective.Store(a)
	return a, nil
}

// allocate scores a batch under the optimal allocation.
func (p *pass) allocate(ctx context.Context, b *batch, scores []*Score, tallies []*alloc.Tally) error {
	effort := knapsack.Effort{Nodes: alloc.DefaultNodes, Stop: func() bool { return ctx.Err() != nil }}
	w := p.allocators.spares.Get()
	defer p.allocators.spares.Put(w)
	// A timetable needs the claims behind its scenario, and only those of the last one drawn are kept.
	together, tiers := vector.Lanes, p.layout.Tiers
	if p.rates != nil {
		together = 1
	}
	if p.isServiceAlone {
		tiers = nil
	}
	least := slices.Clone(scores[0].Stock)
	for _, score := range scores[1:] {
		for i, units := range score.Stock {
			least[i] = min(least[i], units)
		}
	}
	for first := 0; first < b.count; first += together {
		together = min(together, b.count-first)
		if err := w.scenarios.FillShort(p.allocators.Structure, p.sample, b.first+first, together, least); err != nil {
			return err
		}
		for index := first; index < first+together && (b.first == 0 || !effort.Stop()); index++ {
			demand := w.scenarios.At(index - first)
			full := p.allocators.FullReward(demand)
			for k := range scores {
				at := k*b.count + index
				allocation := w.allocator.Allocate(scores[k].Stock, demand, b.first+index, full, effort)
				if p.rates != nil {
					claims := w.scenarios.Claims()
					w.timetable.fill(claims, scores[k].Stock, p.allocators.Tiers, allocation.Units, b.first+index)
					b.waits[at] = scores[k].shelves.ofTimetable(p, claims, w.timetable, scores[k].Stock)
				}
				if p.allocators.longestWaits != nil {
					b.rewards[at] = p.tallyTimetable(w, allocation, b.waits[at].waits.Reward, tallies[k])
					continue
				}
				tallies[k].Add(tiers, demand, full, allocation)
				b.rewards[at] = allocation.Reward
			}
		}
	}
	return nil
}

// tallyTimetable counts the real rewards and windows of an allocation that was made for the objective, given the
// reward that it loses. It returns the reward. The tally's bound is as far above that as the objective may be better.
func (p *pass) tallyTimetable(w *workspace, a alloc.Allocation, lost float64, tally *alloc.Tally) float64 {
	claims, full := w.scenarios.Claims(), 0.0
	for j, units := range claims.Today {
		rewards, late := p.layout.System.Products[j].Rewards, int64(0)
		if waiting := w.timetable.waiting[j]; len(waiting) >= len(rewards) {
			late = waiting[len(rewards)-1]
		}
		ordered := float64(claims.Weight * float64(units))
		tally.AddUnits(j, ordered, float64(claims.Weight*float64(units-late)))
		full += float64(rewards[0] * ordered)
	}
	reward := max(full+lost, 0)
	tally.AddRewards(reward, reward+(a.Bound-a.Reward), full)
	return reward
}
