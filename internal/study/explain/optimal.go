package explain

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// optimal puts an optimal allocation into the form of thresholds. The units that it serves stand first in the queue for
// a part, and the others behind them. Within each group, those that earn most for a unit of the part are in front. A
// served unit then reaches all its thresholds, a smaller stock drops the cheapest units first, and a larger one adds
// the dearest. One served and one unserved unit of each tier are followed.
type optimal struct{}

func (optimal) turnWork() float64 { return 4 }

// claimedToday leaves out today's other orders, which can wait.
func (optimal) claimedToday(_, due float64) float64 { return due }

// queues holds the order in which the tiers stand in line for the parts.
type queues struct {
	*layout
	knapsack *alloc.Layout
	// queue lists each row's terms from the front, row after row. It is one slice because a large system goes through a
	// hundred thousand terms in each scenario.
	queue []queued
	// places gives, by tier and term, the index into queue.
	places [][]int32
}

// queued is a term in its row's queue.
type queued struct {
	tier     int
	quantity int64
}

func (optimal) arrange(l *layout) func() follower {
	all := &queues{layout: l, knapsack: alloc.NewLayout(l.Structure), places: make([][]int32, len(l.Tiers))}
	for r, row := range l.Rows {
		var queue []queued
		for _, t := range row.Terms {
			l.addTerm(t.Tier, r, t.Quantity)
			queue = append(queue, queued{tier: t.Tier, quantity: t.Quantity})
		}
		for _, q := range arith.ByFalling(queue, l.worth) {
			all.places[q.tier] = append(all.places[q.tier], int32(len(all.queue)))
			all.queue = append(all.queue, q)
		}
	}
	return all.newFollower
}

// worth is what a unit of a part earns in a term.
func (l *layout) worth(q queued) float64 {
	tier := l.Tiers[q.tier]
	return l.System.Products[tier.Product].Rewards[tier.Deadline] / float64(q.quantity)
}

func (q *queues) newFollower() follower {
	f := &optimalFollower{queues: q, allocator: alloc.NewAllocator(q.knapsack)}
	for group := range f.groups {
		f.groups[group].units = make([]int64, len(q.Tiers))
		f.groups[group].start = make([]int64, len(q.queue))
	}
	return f
}

type optimalFollower struct {
	*queues
	allocator *alloc.Allocator
	scenarios recourse.Scenarios
	// groups holds the served units, and then the others.
	groups [2]struct {
		units []int64 // by tier
		start []int64 // by place in the queue: the parts that are claimed before the first of those units
	}
	// place is where the followed unit stands among those of its tier and group, from 0 to 1.
	place float64
	unit  unit
}

func (f *optimalFollower) draw(sample *scenario.Sample, turn int) (*recourse.Claims, error) {
	if err := f.scenarios.Fill(f.Structure, sample, turn%sample.Len(), 1); err != nil {
		return nil, err
	}
	s := f.scenarios.At(0)
	allocation := f.allocator.Allocate(f.stock, s, turn, f.FullReward(s), knapsack.Effort{Nodes: alloc.DefaultNodes})
	for t, ordered := range s.Demand {
		served := ordered
		if allocation.Units != nil {
			served = int64(math.Round(allocation.Units[t]))
		}
		f.groups[0].units[t], f.groups[1].units[t] = served, ordered-served
	}
	first := 0
	for row, claimed := range s.Ahead {
		end := first + len(f.Rows[row].Terms)
		for _, group := range f.groups {
			start := group.start[first:end]
			for k, q := range f.queue[first:end] {
				start[k] = claimed
				claimed += q.quantity * group.units[q.tier]
			}
		}
		first = end
	}
	// The multiples of the golden ratio spread evenly, over any stretch of turns.
	_, f.place = math.Modf(float64(turn+1) * math.Phi)
	return f.scenarios.Claims(), nil
}

func (f *optimalFollower) eachUnit(visit func(*unit)) {
	weight := f.scenarios.At(0).Weight
	groups := f.groups[:]
	if f.isLateAlone {
		groups = groups[1:]
	}
	for _, group := range groups {
		for t, units := range group.units {
			if units == 0 {
				continue
			}
			f.unit = unit{tier: t, weight: float64(units) * weight, byTerm: f.unit.byTerm[:0]}
			own := 1 + int64(f.place*float64(units))
			for k, term := range f.terms[t] {
				f.unit.byTerm = append(f.unit.byTerm, group.start[f.places[t][k]]+term.quantity*own)
			}
			visit(&f.unit)
		}
	}
}
