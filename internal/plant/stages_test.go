package plant

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// randomStages returns a system whose assemblies and products take any earlier items, by several routes.
func randomStages(random *rand.Rand, products int) *model.System {
	system := &model.System{}
	var earlier []model.Item
	for i := range 1 + random.IntN(3) {
		system.Components = append(system.Components, model.Component{
			Name: fmt.Sprint("c", i), LeadTime: random.IntN(4),
			ReviewPeriod: random.IntN(4), OrderQuantity: random.Int64N(3) * random.Int64N(9),
		})
		earlier = append(earlier, model.Item{Kind: model.ComponentKind, Index: i})
	}
	build := func(item model.Item) model.Build {
		b := model.Build{LeadTime: random.IntN(3), Stockable: random.IntN(3) > 0 || item.Index == 0}
		for _, k := range random.Perm(len(earlier))[:1+random.IntN(min(len(earlier), 3))] {
			b.Parts = append(b.Parts, model.Part{Item: earlier[k], Quantity: float64(1 + random.IntN(4)/3)})
		}
		earlier = append(earlier, item)
		return b
	}
	for k := range 1 + random.IntN(4) {
		system.Assemblies = append(system.Assemblies,
			model.Assembly{Name: fmt.Sprint("a", k), Build: build(model.Item{Kind: model.AssemblyKind, Index: k})})
	}
	for j := range products {
		system.Products = append(system.Products, model.Product{
			Name: fmt.Sprint("p", j), Rewards: slices.Repeat([]float64{1}, 1+random.IntN(3)),
			Build: build(model.Item{Kind: model.ProductKind, Index: j}),
		})
	}
	testkit.Must(0, system.Flatten())
	return system
}

// randomTable returns so many rows of numbers up to a limit. Each row repeats the last with the given chance.
func randomTable(random *rand.Rand, rows, columns int, most int64, repeats float64) (table [][]int64) {
	for row := range rows {
		if row > 0 && random.Float64() < repeats {
			table = append(table, table[row-1])
			continue
		}
		table = append(table, make([]int64, columns))
		for k := range columns {
			table[row][k] = random.Int64N(most+1) >> random.IntN(3)
		}
	}
	return table
}

// naive is a plant that plans nothing. Every unit is a job that stands in the queues of its parts.
type naive struct {
	items     []model.Stage
	works     []work
	positions []int64
	shelves   []int64
	queues    [][]*unitJob // by store, with an entry for each unit that a job needs
	due       map[[2]int]int64
	waits     []float64 // by product: the total so far
}

type unitJob struct{ makes, product, ordered, missing int } // A customer makes no store, which is -1.

// passDown queues a customer's unit of a store, or none if that is -1, and the orders that follow from it.
func (n *naive) passDown(store, today int, stock []int64, raises bool) {
	orders := make([]int64, len(n.items))
	asked := make([]int64, len(n.items))
	if store >= 0 {
		asked[store] = 1
	}
	for _, w := range slices.Backward(n.works) {
		target := int64(0)
		if n.items[w.store].Stock >= 0 {
			target = stock[n.items[w.store].Stock]
		}
		orders[w.store] = max(target-(n.positions[w.store]-asked[w.store]), 0)
		if !raises {
			orders[w.store] = min(orders[w.store], asked[w.store])
		}
		for _, input := range w.inputs {
			asked[input.Stage] += orders[w.store] * input.Quantity
		}
	}
	for k := range asked {
		n.positions[k] += orders[k] - asked[k]
	}
	for _, w := range n.works {
		for range orders[w.store] {
			job := &unitJob{makes: w.store}
			for _, input := range w.inputs {
				job.missing += int(input.Quantity)
				for range input.Quantity {
					n.queues[input.Stage] = append(n.queues[input.Stage], job)
				}
			}
		}
	}
	if store >= 0 {
		job := &unitJob{makes: -1, product: n.items[store].Item.Index, ordered: today, missing: 1}
		n.queues[store] = append(n.queues[store], job)
	}
}

// step runs a period, and returns what is then on each shelf, with the units that are set aside for waiting jobs.
func (n *naive) step(today int, sequence []int, stock []int64, held []int64) {
	for _, product := range sequence {
		item := model.Item{Kind: model.ProductKind, Index: product}
		n.passDown(slices.IndexFunc(n.items, func(s model.Stage) bool { return s.Item == item }), today, stock, false)
	}
	n.passDown(-1, today, stock, true)
	for k, item := range n.items {
		isReviewed := item.Item.Kind == model.ComponentKind && (today+1)%max(item.ReviewPeriod, 1) == 0
		for isReviewed && n.positions[k] < stock[k] {
			n.positions[k] += max(item.OrderQuantity, 1)
			n.due[[2]int{k, today + 1 + item.LeadTime}] += max(item.OrderQuantity, 1)
		}
		n.shelves[k] += n.due[[2]int{k, today}]
		held[k] += n.due[[2]int{k, today}]
		for ; n.shelves[k] > 0 && len(n.queues[k]) > 0; n.queues[k] = n.queues[k][1:] {
			n.shelves[k]--
			job := n.queues[k][0]
			switch job.missing--; {
			case job.missing > 0:
			case job.makes < 0:
				held[k]--
				n.waits[job.product] += float64(today - job.ordered)
			default:
				n.due[[2]int{job.makes, today + n.items[job.makes].LeadTime}]++
				for _, input := range n.items[job.makes].Inputs {
					held[input.Stage] -= input.Quantity
				}
			}
		}
	}
}

