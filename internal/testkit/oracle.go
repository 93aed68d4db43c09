package testkit

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Oracle solves a tiny system by trying every base stock and every allocation. It follows the definitions in
// docs/mathematics.md. It takes the sample's draws, and on purpose uses neither the solvers' code nor the package goal.
type Oracle struct {
	system    *model.System
	scenarios []draws
	// rewards remembers the best reward for each combination of today's orders and the units available to them.
	rewards map[string]float64
	// followed holds the units that stand for all others under first come, first served.
	followed []followedUnit
}

// draws is one scenario.
type draws struct {
	orders demands
	supply *draw.Supply
}

// demands holds the orders for every product today, then those of one period ago, and so on.
type demands []int64

// NewOracle returns an oracle whose means are over the scenarios of a sample.
func NewOracle(system *model.System, sample *scenario.Sample) *Oracle {
	o := &Oracle{system: system, rewards: map[string]float64{}}
	source, supplyModel := (*draw.Sample)(sample), draw.NewSupplyModel(system)
	block := draw.NewBlock(system, supplyModel)
	for index := range sample.Len() {
		s := draws{supply: supplyModel.NewSupply()}
		source.FillSupply(index, s.supply)
		periods := 1
		for i := range system.Components {
			periods = max(periods, s.supply.Uncovered(i, 0)+1)
		}
		s.orders = make(demands, periods*len(system.Products))
		sample.Scenario(index, s.orders)
		o.scenarios = append(o.scenarios, s)
		if system.FirstCome() {
			if block.MoveTo(source, index) {
				block.FillDemand(slices.Repeat([]int{1}, len(system.Products)), true)
			}
			o.follow(s, block, draw.Lane(index))
		}
	}
	return o
}

// NewExactOracle returns an oracle whose means are the true expectations. The demands must be uniform and
// independent, so that it can list every possible scenario once, and all are equally likely. Supply must be fixed, and
// the allocation optimal.
func NewExactOracle(system *model.System) *Oracle {
	scenarios := []demands{nil}
	for range system.LongestLeadTime() + 1 {
		for _, p := range system.Products {
			var extended []demands
			for _, orders := range scenarios {
				for units := p.Demand.Min; units <= p.Demand.Max; units++ {
					extended = append(extended, append(slices.Clip(orders), units))
				}
			}
			scenarios = extended
		}
	}
	o, supply := &Oracle{system: system, rewards: map[string]float64{}}, draw.NewSupplyModel(system).NewSupply()
	for _, orders := range scenarios {
		o.scenarios = append(o.scenarios, draws{orders, supply})
	}
	return o
}

// FullReward is the mean reward if every order were filled at once.
func (o *Oracle) FullReward() float64 {
	total := 0.0
	for _, s := range o.scenarios {
		for j, p := range o.system.Products {
			total += p.Rewards[0] * float64(s.orders[j])
		}
	}
	return total / float64(len(o.scenarios))
}

// need returns the units of a component that some periods' orders need. An age counts periods back from today,
// which is 0, and both ends are included.
func (o *Oracle) need(orders demands, component, firstAge, lastAge int) (units int64) {
	for j, p := range o.system.Products {
		for _, use := range p.BOM {
			if use.Component != component {
				continue
			}
			for age := firstAge; age <= lastAge; age++ {
				units += use.Quantity * orders[age*len(o.system.Products)+j]
			}
		}
	}
	return units
}

// ahead returns the units of a base stock that earlier orders still claim after a wait. It reports covered if
// a delivery has come by then that was ordered for today's orders too.
func (o *Oracle) ahead(s draws, component, wait int) (units int64, covered bool) {
	periods := s.supply.Uncovered(component, wait)
	claimed := o.need(s.orders, component, 1, periods)
	if !s.supply.HasMinOrder(component) || periods < 0 {
		return claimed - s.supply.Surplus(component, claimed), periods < 0
	}
	c, surplus := &o.system.Components[component], s.supply.FirstSurplus(component)
	review, lot := max(c.ReviewPeriod, 1), max(c.OrderQuantity, 1)
	for ago := s.supply.Uncovered(component, 0); ago > periods; ago -= review {
		surplus -= o.need(s.orders, component, ago-review+1, ago)
		for ordered := int64(0); surplus < 0 || ordered > 0 && ordered < c.MinOrder; ordered += lot {
			surplus += lot
		}
	}
	return claimed - surplus, false
}

