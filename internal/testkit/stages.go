package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ato-lang/ato/model"
)

// StageShape says what a random system with stages has.
type StageShape struct {
	Components, Assemblies, Products int
	// MostMean is the largest mean demand. The others are spread down to a twentieth of it.
	MostMean float64
	// Plain leaves out random times, review periods, order quantities, lumpy demand and products inside products.
	Plain bool
	// StockableProducts says whether products are stockable. Otherwise their windows allow for their time.
	StockableProducts bool
}

// Stages returns a random system with stages and floors, in which every item is used and every product can be in time.
func Stages(seed uint64, shape StageShape) *model.System {
	g := &generator{random: rand.New(rand.NewPCG(seed, 24))}
	system := &model.System{}
	var items []model.Item
	for i := range shape.Components {
		c := model.Component{Name: fmt.Sprint("c", i), Cost: float64(1 + g.random.IntN(20)), LeadTime: g.random.IntN(5)}
		c.HoldingCost, c.RandomLeadTime = c.Cost/10, g.randomTime(shape)
		if !shape.Plain {
			c.ReviewPeriod, c.OrderQuantity = int(g.oneOf(1, 1, 2, 3)), int64(g.oneOf(1, 1, 1, 7))
			c.LateWith = []string{"", "north"}[g.random.IntN(2)]
		}
		system.Components, items = append(system.Components, c), append(items, model.Item{Index: i})
	}
	unused := slices.Clone(items)
	for k := range shape.Assemblies + shape.Products {
		// The last one takes all that is left.
		build := g.build(items, &unused, k == shape.Assemblies+shape.Products-1)
		if k < shape.Assemblies {
			build.Stockable, build.RandomLeadTime = true, g.randomTime(shape)
			system.Assemblies = append(system.Assemblies, model.Assembly{Name: fmt.Sprint("a", k), Build: build})
			items = append(items, model.Item{Kind: model.AssemblyKind, Index: k})
			unused = append(unused, items[len(items)-1])
			continue
		}
		system.Products = append(system.Products, g.stagedProduct(k-shape.Assemblies, build, shape))
		if !shape.Plain && shape.StockableProducts {
			items = append(items, model.Item{Kind: model.ProductKind, Index: k - shape.Assemblies})
		}
	}
	if err := system.Flatten(); err != nil {
		panic(err)
	}
	// Each assembly adds a third to the value of its parts.
	for k := range system.Assemblies {
		stage := system.Stages()[shape.Components+k]
		system.Assemblies[k].Build.Cost = new(math.Round(stage.Cost * 4 / 3))
	}
	return system
}

func (g *generator) randomTime(shape StageShape) *model.RandomLeadTime {
	if shape.Plain || g.oneIn(2) {
		return nil
	}
	return &model.RandomLeadTime{Draw: model.Demand{Distribution: model.Uniform, Max: int64(1 + g.random.IntN(4))}}
}

// build takes one of the unused items, or all of them, and one of any.
func (g *generator) build(items []model.Item, unused *[]model.Item, takesAll bool) model.Build {
	count := min(len(*unused), 1)
	if takesAll {
		count = len(*unused)
	}
	parts := slices.Clone((*unused)[:count])
	if other := items[g.random.IntN(len(items))]; !slices.Contains(parts, other) {
		parts = append(parts, other)
	}
	*unused = slices.DeleteFunc(*unused, func(item model.Item) bool { return slices.Contains(parts, item) })
	build := model.Build{LeadTime: g.random.IntN(3)}
	for _, item := range parts {
		build.Parts = append(build.Parts, model.Part{Item: item, Quantity: g.oneOf(1, 1, 1, 2)})
	}
	return build
}

