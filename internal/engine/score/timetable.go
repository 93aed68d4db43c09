package score

// An optimal allocation says only which units meet the deadlines of their tiers. Their waits follow by starting from
// the latest timetable that keeps those deadlines, and moving each lot of units as far forward as the parts that no
// other lot needs allow. Lots with earlier deadlines move first, and the products take turns at winning ties.

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
)

// timetable says when the orders of one scenario are assembled.
type timetable struct {
	system *model.System
	// waiting is, by product and wait, the units that are not yet assembled. Each list ends once that is none.
	waiting [][]int64
	// lacking is, by component, the units that today's orders lack, added up over all waits.
	lacking []int64

	// spare is, by component and wait, the units that are there and that no lot takes by then. Each list ends once
	// all that is needed is there.
	spare [][]int64
	lots  []lot
	ready []int64
}

// lot is some units of one product with one deadline.
type lot struct {
	product, deadline int
	units             int64
}

func newTimetable(system *model.System) *timetable {
	components := len(system.Components)
	return &timetable{
		system: system, waiting: make([][]int64, len(system.Products)),
		lacking: make([]int64, components), spare: make([][]int64, components),
	}
}

// fill is given the allocation's units by tier, or nil if all are in every tier, and the scenario's position.
func (t *timetable) fill(claims *recourse.Claims, stock []int64, tiers []recourse.Tier, units []float64, position int) {
	for i := range stock {
		need := claims.Needed(i)
		t.spare[i], t.lacking[i] = t.spare[i][:0], 0
		for need > 0 {
			there := max(stock[i]-claims.Ahead(i, len(t.spare[i])), 0)
			if there >= need {
				break
			}
			t.spare[i], t.lacking[i] = append(t.spare[i], there), t.lacking[i]+need-there
		}
	}
	t.listLots(claims.Today, tiers, units)
	if len(t.lots) > 1 {
		turn := position % len(t.lots)
		t.lots = append(t.lots, t.lots[:turn]...)[turn:]
		slices.SortStableFunc(t.lots, func(a, b lot) int { return cmp.Compare(a.deadline, b.deadline) })
	}
	for _, l := range t.lots {
		t.moveForward(l)
	}
}

// listLots lists the units of the products that may have to wait, and takes their parts at their deadlines.
func (t *timetable) listLots(today []int64, tiers []recourse.Tier, units []float64) {
	t.lots = t.lots[:0]
	before, mayWait := int64(0), false
	for k, tier := range tiers {
		j, bom := tier.Product, t.system.Products[tier.Product].BOM
		if k == 0 || tiers[k-1].Last {
			before, t.waiting[j] = 0, t.waiting[j][:0]
			mayWait = slices.ContainsFunc(bom, func(use model.Use) bool { return len(t.spare[use.Component]) > 0 })
		}
		within := today[j]
		if units != nil {
			within = int64(units[k])
		}
		if mayWait && within > before {
			t.lots = append(t.lots, lot{product: j, deadline: tier.Deadline, units: within - before})
			for _, use := range bom {
				for wait, spare := tier.Deadline, t.spare[use.Component]; wait < len(spare); wait++ {
					spare[wait] -= (within - before) * use.Quantity
				}
			}
		}
		if mayWait && tier.Last && today[j] > within {
			t.lots = append(t.lots, lot{product: j, deadline: math.MaxInt, units: today[j] - within})
		}
		before = within
	}
}

func (t *timetable) moveForward(l lot) {
	bom, waits := t.system.Products[l.product].BOM, 0
	for _, use := range bom {
		waits = max(waits, min(len(t.spare[use.Component]), l.deadline))
	}
	t.ready = arith.Resize(t.ready, waits)
	for wait := range t.ready {
		t.ready[wait] = l.units
	}
	for _, use := range bom {
		// A part that is taken early is missing at every later wait too, up to the lot's deadline.
		spare, least := t.spare[use.Component], l.units*use.Quantity
		for wait := min(len(spare), waits) - 1; wait >= 0; wait-- {
			least = min(least, spare[wait])
			if least < t.ready[wait]*use.Quantity {
				t.ready[wait] = least / use.Quantity
			}
		}
	}
	for _, use := range bom {
		spare := t.spare[use.Component]
		for wait := range min(len(spare), waits) {
			spare[wait] -= t.ready[wait] * use.Quantity
		}
	}
	for wait := 0; wait < waits && t.ready[wait] < l.units; wait++ {
		if wait == len(t.waiting[l.product]) {
			t.waiting[l.product] = append(t.waiting[l.product], 0)
		}
		t.waiting[l.product][wait] += l.units - t.ready[wait]
	}
}
