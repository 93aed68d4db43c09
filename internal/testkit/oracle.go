package testkit

import (
	"encoding/binary"
	"math"

	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Oracle answers questions about a tiny system by trying everything, straight from the model's definition.
type Oracle struct {
	system *model.System
	// histories holds, for each scenario, the demand by age and product.
	histories [][]int64
	known     map[string]float64
}

// NewOracle returns the oracle of a sample.
func NewOracle(system *model.System, sample *scenario.Sample) *Oracle {
	o := &Oracle{system: system, known: map[string]float64{}}
	for index := range sample.Len() {
		history := make([]int64, (system.LongestLeadTime()+1)*len(system.Products))
		sample.Scenario(index, history)
		o.histories = append(o.histories, history)
	}
	return o
}

// NewExactOracle returns the oracle of the true expectations, for independent uniform demands.
func NewExactOracle(system *model.System) *Oracle {
	o := &Oracle{system: system, histories: [][]int64{nil}, known: map[string]float64{}}
	for range system.LongestLeadTime() + 1 {
		for _, p := range system.Products {
			var longer [][]int64
			for _, history := range o.histories {
				for units := p.Demand.Min; units <= p.Demand.Max; units++ {
					longer = append(longer, append(history[:len(history):len(history)], units))
				}
			}
			o.histories = longer
		}
	}
	return o
}

// FullReward is the mean reward if every order were filled at once.
func (o *Oracle) FullReward() float64 {
	total := 0.0
	for _, history := range o.histories {
		for j, p := range o.system.Products {
			total += p.Rewards[0] * float64(history[j])
		}
	}
	return total / float64(len(o.histories))
}

// demand is a component's, over the ages from first to last.
func (o *Oracle) demand(history []int64, component, first, last int) (units int64) {
	for j, p := range o.system.Products {
		for _, use := range p.BOM {
			for age := first; age <= last && use.Component == component; age++ {
				units += use.Quantity * history[age*len(o.system.Products)+j]
			}
		}
	}
	return units
}

// Reward is the mean reward of some stocks.
func (o *Oracle) Reward(stock []int64) float64 {
	periods := 0
	for _, p := range o.system.Products {
		periods = max(periods, len(p.Rewards))
	}
	available := make([][]int64, len(stock))
	var key []byte
	total := 0.0
	for _, history := range o.histories {
		key = key[:0]
		for _, units := range history[:len(o.system.Products)] {
			key = binary.AppendVarint(key, units)
		}
		for i, c := range o.system.Components {
			today := o.demand(history, i, 0, 0)
			available[i] = available[i][:0]
			for k := range periods {
				units := today
				if k <= c.LeadTime {
					units = min(max(stock[i]-o.demand(history, i, 1, c.LeadTime-k), 0), today)
				}
				available[i], key = append(available[i], units), binary.AppendVarint(key, units)
			}
		}
		reward, found := o.known[string(key)]
		if !found {
			reward = o.allocate(history, available, 0, 0, history[0])
			o.known[string(key)] = reward
		}
		total += reward
	}
	return total / float64(len(o.histories))
}

// allocate tries every number of units of a product to assemble after a wait, and then all that comes later.
func (o *Oracle) allocate(demand []int64, available [][]int64, product, wait int, open int64) float64 {
	p := &o.system.Products[product]
	if wait == len(p.Rewards) {
		if product+1 == len(o.system.Products) {
			return 0
		}
		return o.allocate(demand, available, product+1, 0, demand[product+1])
	}
	take := func(units int64) (fits bool) {
		fits = true
		for _, use := range p.BOM {
			for k := wait; k < len(available[use.Component]); k++ {
				available[use.Component][k] -= units * use.Quantity
				fits = fits && available[use.Component][k] >= 0
			}
		}
		return fits
	}
	best := 0.0
	for units := range open + 1 {
		if take(units) {
			best = max(best, float64(units)*p.Rewards[wait]+o.allocate(demand, available, product, wait+1, open-units))
		}
		take(-units)
	}
	return best
}

// Optimum is the most mean reward within the budget, or the least spend that meets the target. It is NaN if there is none.
func (o *Oracle) Optimum() float64 {
	system, best := o.system, math.NaN()
	needed := system.ServiceTarget * o.FullReward() * (1 - 1e-12)
	stock := make([]int64, len(system.Components))
	var choose func(i int, spend float64)
	choose = func(i int, spend float64) {
		switch {
		case system.ServiceTarget == 0 && spend > system.Budget+1e-9 || system.ServiceTarget > 0 && spend >= best:
		case i < len(stock):
			c := &system.Components[i]
			for units, most := c.MinStock, o.mostUseful(i); units <= most; units++ {
				stock[i] = units
				choose(i+1, spend+c.Cost*float64(units))
			}
		case system.ServiceTarget > 0:
			if o.Reward(stock) >= needed {
				best = spend
			}
		default:
			if reward := o.Reward(stock); !(reward <= best) {
				best = reward
			}
		}
	}
	choose(0, 0)
	return best
}

func (o *Oracle) mostUseful(component int) int64 {
	c := &o.system.Components[component]
	most := c.MinStock
	for _, history := range o.histories {
		most = max(most, o.demand(history, component, 0, c.LeadTime))
	}
	if c.MaxStock != nil {
		return min(most, *c.MaxStock)
	}
	return most
}

// Close reports whether two figures agree to about nine digits. NaN agrees with NaN.
func Close(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a), math.Abs(b)) || math.IsNaN(a) && math.IsNaN(b)
}
