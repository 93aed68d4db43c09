package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Shape gives the largest sizes of a random system.
type Shape struct {
	Components, Products               int
	LeadTime, Window, Demand, Quantity int
	// Large makes the numbers of components and products at least half of their limits.
	Large bool
	// Target asks for a service target in place of a budget. Stock limits may put it out of reach.
	Target       bool
	StockLimits  bool
	AwkwardNames bool
}

// Tiny is the shape of systems that Optimum enumerates in a millisecond or so, on up to six scenarios.
func Tiny() Shape {
	return Shape{Components: 3, Products: 3, LeadTime: 2, Window: 2, Demand: 3, Quantity: 2, StockLimits: true}
}

// System returns the random system of a seed. Its demands are uniform, its money
// is often fractional, and its budget pays for at least the minimum stocks.
func System(seed uint64, shape Shape) *model.System {
	random := rand.New(rand.NewPCG(seed, 7))
	count := func(most int) int {
		if shape.Large {
			return most - random.IntN(most/2+1)
		}
		return max(1+random.IntN(most), 1+random.IntN(most))
	}
	grain := []float64{1, 1, 0.1, 0.25}[random.IntN(4)]
	money := func(most int) float64 { return math.Round(float64(1+random.IntN(most))*grain*100) / 100 }
	system := &model.System{}
	for _, name := range names(random, "c", count(shape.Components), shape.AwkwardNames) {
		c := model.Component{Name: name, Cost: money(6), LeadTime: random.IntN(shape.LeadTime + 1)}
		if random.IntN(25) == 0 {
			c.Cost = 0
		}
		if shape.StockLimits && random.IntN(8) == 0 {
			c.MinStock = 1 + random.Int64N(int64(shape.Demand))
		}
		if shape.StockLimits && random.IntN(8) == 0 {
			c.MaxStock = new(c.MinStock + random.Int64N(int64(shape.Demand*(c.LeadTime+2))))
		}
		system.Components = append(system.Components, c)
	}
	pipeline := 0.0
	for _, name := range names(random, "p", count(shape.Products), shape.AwkwardNames) {
		most := 1 + random.Int64N(int64(shape.Demand))
		p := model.Product{Name: name, Demand: model.Demand{Distribution: model.Uniform, Min: random.Int64N(most/2 + 1), Max: most}}
		p.Rewards = []float64{money(9)}
		for range random.IntN(2) * random.IntN(shape.Window+1) {
			p.Rewards = append(p.Rewards, min(slices.Min(p.Rewards), money(9)))
		}
		surely := random.IntN(len(system.Components))
		for i, c := range system.Components {
			if i == surely || random.IntN(2) == 0 {
				quantity := 1 + random.Int64N(2)*random.Int64N(int64(shape.Quantity))
				p.BOM = append(p.BOM, model.Use{Component: i, Quantity: quantity})
				pipeline += c.Cost * float64(quantity*(p.Demand.Min+most)*int64(c.LeadTime+1)) / 2
			}
		}
		system.Products = append(system.Products, p)
	}
	if shape.Target {
		system.ServiceTarget = []float64{0.3, 0.5, 0.75, 0.9, 0.95, 1}[random.IntN(6)]
	} else {
		system.Budget = system.Spend(system.MinimumStocks()) + math.Round(pipeline*(0.2+1.2*random.Float64())*10)/10
	}
	return system
}

func names(random *rand.Rand, prefix string, count int, awkward bool) []string {
	var names []string
	if awkward {
		// The first two clean to the same text, and are drawn together often.
		names = []string{"RAM 16 GB", "RAM-16/GB", "end", "e1", "Gehäuse", "Gehöuse", "binary", "inf", `a\b *c`, "007"}
		if random.IntN(3) > 0 {
			random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
		}
	}
	for len(names) < count {
		names = append(names, fmt.Sprint(prefix, len(names)+1))
	}
	return names[:count]
}

// Draw returns a seed's first sample.
func Draw(t testing.TB, system *model.System, seed uint64, scenarios int) *scenario.Sample {
	t.Helper()
	sample, err := scenario.Draw(system, scenario.Stream{Seed: seed}, scenarios)
	if err != nil {
		t.Fatal(err)
	}
	return sample
}
