// Package generate makes up large systems for tests and benchmarks. A seed always gives the same system.
//
// The figures in this package are fitted to no data. They only aim at a plausible factory.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/model"
)

// Factory describes a maker of product families. A few components go into nearly everything. Most serve one family,
// as standard or as an option, and the rest belong to one product. Cheap parts are many, and a product may take
// several of one. Expensive parts have long lead times.
type Factory struct {
	Components, Products int
	Seed                 uint64
	// Safety sets the budget: the pipeline, plus this many standard deviations of each component's lead-time demand.
	Safety float64
	// Windows is the share of products whose orders may wait a few periods.
	Windows float64
	// Others is the number of further factories of the same size that stand beside it, and share nothing with it.
	Others int
}

// A uniform draw below each of these limits, and above the one before, makes a component of that kind. The
// components that are left belong to one product each.
const (
	universalBelow      = 0.02 // It goes into most products.
	scatteredBelow      = 0.12 // It goes into a few products of any family.
	familyStandardBelow = 0.30 // It goes into every product of one family.
	familyOptionBelow   = 0.70 // It goes into some products of one family.
)

const (
	// Costs are lognormal, with a median of about 12, so that a few parts hold most of the value.
	logCostMean, logCostSD = 2.5, 1.4
	// Mean demands are lognormal too, with a median of about 4.5 units a period.
	logDemandMean = 1.5
	// A part that costs less than cheapCost has this chance that a product may take several, up to mostQuantity.
	cheapCost, severalChance, mostQuantity = 10, 0.4, 4
	// A product with a mean demand up to this has Poisson demand. Larger demands vary more than Poisson allows.
	mostPoissonMean = 3
	longestWindow   = 3
)

// System builds the factory.
func (f Factory) System() *model.System {
	b := &builder{
		Factory:  f,
		random:   rand.New(rand.NewPCG(f.Seed, 1)),
		system:   &model.System{Products: make([]model.Product, f.Products)},
		families: max(1, int(math.Sqrt(float64(f.Products)))),
	}
	for i := range f.Components {
		b.addComponent(i)
	}
	for j := range f.Products {
		b.completeProduct(j)
	}
	b.system.Budget = b.budget()
	for k := range f.Others {
		other := f
		other.Seed, other.Others = f.Seed+uint64(k+1), 0
		b.addBeside(other.System(), fmt.Sprintf("-%d", k+2))
	}
	return b.system
}

// addBeside adds another system, whose names get a suffix.
func (b *builder) addBeside(other *model.System, suffix string) {
	for _, p := range other.Products {
		for k := range p.BOM {
			p.BOM[k].Component += len(b.system.Components)
		}
		p.Name += suffix
		b.system.Products = append(b.system.Products, p)
	}
	for _, c := range other.Components {
		c.Name += suffix
		b.system.Components = append(b.system.Components, c)
	}
	b.system.Budget += other.Budget
}

// builder holds a factory's system while it is being drawn.
type builder struct {
	Factory
	random *rand.Rand
	system *model.System
	// families is their number. Product j is in family j mod families.
	families int
}

// uniform draws a number from low to low + width.
func (b *builder) uniform(low, width float64) float64 { return low + width*b.random.Float64() }

// addComponent draws a component, and adds it to the BOMs of its users.
func (b *builder) addComponent(i int) {
	cost := math.Round(100*math.Exp(logCostMean+logCostSD*b.random.NormFloat64()))/100 + 0.01
	longestLeadTime := 6 + int(4*math.Log1p(cost))
	c := model.Component{Name: fmt.Sprintf("c%d", i+1), Cost: cost, LeadTime: 1 + b.random.IntN(longestLeadTime)}
	b.system.Components = append(b.system.Components, c)
	for _, j := range b.users(i) {
		quantity := int64(1)
		if cost < cheapCost && b.random.Float64() < severalChance {
			quantity += b.random.Int64N(mostQuantity)
		}
		p := &b.system.Products[j]
		p.BOM = append(p.BOM, model.Use{Component: i, Quantity: quantity})
	}
}

