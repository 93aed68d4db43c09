package goal

// What lies on the shelves follows from Little's law. A component's stock position is its base stock S, plus any mean
// surplus of its orders. Of that, its pipeline is on order or used up since the last review. The rest is on the shelf,
// and so are the parts that waiting units are owed. With B_j the mean units of product j that are not yet assembled,
//
//	shelf_i = S_i + surplus_i − pipeline_i + Σ_j quantity_ij · B_j
//
// B_j is also the mean of all the periods that one period's orders wait. So the value on the shelves and the costs are
// linear in the base stocks and in the waits.

import (
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// Rates says what stocks and waits add to an [Outcome].
type Rates struct {
	// Base is the outcome of no stocks, if no unit waited.
	Base Outcome
	// Stock is what one unit of base stock adds, and Idle is surplus − pipeline. Both are by component.
	Stock []Outcome
	Idle  []float64
	// Waiting is what a unit adds by waiting one period within its window, and Overdue one past it. Both are by
	// product.
	Waiting, Overdue []Outcome
	// OnOrder is the mean value of what is on order, which no stock changes.
	OnOrder float64
}

// RatesOf is given a system without stages or options, and each product's mean demand. Without those, it leaves the
// pipelines out.
func RatesOf(system *model.System, means []float64) *Rates {
	r := &Rates{Base: Outcome{Spend: system.Spend(make([]int64, len(system.Components)))}}
	demands := make([]float64, len(system.Components))
	for j, mean := range means {
		for _, use := range system.Products[j].BOM {
			demands[use.Component] += float64(mean * float64(use.Quantity))
		}
	}
	for i, demand := range demands {
		c, idle := &system.Components[i], 0.0
		if demand > 0 {
			exposure := leadtime.Exposure(c)
			idle = c.MeanSurplus() - float64(demand*exposure)
			r.OnOrder += float64(c.Cost * demand * (exposure - float64(max(c.ReviewPeriod, 1)-1)/2))
		}
		r.Base = r.Base.Plus(idle, OnShelf(c))
		r.Stock, r.Idle = append(r.Stock, OnShelf(c).Plus(c.Cost, Outcome{Spend: 1})), append(r.Idle, idle)
	}
	for j := range system.Products {
		var waiting Outcome
		for _, use := range system.Products[j].BOM {
			waiting = waiting.Plus(float64(use.Quantity), OnShelf(&system.Components[use.Component]))
		}
		r.Waiting = append(r.Waiting, waiting)
		r.Overdue = append(r.Overdue, waiting.Plus(system.Products[j].BacklogCost, Outcome{BacklogCost: 1}))
	}
	return r
}

// OnShelf is what one unit on the shelf adds.
func OnShelf(c *model.Component) Outcome { return Outcome{OnHand: c.Cost, HoldingCost: c.HoldingCost} }

// At is the outcome of some stocks, if no unit waited.
func (r *Rates) At(stock []int64) Outcome {
	sum := r.Base
	for i, units := range stock {
		sum = sum.Plus(float64(units), r.Stock[i])
	}
	return sum
}

// Missing is what a unit of a product adds by not being assembled within a wait: one more period of waiting, and the
// fall in its reward.
func (r *Rates) Missing(system *model.System, product, wait int) Outcome {
	rewards, missed := system.Products[product].Rewards, r.Overdue[product]
	switch window := len(rewards) - 1; {
	case wait < window:
		missed = r.Waiting[product]
		missed.Reward = rewards[wait+1] - rewards[wait]
	case wait == window:
		missed.Reward = -rewards[wait]
	}
	return missed
}

// Plus adds a multiple of another outcome.
func (o Outcome) Plus(times float64, other Outcome) Outcome {
	return Outcome{
		Spend:       o.Spend + float64(times*other.Spend),
		OnHand:      o.OnHand + float64(times*other.OnHand),
		Reward:      o.Reward + float64(times*other.Reward),
		HoldingCost: o.HoldingCost + float64(times*other.HoldingCost),
		BacklogCost: o.BacklogCost + float64(times*other.BacklogCost),
		FillRate:    o.FillRate + float64(times*other.FillRate),
	}
}