func (g *generator) stagedProduct(j int, build model.Build, shape StageShape) model.Product {
	mean := shape.MostMean * g.oneOf(1, 0.5, 0.2, 0.05)
	p := model.Product{
		Name: fmt.Sprint("p", j), Build: build, Demand: model.Demand{Distribution: model.Poisson, Mean: mean},
		MinFillRate: g.oneOf(0.85, 0.9, 0.95), BacklogCost: float64(5 + g.random.IntN(30)),
	}
	if !shape.Plain && g.oneIn(3) {
		p.Demand = model.Demand{Distribution: model.NegativeBinomial, Mean: mean, SD: 3*mean + 1}
	}
	window := g.random.IntN(2)
	if p.Build.Stockable = shape.StockableProducts; !p.Build.Stockable {
		window += build.LeadTime
	}
	for wait := range window + 1 {
		p.Rewards = append(p.Rewards, float64(20-3*wait))
	}
	return p
}

// Serial returns a line of stockable stages with Poisson demand, whose cost is minimised. The first is bought, and the
// last is sold.
func Serial(mean, backlogCost float64, leadTimes []int, holdingCosts []float64) *model.System {
	system := &model.System{
		Components: []model.Component{{Name: "s1", Cost: 1, LeadTime: leadTimes[0], HoldingCost: holdingCosts[0]}},
		Objective:  model.MinCost,
	}
	part := model.Item{}
	for k := 1; k < len(leadTimes); k++ {
		name, build := fmt.Sprint("s", k+1), model.Build{
			Parts: []model.Part{{Item: part, Quantity: 1}}, LeadTime: leadTimes[k], HoldingCost: &holdingCosts[k],
			Stockable: true,
		}
		if k < len(leadTimes)-1 {
			system.Assemblies = append(system.Assemblies, model.Assembly{Name: name, Build: build})
			part = model.Item{Kind: model.AssemblyKind, Index: k - 1}
			continue
		}
		system.Products = []model.Product{{
			Name: name, BOM: []model.Use{{Quantity: 1}}, Build: build, Rewards: []float64{1}, BacklogCost: backlogCost,
			Demand: model.Demand{Distribution: model.Poisson, Mean: mean},
		}}
	}
	return system
}

// ClarkScarf returns the exact cost a period of a system from [Serial], by the recursion of Clark and Scarf (1960) as
// Chen and Zheng (1994) state it. With stocks it is their cost, and with nil the least.
func ClarkScarf(system *model.System, stock []int64) float64 {
	stages, product := system.Stages(), &system.Products[0]
	last := len(stages) - 1
	// The cost is tabulated for echelon stocks from -size to size, which is far beyond any demand.
	all := 1.0
	for _, stage := range stages {
		all += float64(stage.LeadTime)
	}
	all *= product.Demand.Mean
	size := int(2*all + 20*math.Sqrt(all) + 20)
	cost := make([]float64, 2*size+1)
	for x := range size {
		cost[x] = (product.BacklogCost + stages[last].HoldingCost) * float64(size-x)
	}
	inTransit, echelon := 0.0, 0
	for k := last; k >= 0; k-- {
		holding, periods := stages[k].HoldingCost, stages[k].LeadTime
		if k > 0 {
			holding -= stages[k-1].HoldingCost
			inTransit += stages[k-1].HoldingCost * product.Demand.Mean * float64(periods)
		} else {
			periods++
		}
		for x := range cost {
			cost[x] += holding * float64(x-size)
		}
		cost = afterDemand(cost, product.Demand.Mean*float64(periods))
		level := slices.Index(cost, slices.Min(cost))
		if stock != nil {
			echelon += int(stock[k])
			level = size + echelon
		}
		for x := level; x < len(cost); x++ {
			cost[x] = cost[level]
		}
	}
	return cost[len(cost)-1] - inTransit
}

// afterDemand returns the mean of a table at each entry less a Poisson demand. Below its start the table is a line.
func afterDemand(table []float64, mean float64) []float64 {
	if mean == 0 {
		return table
	}
	means := make([]float64, len(table))
	for units := range int(mean + 12*math.Sqrt(mean) + 12) {
		chance := distuv.Poisson{Lambda: mean}.Prob(float64(units))
		for x := range means {
			if x >= units {
				means[x] += chance * table[x-units]
			} else {
				means[x] += chance * (table[0] + (table[0]-table[1])*float64(units-x))
			}
		}
	}
	return means
}