// available returns the units of a component that today's orders can have used after a wait. It is at most what
// they need, so that stocks which differ only in their surplus share an entry in o.rewards.
func (o *Oracle) available(s draws, component int, stock int64, wait int) int64 {
	needed := o.need(s.orders, component, 0, 0)
	ahead, covered := o.ahead(s, component, wait)
	if covered {
		return needed
	}
	return min(max(stock-ahead, 0), needed)
}

// Service is what some base stocks give. It has fill rates only under first come, first served, because optimal
// allocations can differ in them.
func (o *Oracle) Service(stock []int64) Service {
	if o.system.FirstCome() {
		return o.serveInOrder(stock)
	}
	reward := o.optimalReward(stock)
	return Service{Reward: reward, Level: reward / o.FullReward()}
}

// Reward is the mean reward of some base stocks.
func (o *Oracle) Reward(stock []int64) float64 { return o.Service(stock).Reward }

func (o *Oracle) optimalReward(stock []int64) float64 {
	waits := 0
	for _, p := range o.system.Products {
		waits = max(waits, len(p.Rewards))
	}
	available := make([][]int64, len(stock))
	var key []byte
	total := 0.0
	for _, s := range o.scenarios {
		key = key[:0]
		for _, units := range s.orders[:len(o.system.Products)] {
			key = binary.AppendVarint(key, units)
		}
		for i := range o.system.Components {
			available[i] = available[i][:0]
			for wait := range waits {
				units := o.available(s, i, stock[i], wait)
				available[i] = append(available[i], units)
				key = binary.AppendVarint(key, units)
			}
		}
		reward, known := o.rewards[string(key)]
		if !known {
			reward = o.allocate(s.orders, available, 0, 0, s.orders[0])
			o.rewards[string(key)] = reward
		}
		total += reward
	}
	return total / float64(len(o.scenarios))
}

// allocate returns the most that the remaining decisions of a scenario can earn. It tries every number of a
// product's unfilled units to assemble after one wait, and recurses to the later waits and then the later products.
// available holds the units that are left, by component and wait.
func (o *Oracle) allocate(orders demands, available [][]int64, product, wait int, unfilled int64) float64 {
	p := &o.system.Products[product]
	if wait == len(p.Rewards) {
		next := product + 1
		if next == len(o.system.Products) {
			return 0
		}
		return o.allocate(orders, available, next, 0, orders[next])
	}
	best := 0.0
	for units := range unfilled + 1 {
		fits := takeParts(available, p, wait, units)
		if fits {
			rest := o.allocate(orders, available, product, wait+1, unfilled-units)
			best = max(best, float64(units)*p.Rewards[wait]+rest)
		}
		takeParts(available, p, wait, -units)
	}
	return best
}

// takeParts subtracts the parts for some units of a product from what is available at a wait and at every later one.
// It reports whether there were enough. Negative units put the parts back.
func takeParts(available [][]int64, p *model.Product, wait int, units int64) (fits bool) {
	fits = true
	for _, use := range p.BOM {
		left := available[use.Component]
		for k := wait; k < len(left); k++ {
			left[k] -= units * use.Quantity
			fits = fits && left[k] >= 0
		}
	}
	return fits
}

// Close reports whether two figures agree to about nine digits. NaN agrees with NaN.
func Close(a, b float64) bool {
	if math.IsNaN(a) && math.IsNaN(b) {
		return true
	}
	return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a), math.Abs(b))
}