// users draws the products that use a component. There is always at least one.
func (b *builder) users(component int) []int {
	family := b.random.IntN(b.families)
	kind := b.random.Float64()
	var users []int
	// The terms that divide by the factory's size make sure that a small one has shared parts too.
	switch {
	case component == 0 || kind < universalBelow+1/float64(b.Components):
		users = b.someProducts(0, 1, b.uniform(0.6, 0.4))
	case kind < scatteredBelow:
		users = b.someProducts(0, 1, 0.05+2/float64(b.Products))
	case kind < familyStandardBelow:
		users = b.someProducts(family, b.families, 1)
	case kind < familyOptionBelow:
		users = b.someProducts(family, b.families, b.uniform(0.2, 0.4))
	default:
		// This picks nothing, but its draws are part of what a seed means.
		users = b.someProducts(family, b.families, 0)
	}
	if users == nil {
		return []int{b.random.IntN(b.Products)}
	}
	return users
}

// someProducts picks each of the products first, first + step, … with the given chance.
func (b *builder) someProducts(first, step int, chance float64) []int {
	var picked []int
	for j := first; j < b.Products; j += step {
		if b.random.Float64() < chance {
			picked = append(picked, j)
		}
	}
	return picked
}

// completeProduct gives a product its name, demand and rewards, and a part if it has none yet.
func (b *builder) completeProduct(j int) {
	p := &b.system.Products[j]
	p.Name = fmt.Sprintf("p%d", j+1)
	if p.BOM == nil {
		p.BOM = []model.Use{{Component: b.random.IntN(b.Components), Quantity: 1}}
	}
	p.Demand = b.demand()
	p.Rewards = b.rewards(p.BOM)
}

func (b *builder) demand() model.Demand {
	mean := math.Round(10*math.Exp(logDemandMean+b.random.NormFloat64()))/10 + 0.1
	if mean <= mostPoissonMean {
		return model.Demand{Distribution: model.Poisson, Mean: mean}
	}
	extraSD := mean * b.uniform(0.2, 0.4)
	sd := math.Sqrt(mean + float64(extraSD*extraSD))
	return model.Demand{Distribution: model.NegativeBinomial, Mean: mean, SD: math.Ceil(10*sd) / 10}
}

// rewards draws a margin of 20% to 80% of the parts' cost. If the product has a window, the last period of it pays
// either all or half of that.
func (b *builder) rewards(bom []model.Use) []float64 {
	cost := 0.0
	for _, use := range bom {
		cost += b.system.Components[use.Component].Cost * float64(use.Quantity)
	}
	reward := math.Ceil(cost * b.uniform(0.2, 0.6))
	if b.random.Float64() >= b.Windows {
		return []float64{reward}
	}
	window := 1 + b.random.IntN(longestWindow)
	last := reward
	if b.random.IntN(2) == 1 {
		last = math.Ceil(reward / 2)
	}
	return append(slices.Repeat([]float64{reward}, window), last)
}

// budget pays for each component's mean demand over its lead time and one period more, and for its safety stock.
func (b *builder) budget() float64 {
	means := make([]float64, b.Components)
	variances := make([]float64, b.Components)
	for _, p := range b.system.Products {
		// A Poisson demand has no SD, and its variance is its mean.
		variance := max(p.Demand.Mean, p.Demand.SD*p.Demand.SD)
		for _, use := range p.BOM {
			periods := float64(b.system.Components[use.Component].LeadTime + 1)
			quantity := float64(use.Quantity)
			means[use.Component] += periods * quantity * p.Demand.Mean
			variances[use.Component] += periods * quantity * quantity * variance
		}
	}
	budget := 0.0
	for i, c := range b.system.Components {
		budget += c.Cost * (means[i] + b.Safety*math.Sqrt(variances[i]))
	}
	return max(math.Round(budget), 0)
}
