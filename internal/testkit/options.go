package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/model"
)

// WithOptions returns a copy of a system whose products have Poisson demand, and mostly one or two slots. A choice may
// take components that its product or another choice takes too.
func WithOptions(seed uint64, system *model.System) *model.System {
	random := rand.New(rand.NewPCG(seed, 11))
	other := *system
	other.Products, other.Correlations = slices.Clone(system.Products), nil
	if other.Allocation == model.Optimal {
		other.Allocation = ""
	}
	for j := range other.Products {
		p := &other.Products[j]
		p.Demand = model.Demand{Distribution: model.Poisson, Mean: float64(p.Demand.Min+p.Demand.Max) / 2}
		if j > 0 && random.IntN(3) == 0 {
			continue
		}
		p.BOM = p.BOM[:random.IntN(min(len(p.BOM), 1)+1)]
		for s := range 1 + random.IntN(2) {
			slot := model.Slot{Name: fmt.Sprint("slot", s)}
			for c, share := range [][]float64{{0.1}, {1}, {0.7, 0.3}, {0.25, 0.5}, {0.2, 0.3, 0.5}}[random.IntN(5)] {
				choice := model.Choice{Name: fmt.Sprint("choice", c), Share: share}
				for _, i := range random.Perm(len(other.Components))[:min(1+random.IntN(2), len(other.Components))] {
					choice.BOM = append(choice.BOM, model.Use{Component: i, Quantity: 1 + random.Int64N(2)})
				}
				slot.Choices = append(slot.Choices, choice)
			}
			p.Options = append(p.Options, slot)
		}
	}
	return &other
}

// Combinations is a system with a product for each combination of choices. Under Poisson demand, that is the same
// plant as the one with options.
type Combinations struct {
	System *model.System
	stated *model.System
	// products holds, by combination, its stated product. choices holds its choice in each slot, or -1 for none.
	products []int
	choices  [][]int
}

// Combine lists the combinations of a system with Poisson demand.
func Combine(stated *model.System) *Combinations {
	c := &Combinations{System: new(*stated), stated: stated}
	c.System.Products, c.System.Allocation = nil, stated.EffectiveAllocation()
	for j, p := range stated.Products {
		c.add(j, p, nil)
	}
	return c
}

// add lists the combinations that start with some choices. The product has their demand and their parts.
func (c *Combinations) add(product int, p model.Product, choices []int) {
	if len(choices) == len(p.Options) {
		p.Name, p.Options = fmt.Sprint(p.Name, choices), nil
		c.System.Products = append(c.System.Products, p)
		c.products, c.choices = append(c.products, product), append(c.choices, slices.Clone(choices))
		return
	}
	left := 1.0
	for k, choice := range p.Options[len(choices)].Choices {
		with := p
		with.Demand.Mean, with.BOM = choice.Share*p.Demand.Mean, slices.Clone(p.BOM)
		for _, use := range choice.BOM {
			at := slices.IndexFunc(with.BOM, func(u model.Use) bool { return u.Component == use.Component })
			if at < 0 {
				with.BOM = append(with.BOM, use)
			} else {
				with.BOM[at].Quantity += use.Quantity
			}
		}
		c.add(product, with, append(choices, k))
		left -= choice.Share
	}
	if left > 1e-9 {
		p.Demand.Mean *= left
		c.add(product, p, append(choices, -1))
	}
}

// FillRates weighs those of the combinations by their demand. It returns the fill rate of each stated product, and
// then of the buyers of each choice, by product, slot and choice.
func (c *Combinations) FillRates(byCombination []float64) (rates []float64) {
	mean := func(product int, counts func(choices []int) bool) float64 {
		var served, ordered float64
		for k, rate := range byCombination {
			if c.products[k] == product && counts(c.choices[k]) {
				demand := c.System.Products[k].Demand.Mean
				served, ordered = served+rate*demand, ordered+demand
			}
		}
		return served / ordered
	}
	for j := range c.stated.Products {
		rates = append(rates, mean(j, func([]int) bool { return true }))
	}
	for j, p := range c.stated.Products {
		for s, slot := range p.Options {
			for k := range slot.Choices {
				rates = append(rates, mean(j, func(choices []int) bool { return choices[s] == k }))
			}
		}
	}
	return rates
}
