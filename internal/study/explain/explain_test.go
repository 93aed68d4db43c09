package explain

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// goals holds the ways to finish a plant.
var goals = map[string]func(*model.System){
	"a target":                  func(s *model.System) { s.ServiceTarget = 0.93 },
	"a target under first come": func(s *model.System) { s.ServiceTarget, s.Allocation = 0.93, model.FirstCome },
	"floors": func(s *model.System) {
		for j := range s.Products {
			s.Products[j].MinFillRate = []float64{0.95, 0.9, 0.97}[j]
		}
	},
}

// plant returns 3 products with windows, and 4 components of which the first has a random lead time and the second
// a review period. Its stocks are in the hundreds, where whole units matter little.
func plant(seed uint64) *model.System {
	random := rand.New(rand.NewPCG(seed, 7))
	s := &model.System{}
	for i := range 4 {
		s.Components = append(s.Components,
			model.Component{Name: fmt.Sprint("c", i), Cost: float64(5 + random.IntN(60)), LeadTime: 2 + random.IntN(5)})
	}
	middle := int64(s.Components[0].LeadTime)
	s.Components[0].RandomLeadTime = &model.RandomLeadTime{
		Draw: model.Demand{Distribution: model.Uniform, Min: middle - 1, Max: middle + 1},
	}
	s.Components[1].ReviewPeriod = 2
	for j := range 3 {
		p := model.Product{
			Name: fmt.Sprint("p", j),
			Demand: model.Demand{
				Distribution: model.Gamma,
				Mean:         15 + 30*random.Float64(),
				SD:           6 + 8*random.Float64(),
			},
			Rewards: slices.Repeat([]float64{float64(10 + random.IntN(30))}, 1+random.IntN(2)),
		}
		for i := range s.Components {
			if i == j || i == 3 && j < 2 || random.IntN(3) == 0 {
				p.BOM = append(p.BOM, model.Use{Component: i, Quantity: 1 + random.Int64N(2)})
			}
		}
		s.Products = append(s.Products, p)
	}
	return s
}

// solveAgain solves a system on scenarios that explain never sees.
func solveAgain(t *testing.T, system *model.System) *solve.Result {
	sample := testkit.Must(scenario.Draw(system, scenario.Stream{Seed: 5}, 8000))
	return testkit.Must(solve.Sample(t.Context(), system, sample, solve.Options{Gap: 0.0003, NodeLimit: 200}))
}

func withComponent(system *model.System, i int, change func(*model.Component)) *model.System {
	changed := *system
	changed.Components = slices.Clone(system.Components)
	change(&changed.Components[i])
	return &changed
}

func shorten(c *model.Component) {
	c.LeadTime--
	if c.RandomLeadTime != nil {
		c.RandomLeadTime = new(*c.RandomLeadTime)
		c.RandomLeadTime.Draw.Min--
		c.RandomLeadTime.Draw.Max--
	}
}

