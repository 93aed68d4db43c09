package explain

// Everything here rests on thresholds: for a unit that is ordered, the least base stock of each of its parts that has
// the part there in time. First come, first served, package recourse gives them for a followed unit of each product.
//
// An optimal allocation is put into the same form. The units that it serves stand first in the queue for a part, and
// the others behind them. Within each group, those that earn most for a unit of the part are in front. A served unit
// then reaches all its thresholds, a smaller stock drops the cheapest units first, and a larger one adds the dearest.
// One served and one unserved unit of each tier are followed.

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// layout lists what can make each tier late.
type layout struct {
	*recourse.Structure
	stock []int64
	// isLateAlone lets a follower leave out the units that are in time.
	isLateAlone bool
	// parts lists, by tier, the components that can be short, and terms the rows in which they can.
	parts [][]int
	terms [][]term
	// followedParts is the same as package recourse has it, under first come, first served.
	followedParts [][]recourse.Part
	// The rest is nil under first come, first served. queue lists each row's terms from the front, row after row. It is
	// one slice because a large system goes through a hundred thousand terms in each scenario.
	knapsack *alloc.Layout
	queue    []queued
	// places gives, by tier and term, the index into queue.
	places [][]int32
}

// queued is a term in its row's queue.
type queued struct {
	tier     int
	quantity int64
}

// term is a tier's use of a part in one row.
type term struct {
	row, part int32 // part is an index into the tier's parts
	quantity  int64
}

func newLayout(structure *recourse.Structure, stock []int64) *layout {
	tiers := len(structure.Tiers)
	l := &layout{Structure: structure, stock: stock, parts: make([][]int, tiers), terms: make([][]term, tiers)}
	if structure.System.FirstCome() {
		l.followedParts = structure.Parts()
		for tier, parts := range l.followedParts {
			for _, part := range parts {
				l.addTerm(tier, int(part.Row), part.Quantity)
			}
		}
		return l
	}
	l.knapsack = alloc.NewLayout(structure)
	l.places = make([][]int32, tiers)
	for r, row := range structure.Rows {
		var queue []queued
		for _, t := range row.Terms {
			l.addTerm(t.Tier, r, t.Quantity)
			queue = append(queue, queued{tier: t.Tier, quantity: t.Quantity})
		}
		slices.SortStableFunc(queue, func(a, b queued) int { return cmp.Compare(l.worth(b), l.worth(a)) })
		for _, q := range queue {
			l.places[q.tier] = append(l.places[q.tier], int32(len(l.queue)))
			l.queue = append(l.queue, q)
		}
	}
	return l
}

// addTerm must be given a tier's rows in order, so that those of one component follow each other.
func (l *layout) addTerm(tier, row int, quantity int64) {
	component, parts := l.Rows[row].Component, l.parts[tier]
	if len(parts) == 0 || parts[len(parts)-1] != component {
		l.parts[tier] = append(parts, component)
	}
	part := len(l.parts[tier]) - 1
	l.terms[tier] = append(l.terms[tier], term{row: int32(row), part: int32(part), quantity: quantity})
}

// worth is what a unit of a part earns in a term.
func (l *layout) worth(q queued) float64 {
	tier := l.Tiers[q.tier]
	return l.System.Products[tier.Product].Rewards[tier.Deadline] / float64(q.quantity)
}

// unit is a followed unit in one tier. It is valid until the next one is made.
type unit struct {
	tier   int
	weight float64 // the number of units that it stands for
	byTerm []int64 // its thresholds
}

// thresholds returns a unit's threshold for each of its parts, in the memory of into. If shifts is not nil, it holds
// what to add in each row.
func (l *layout) thresholds(u *unit, shifts, into []int64) []int64 {
	into = into[:0]
	for k, t := range l.terms[u.tier] {
		threshold := u.byTerm[k]
		if shifts != nil {
			threshold += shifts[t.row]
		}
		if int(t.part) == len(into) {
			into = append(into, threshold)
		} else {
			into[t.part] = max(into[t.part], threshold)
		}
	}
	return into
}

// follower follows units through one scenario at a time. It is not safe for concurrent use.
type follower interface {
	// draw makes a scenario the present one. A turn beyond the sample's end starts it again.
	draw(sample *scenario.Sample, turn int) (*recourse.Claims, error)
	eachUnit(visit func(*unit))
}

func (l *layout) newFollower() follower {
	if l.knapsack == nil {
		return &firstComeFollower{layout: l, follower: l.NewFollower()}
	}
	f := &optimalFollower{layout: l, allocator: alloc.NewAllocator(l.knapsack)}
	for group := range f.groups {
		f.groups[group].units = make([]int64, len(l.Tiers))
		f.groups[group].start = make([]int64, len(l.queue))
	}
	return f
}

type firstComeFollower struct {
	*layout
	follower *recourse.Follower
	unit     unit
	// wanted marks, by tier, the lanes of the present block whose units are followed. It starts at the scenario first.
	wanted      []vector.Mask
	first, lane int
}

func (f *firstComeFollower) draw(sample *scenario.Sample, turn int) (*recourse.Claims, error) {
	index := turn % sample.Len()
	f.lane = draw.Lane(index)
	if err := f.follower.Draw(sample, index); err != nil {
		return nil, err
	}
	if f.wanted == nil || f.first != index-f.lane {
		f.wanted, f.first = f.wanted[:0], index-f.lane
		for t, tier := range f.Tiers {
			_, wanted := f.follower.Weights(tier.Product)
			if f.isLateAlone {
				wanted = f.follower.Late(f.stock, t)
			}
			f.wanted = append(f.wanted, wanted)
		}
		f.follower.Choose(f.lane)
	}
	return f.follower.Claims(), nil
}

func (f *firstComeFollower) eachUnit(visit func(*unit)) {
	for t, tier := range f.Tiers {
		if !f.wanted[t].Has(f.lane) {
			continue
		}
		f.unit = unit{tier: t, weight: f.follower.Weight(tier.Product), byTerm: f.unit.byTerm[:0]}
		f.unit.byTerm = f.follower.Thresholds(t, f.followedParts[t], f.unit.byTerm)
		visit(&f.unit)
	}
}

type optimalFollower struct {
	*layout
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