// runNaively returns each store's stock on hand, added up over the periods, and each product's total wait.
func runNaively(system *model.System, demand, stocks [][]int64, random *rand.PCG) []float64 {
	items := system.Stages()
	n := &naive{
		items: items, works: listWorks(items), shelves: make([]int64, len(items)),
		queues: make([][]*unitJob, len(items)), due: map[[2]int]int64{}, waits: make([]float64, len(system.Products)),
	}
	for k := range items {
		if items[k].Stock >= 0 {
			n.shelves[k] = stocks[0][items[k].Stock]
		}
	}
	n.positions = slices.Clone(n.shelves)
	held, totals := slices.Clone(n.shelves), make([]float64, len(items))
	for today, orders := range demand {
		var sequence []int
		for j, units := range orders {
			sequence = append(sequence, slices.Repeat([]int{j}, int(units))...)
		}
		shuffle(random, sequence)
		n.step(today, sequence, stocks[today+1], held)
		for k := range held {
			totals[k] += float64(held[k])
		}
	}
	return append(totals, n.waits...)
}

// runPlant returns the same figures as runNaively.
func runPlant(system *model.System, demand, stocks [][]int64, random *rand.PCG) []float64 {
	p := testkit.Must(New(system, random))
	supply := NewSupplies(system).Draw(random, 1)[0]
	clear(supply.Surplus)
	p.Open(Opening{Supply: supply}, Replay(demand), func(period int) []int64 { return stocks[period] })
	totals := make([]float64, len(p.Stores)+len(system.Products))
	for range demand {
		testkit.Must(0, p.Step())
		for k := range p.Stores {
			totals[k] += float64(p.Stores[k].OnHand)
		}
		for _, s := range p.Shipped {
			totals[len(p.Stores)+s.Product] += float64(s.Units) * float64(s.Wait)
		}
	}
	return totals
}

// With orders for one product a period, nothing is left to chance.
func TestStagesEqualAPlantOfSingleUnits(t *testing.T) {
	for seed := range testkit.Seeds(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		system := randomStages(random, 3)
		demand := randomTable(random, 30, 3, 9, 0)
		for _, orders := range demand {
			only := random.IntN(3)
			orders[(only+1)%3], orders[(only+2)%3] = 0, 0
		}
		stocks := randomTable(random, 31, len(system.Stocked()), 40, 0.8)
		got := runPlant(system, demand, stocks, rand.NewPCG(seed, 2))
		if want := runNaively(system, demand, stocks, rand.NewPCG(seed, 3)); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestStagesServeInARandomSequence(t *testing.T) {
	var c comparison
	for seed := range testkit.Seeds(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		system := randomStages(random, 3)
		demand, stocks := randomTable(random, 10, 3, 8, 0), randomTable(random, 11, len(system.Stocked()), 40, 0.9)
		c.add(t, seed,
			func(random *rand.PCG) []float64 { return runPlant(system, demand, stocks, random) },
			func(random *rand.PCG) []float64 { return runNaively(system, demand, stocks, random) })
	}
	c.check(t)
}

func TestALateUnitIsBlamedOnTheStageWhereItsWaitBegan(t *testing.T) {
	part := func(kind model.Kind) []model.Part { return []model.Part{{Item: model.Item{Kind: kind}, Quantity: 1}} }
	system := &model.System{
		Components: []model.Component{{Name: "rotor", LeadTime: 5}},
		Assemblies: []model.Assembly{
			{Name: "drive", Build: model.Build{Parts: part(model.ComponentKind), LeadTime: 2, Stockable: true}},
		},
		Products: []model.Product{
			{Name: "pump", Rewards: []float64{1, 1}, Build: model.Build{Parts: part(model.AssemblyKind), LeadTime: 1}},
		},
	}
	testkit.Must(0, system.Flatten())
	p := testkit.Must(New(system, rand.NewPCG(1, 1)))
	// Of 10 pumps, 3 find a drive, and 2 more find a rotor.
	supply := NewSupplies(system).Draw(rand.NewPCG(1, 1), 1)[0]
	p.Open(Opening{Supply: supply}, Replay([][]int64{{10}}), Fixed([]int64{2, 3}))
	testkit.Must(0, p.Step())
	if want := []Shortage{{Store: 1, Units: 2}, {Store: 0, Units: 5}}; !slices.Equal(p.Shortages, want) {
		t.Errorf("got %v, want %v", p.Shortages, want)
	}
	var overdue []int64
	for p.HasBacklog() {
		overdue = append(overdue, p.Overdue[0])
		testkit.Must(0, p.Step())
	}
	if want := []int64{0, 7, 7, 5, 5, 5, 5, 5, 5}; !slices.Equal(overdue, want) {
		t.Errorf("overdue are %v, want %v", overdue, want)
	}
}
