package allocations

import (
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// optimal repeats the allocation that scoring makes, ties included. That only says how many units are assembled by the
// end of each stretch of equal rewards. Within a stretch, they are then moved as early as the parts allow.
type optimal struct {
	structure *recourse.Structure
	stock     []int64
	sample    *scenario.Sample
	allocator *alloc.Allocator
	scenarios recourse.Scenarios
	claims    *recourse.Claims
	// total is the units assembled by each wait, by product, and left is the parts that they leave, by component.
	total [][]int64
	left  []int64
	waits int // in the longest window
}

func newOptimal(system *model.System, stock []int64, sample *scenario.Sample) (assembler, error) {
	structure, err := recourse.New(system)
	if err == nil && goal.Of(system).Objective.ChargesWaiting() {
		waiting := recourse.WaitingAsRewards(system, goal.RatesOf(system, nil), structure.LongestWaits(sample))
		structure, err = recourse.New(waiting)
	}
	if err != nil {
		return nil, err
	}
	o := &optimal{
		structure: structure, stock: stock, sample: sample, claims: structure.NewClaims(),
		allocator: alloc.NewAllocator(alloc.NewLayout(structure)), left: make([]int64, len(stock)),
	}
	for _, p := range structure.System.Products {
		o.total, o.waits = append(o.total, make([]int64, len(p.Rewards))), max(o.waits, len(p.Rewards))
	}
	return o.assemble, nil
}

func (o *optimal) assemble(index int, units [][]float64) error {
	if err := o.allocate(index); err != nil {
		return err
	}
	o.claims.Draw(o.sample, index)
	for wait := o.waits - 2; wait >= 0; wait-- {
		o.moveEarlier(wait)
	}
	for j, totals := range o.total {
		before := int64(0)
		for wait, total := range totals[:len(units[j])] {
			units[j][wait], before = float64(total-before)*o.claims.Weight, total
		}
	}
	return nil
}

// allocate sets the totals as if each unit were assembled at the end of its stretch.
func (o *optimal) allocate(index int) error {
	if err := o.scenarios.Fill(o.structure, o.sample, index, 1); err != nil {
		return err
	}
	demand, effort := o.scenarios.At(0), knapsack.Effort{Nodes: alloc.DefaultNodes}
	allocation := o.allocator.Allocate(o.stock, demand, index, o.structure.FullReward(demand), effort)
	for _, totals := range o.total {
		clear(totals)
	}
	for l, tier := range o.structure.Tiers {
		units := demand.Demand[l]
		if allocation.Units != nil {
			units = int64(allocation.Units[l])
		}
		totals := o.total[tier.Product]
		for wait := tier.Deadline; wait < len(totals); wait++ {
			totals[wait] = units
		}
	}
	return nil
}

// moveEarlier assembles after a wait those units of the next wait that earn the same and have their parts.
func (o *optimal) moveEarlier(wait int) {
	products := o.structure.System.Products
	for i, units := range o.stock {
		o.left[i] = max(units-o.claims.Ahead(i, wait), 0)
	}
	for j, totals := range o.total {
		for _, use := range products[j].BOM {
			o.left[use.Component] -= use.Quantity * totals[min(wait, len(totals)-1)]
		}
	}
	// The tiers are sorted by name, so the order of declarations decides nothing.
	for _, tier := range o.structure.Tiers {
		p, totals := &products[tier.Product], o.total[tier.Product]
		if wait >= tier.Deadline || p.Rewards[wait] != p.Rewards[tier.Deadline] {
			continue
		}
		moved := totals[wait+1] - totals[wait]
		for _, use := range p.BOM {
			moved = min(moved, o.left[use.Component]/use.Quantity)
		}
		totals[wait] += moved
		for _, use := range p.BOM {
			o.left[use.Component] -= use.Quantity * moved
		}
	}
}