// estimating runs the stages that never solve.
func estimating(t *testing.T, system *model.System, stock []int64) *job {
	j := testkit.Must(newJob(Question{System: system, Stock: stock, SAA: model.SAA{Seed: 1}}))
	for _, stage := range []func(context.Context) error{j.findShortages, j.valueLeadTimes, j.estimatePrices} {
		if err := stage(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return j
}

func TestEstimatesAgreeWithSolvingAgain(t *testing.T) {
	for name, setGoal := range goals {
		for seed := range testkit.Seeds(1) {
			system := plant(seed)
			setGoal(system)
			base := solveAgain(t, system)
			e := estimating(t, system, base.Stock)
			check := func(what string, got, want, share float64) {
				// The second term allows for the noise in the difference of two solves.
				if !(math.Abs(got-want) <= share*math.Abs(want)+0.002*base.Spend) {
					t.Errorf("%s, seed %d: %s is %.0f, but solving again gives %.0f", name, seed, what, got, want)
				}
			}
			for i, c := range system.Components {
				saving := base.Spend - solveAgain(t, withComponent(system, i, shorten)).Spend
				check("a shorter lead time of "+c.Name, e.ShorterLeadTime[i], saving, 0.08)
			}
			steady := withComponent(system, 0, func(c *model.Component) { c.RandomLeadTime = nil })
			check("a steady lead time", e.SteadyLeadTime[0], base.Spend-solveAgain(t, steady).Spend, 0.08)
			if slices.ContainsFunc(e.SteadyLeadTime[1:], func(value float64) bool { return value != 0 }) {
				t.Errorf("%s, seed %d: steadying fixed lead times saves %v", name, seed, e.SteadyLeadTime[1:])
			}
			for _, p := range e.Prices {
				check("one more point", p.Change, solveAgain(t, p.apply(system)).Spend-base.Spend, 0.25)
			}
		}
	}
}

func TestMoreBudgetAgreesWithSolvingAgain(t *testing.T) {
	for seed := range testkit.Seeds(4) {
		system := plant(seed)
		system.Allocation, system.ServiceTarget = []model.Allocation{model.Optimal, model.FirstCome}[seed%2], 0.9
		system.Budget, system.ServiceTarget = solveAgain(t, system).Spend, 0
		base := solveAgain(t, system)
		p := estimating(t, system, base.Stock).Prices[0]
		want := solveAgain(t, p.apply(system)).Reward - base.Reward
		if p.Kind != Budget || !(math.Abs(p.Change-want) <= 0.25*want) {
			t.Errorf("seed %d: %+v, but solving again gives %v", seed, p, want)
		}
	}
}

func TestSmallSystemsGetThePricesOfEnumeration(t *testing.T) {
	nonzero := map[Kind]int{}
	for seed := range testkit.Seeds(100) {
		shape := testkit.Tiny()
		shape.Components, shape.Products, shape.LeadTime, shape.Quantity = 2, 2, 1, 1
		shape.Target, shape.Limits = seed%2 == 0, seed%3 > 0
		system := testkit.System(seed, shape)
		sample := testkit.Draw(t, system, seed, 4)
		optimum := func(s *model.System) float64 { return testkit.NewOracle(s, sample).Optimum() }
		if math.IsNaN(optimum(system)) {
			continue
		}
		e := testkit.Must(Explain(t.Context(), Question{System: system, Stock: system.MinimumStocks(), Sample: sample}))
		for _, p := range e.Prices {
			want := optimum(p.apply(system)) - optimum(system)
			if !p.Solved || p.OutOfReach != math.IsNaN(want) || !testkit.Close(1+p.Change, 1+want) {
				t.Errorf("seed %d: %+v, but enumeration gives %v", seed, p, want)
			}
			if math.Abs(want) > 1e-6 {
				nonzero[p.Kind]++
			}
		}
	}
	if len(nonzero) < 3 {
		t.Errorf("the prices that were not 0 are only %v", nonzero)
	}
}

// With one product, the simulation's count of late units that lack a part is the same figure.
func TestCausesAgreeWithASimulation(t *testing.T) {
	for seed := range testkit.Seeds(4) {
		system := plant(seed)
		system.Products, system.ServiceTarget = system.Products[:1], 0.8
		system.Allocation = []model.Allocation{model.Optimal, model.FirstCome}[seed%2]
		stock := solveAgain(t, system).Stock
		simulated := testkit.Must(simulate.Run(t.Context(), system, stock, simulate.Options{Periods: 100_000}))
		causes := estimating(t, system, stock).Causes[0]
		if len(causes) != len(system.Products[0].BOM) {
			t.Errorf("seed %d: the causes are %v", seed, causes)
		}
		for k, c := range causes {
			want := float64(simulated.Lacking[c.Component]) / float64(simulated.Late)
			if math.Abs(c.Share-want) > 0.03 || k > 0 && c.Share > causes[k-1].Share {
				t.Errorf("seed %d: the causes are %v, and %v was simulated for number %d", seed, causes, want, k)
			}
		}
	}
}

// Each product takes one unit of a part of its own and one of a shared part, every period.
func TestASystemWorkedByHand(t *testing.T) {
	one := model.Demand{Distribution: model.Uniform, Min: 1, Max: 1}
	system := &model.System{
		ServiceTarget: 0.5,
		Components: []model.Component{
			{Name: "shared", Cost: 10, LeadTime: 2}, {Name: "at once", Cost: 3}, {Name: "never", Cost: 7, LeadTime: 4},
		},
		Products: []model.Product{
			{
				Name:    "served",
				Demand:  one,
				Rewards: []float64{1},
				BOM:     []model.Use{{Quantity: 1}, {Component: 1, Quantity: 1}},
			},
			{
				Name:    "given up",
				Demand:  one,
				Rewards: []float64{1},
				BOM:     []model.Use{{Quantity: 1}, {Component: 2, Quantity: 1}},
			},
		},
	}
	e := estimating(t, system, []int64{6, 1, 0})
	got := fmt.Sprint(e.Causes, e.ShorterLeadTime, e.SteadyLeadTime)
	// A period less takes both products' orders out of the shared part's pipeline.
	if want := "[[] [{2 1}]] [20 0 0] [0 0 0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	system := plant(1)
	system.Budget = 30_000
	var texts []string
	for _, threads := range []int{1, 3} {
		q := Question{
			System: system, Stock: []int64{300, 200, 150, 400}, Options: solve.Options{Threads: threads, NodeLimit: 5},
			SAA: model.SAA{Replications: 2, Scenarios: 50, Evaluation: 500}, Scenarios: 500,
		}
		e := testkit.Must(Explain(t.Context(), q))
		texts = append(texts, fmt.Sprint(e.Causes, e.ShorterLeadTime, e.Prices, e.MeanValue.Reward, *e.WaitAndSee))
	}
	if texts[0] != texts[1] {
		t.Errorf("one thread gives\n%s\nand three give\n%s", texts[0], texts[1])
	}
}

func TestACancelledExplanationSaysSo(t *testing.T) {
	system := plant(1)
	system.Budget = 30_000
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e := testkit.Must(
		Explain(ctx, Question{System: system, Stock: []int64{300, 200, 150, 400}, SAA: model.SAA{Seed: 1}}),
	)
	if !e.CutShort || e.Followed > vector.Lanes || e.MeanValue != nil || e.WaitAndSee != nil || e.Prices[0].Solved {
		t.Errorf("got %+v", e)
	}
}

func TestEveryShapeGivesFiguresInRange(t *testing.T) {
	for seed := range testkit.Seeds(150) {
		system := testkit.System(seed, testkit.Shape{
			Components: 4, Products: 3, LeadTime: 3, Window: 2, Demand: 4, Quantity: 2, StockLimits: true,
			Target: seed%2 == 0, FirstCome: seed%3 == 0, Floors: seed%5 == 0, Limits: seed%7 < 2, Supply: seed%4 < 2,
		})
		random, stock := rand.New(rand.NewPCG(seed, 3)), system.MinimumStocks()
		for i := range stock {
			stock[i] = random.Int64N(3) * random.Int64N(20)
		}
		q := Question{System: system, Stock: stock, Sample: testkit.Draw(t, system, seed, 5)}
		e, err := Explain(t.Context(), q)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for i := range stock {
			shorter, steady := e.ShorterLeadTime[i], e.SteadyLeadTime[i]
			isLimited := system.Components[i].MaxStock != nil || len(system.Limits) > 0
			if !(shorter >= 0) || math.IsInf(shorter, 0) || math.IsInf(steady, 0) || math.IsNaN(steady) && !isLimited {
				t.Errorf("seed %d: the lead times are worth %v and %v", seed, e.ShorterLeadTime, e.SteadyLeadTime)
			}
		}
		for _, c := range slices.Concat(e.Causes...) {
			if !(c.Share > 0 && c.Share < 1+1e-9) {
				t.Errorf("seed %d: the causes are %v", seed, e.Causes)
			}
		}
	}
}
