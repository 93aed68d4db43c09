package plant

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// prioritiseNaively returns the figures of runPlant, for a system with priorities. It looks at every waiting unit.
func prioritiseNaively(system *model.System, demand [][]int64, stock []int64, random *rand.PCG) []float64 {
	shelves, totals := slices.Clone(stock), make([]float64, len(stock)+len(system.Products))
	var units []Waiting
	for today, orders := range demand {
		for j, p := range system.Products {
			units = append(units, slices.Repeat([]Waiting{{Product: j, Ordered: today}}, int(orders[j]))...)
			for _, use := range p.BOM {
				if bought := today - 1 - system.Components[use.Component].LeadTime; bought >= 0 {
					shelves[use.Component] += demand[bought][j] * use.Quantity
				}
			}
		}
		shuffle(random, units)
		rank := func(w Waiting) int { return cmp.Or(system.Products[w.Product].Priority, 99) }
		slices.SortStableFunc(units, func(a, b Waiting) int { return cmp.Or(rank(a)-rank(b), a.Ordered-b.Ordered) })
		units = slices.DeleteFunc(units, func(w Waiting) bool {
			bom := system.Products[w.Product].BOM
			if slices.ContainsFunc(bom, func(use model.Use) bool { return shelves[use.Component] < use.Quantity }) {
				return false
			}
			for _, use := range bom {
				shelves[use.Component] -= use.Quantity
			}
			totals[len(stock)+w.Product] += float64(today - w.Ordered)
			return true
		})
		for i, onHand := range shelves {
			totals[i] += float64(onHand)
		}
	}
	return totals
}

// priorityCase gives each product a priority up to the lowest, or none. With enough priorities, they are distinct.
func priorityCase(seed uint64, lowest int) (system *model.System, demand, stocks [][]int64) {
	random := rand.New(rand.NewPCG(seed, 1))
	system = randomSystem(seed, model.Priority)
	for j, priority := range random.Perm(len(system.Products)) {
		system.Products[j].Priority = priority % (lowest + 1)
	}
	return system, randomTable(random, 15, len(system.Products), 9, 0),
		randomTable(random, 16, len(system.Components), 120, 1)
}

func TestDistinctPrioritiesEqualAPlantOfSingleUnits(t *testing.T) {
	for seed := range testkit.Seeds(200) {
		system, demand, stocks := priorityCase(seed, 9)
		got := runPlant(system, demand, stocks, rand.NewPCG(seed, 2))
		if want := prioritiseNaively(system, demand, stocks[0], rand.NewPCG(seed, 3)); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestTiesOfPriorityAreBrokenAtRandom(t *testing.T) {
	var c comparison
	for seed := range testkit.Seeds(50) {
		system, demand, stocks := priorityCase(seed, int(seed%2))
		c.add(t, seed,
			func(random *rand.PCG) []float64 { return runPlant(system, demand, stocks, random) },
			func(random *rand.PCG) []float64 { return prioritiseNaively(system, demand, stocks[0], random) })
	}
	c.check(t)
}

// comparison counts the random figures on which two ways of running a plant were compared, and those that differed.
type comparison struct{ compared, outside int }

func (c *comparison) add(t *testing.T, seed uint64, ways ...func(*rand.PCG) []float64) {
	t.Helper()
	const runs = 60
	figures := map[[2]int][]float64{} // by way and figure
	for way, run := range ways {
		random := rand.NewPCG(seed, uint64(10+way))
		for range runs {
			for k, figure := range run(random) {
				figures[[2]int{way, k}] = append(figures[[2]int{way, k}], figure)
			}
		}
	}
	for k := range len(figures) / 2 {
		difference := stats.Mean(figures[[2]int{0, k}]).Minus(stats.Mean(figures[[2]int{1, k}]))
		if math.Abs(difference.Mean) > 2.3*difference.Margin {
			t.Errorf("seed %d: figure %d differs by %+v", seed, k, difference)
		}
		if difference.Margin > 0 {
			c.compared++
		}
		if math.Abs(difference.Mean) > difference.Margin {
			c.outside++
		}
	}
}

func (c *comparison) check(t *testing.T) {
	t.Helper()
	if c.compared < 100 || c.outside > c.compared/10 {
		t.Errorf("%d of %d random figures differ by more than their 95%% margin", c.outside, c.compared)
	}
}

func TestAPartIsNotHeldForAnOrderThatLacksAnother(t *testing.T) {
	system := sharing(model.Component{LeadTime: 5}, model.Priority)
	system.Components = append(system.Components, model.Component{Name: "own", LeadTime: 1})
	system.Products[0].BOM = append(system.Products[0].BOM, model.Use{Component: 1, Quantity: 1})
	system.Products[0].Priority = 1
	got := story(system, Opening{}, Replay([][]int64{{2, 0}, {0, 1}, {0, 1}}), Fixed([]int64{2, 0}), 3)
	if want := "buy 2 hold 2; buy 1 hold 1 ship 1b; buy 1 hold 0 ship 1a"; got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}
