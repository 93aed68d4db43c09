package testkit

import (
	"github.com/ato-lang/ato/internal/demand/draw"
)

// followedUnit is one unit of today's orders for a product, which stands for weight of them.
type followedUnit struct {
	product int
	weight  float64
	// needs holds, by wait and component, the least base stock that has the unit's parts there by then.
	needs [][]int64
}

// follow adds a scenario's followed units.
func (o *Oracle) follow(s draws, block *draw.Block, lane int) {
	for j, p := range o.system.Products {
		if block.Units(j)[lane] == 0 {
			continue
		}
		// These are today's orders up to and including the followed unit.
		arrived := make(demands, len(o.system.Products))
		for other := range arrived {
			arrived[other] = int64(block.Ahead(other)[lane])
		}
		arrived[j] = int64(block.Own(j)[lane])
		unit := followedUnit{product: j, weight: block.Units(j)[lane]}
		for wait := range p.Rewards {
			needs := make([]int64, len(o.system.Components))
			for _, use := range p.BOM {
				if ahead, covered := o.ahead(s, use.Component, wait); !covered {
					needs[use.Component] = ahead + o.need(arrived, use.Component, 0, 0)
				}
			}
			unit.needs = append(unit.needs, needs)
		}
		o.followed = append(o.followed, unit)
	}
}

// wait returns how long the unit waits for its last part, or -1 if that is longer than its product's window.
func (u *followedUnit) wait(stock []int64) int {
	for wait, needs := range u.needs {
		i := 0
		for i < len(needs) && needs[i] <= stock[i] {
			i++
		}
		if i == len(needs) {
			return wait
		}
	}
	return -1
}

func (o *Oracle) serveInOrder(stock []int64) Service {
	products := o.system.Products
	served, ordered := make([]float64, len(products)), make([]float64, len(products))
	var reward, full float64
	for k := range o.followed {
		unit := &o.followed[k]
		rewards := products[unit.product].Rewards
		ordered[unit.product] += unit.weight
		full += unit.weight * rewards[0]
		if wait := unit.wait(stock); wait >= 0 {
			served[unit.product] += unit.weight
			reward += unit.weight * rewards[wait]
		}
	}
	for j := range served {
		served[j] /= ordered[j]
	}
	return Service{Reward: reward / float64(len(o.scenarios)), Level: reward / full, FillRate: served}
}
