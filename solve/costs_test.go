package solve_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

func wSystem(own, common int) testkit.W {
	return testkit.W{
		Means: [2]float64{4, 4}, BacklogCosts: [2]float64{20, 4}, HoldingCosts: [3]float64{1, 1, 2},
		LeadTimes: [3]int{own, own, common},
	}
}

// nearly allows an interval twice its width, so that a right one practically never fails.
func nearly(ends solve.Interval, value float64) bool {
	return math.Abs(value-(ends.Low+ends.High)/2) <= ends.High-ends.Low
}

func TestTheLeastCostOfAWSystemIsItsExactOne(t *testing.T) {
	for _, c := range []struct {
		w     testkit.W
		stock []int64
		cost  float64
	}{
		{wSystem(0, 0), []int64{7, 6, 11}, 16.354888},
		{wSystem(1, 1), []int64{12, 11, 20}, 22.895394},
		{wSystem(1, 2), []int64{12, 11, 29}, 26.210821},
	} {
		if math.Abs(c.w.Cost(c.stock)-c.cost) > 1e-6 || c.w.Least(c.stock) < c.cost-1e-6 {
			t.Errorf("the exact cost of %v is %v, and not the least of %v", c.stock, c.w.Cost(c.stock), c.cost)
		}
		r := testkit.Must(solve.SAA(t.Context(), c.w.System(), model.SAA{Seed: 1}, solve.Options{Gap: 0.001}))
		if !slices.Equal(r.Stock, c.stock) || !nearly(r.CostInterval, c.cost) || !nearly(r.BoundInterval, c.cost) {
			t.Errorf("want %v at %v, got %+v", c.stock, c.cost, r)
		}
	}
}

// This is problem 4.19 of Snyder and Shen, Fundamentals of Supply Chain Theory.
func TestOnePartHasTheNewsvendorsStock(t *testing.T) {
	system := &model.System{
		Objective:  model.MinCost,
		Components: []model.Component{{Name: "c", Cost: 1, LeadTime: 4, HoldingCost: 0.08}},
		Products: []model.Product{{
			Name: "p", BOM: []model.Use{{Quantity: 1}}, Demand: model.Demand{Distribution: model.Poisson, Mean: 18},
			Rewards: []float64{1}, BacklogCost: 1.25,
		}},
	}
	r := testkit.Must(solve.SAA(t.Context(), system, model.SAA{Seed: 1}, solve.Options{Gap: 0.001}))
	if r.Stock[0] != 105 || !nearly(r.CostInterval, 1.545019) {
		t.Errorf("got %+v", r)
	}
}

func TestTheShelvesAndTheCostsAreThoseOfThePlant(t *testing.T) {
	for seed := range testkit.Seeds(12) {
		shape := testkit.Tiny()
		shape.FirstCome, shape.Supply, shape.StockLimits = seed%2 == 0, seed%3 == 0, false
		system := testkit.WithObjective(seed, testkit.System(seed, shape), model.MinCost)
		// Some stocks are below their pipelines, and some above.
		stock := make([]int64, len(system.Components))
		for i := range stock {
			stock[i] = int64((seed + uint64(i)) % 4 * 3)
		}
		sample := testkit.Must(solve.EvaluationSample(system, model.SAA{Seed: seed, Evaluation: 5000}))
		got := testkit.Must(solve.Evaluate(t.Context(), system, stock, sample, solve.Options{}))
		run := testkit.Must(measure.Run(t.Context(), system, stock,
			measure.Options{Periods: 10_000, Stream: draw.Stream{Seed: seed}}))
		want := run.Money.Cost
		allowed := got.CostInterval.High - got.CostInterval.Low + want.High - want.Low
		if !(math.Abs(got.HoldingCost+got.BacklogCost-want.Mean) <= allowed+1e-9) {
			t.Errorf("seed %d: the plant costs %+v, but the score is %+v", seed, want, got)
		}
	}
}

func TestABudgetForTheShelvesIsKeptOnOtherDemand(t *testing.T) {
	w := wSystem(1, 2)
	// With these holding costs and no backlog cost, the exact cost is the value on the shelves.
	w.HoldingCosts, w.BacklogCosts = [3]float64{1, 1, 1}, [2]float64{}
	for _, objective := range []model.Objective{model.MaxReward, model.MaxFillRate} {
		system := w.System()
		system.Objective, system.OnHandBudget = objective, new(15.0)
		r := testkit.Must(solve.SAA(t.Context(), system, model.SAA{Seed: 1}, solve.Options{Tolerance: 0.03}))
		if onHand := w.Cost(r.Stock); onHand > 15 || onHand < 13.5 || !nearly(r.OnHandInterval, onHand) {
			t.Errorf("%s: %v leaves %v on the shelves, in %v", objective, r.Stock, onHand, r.OnHandInterval)
		}
	}
}

type silentSolver struct{ calls int }

func (*silentSolver) Name() string { return "silent" }

func (s *silentSolver) Solve(ctx context.Context, p solve.Problem) (solve.Solution, error) {
	s.calls++
	return solve.Search().Solve(ctx, p)
}

type ableSolver struct{ silentSolver }

func (*ableSolver) Supports(feature string) bool {
	return feature == "minimize cost" || feature == "allocation = first_come"
}

func TestASolverGetsOnlyWhatItSaysItSupports(t *testing.T) {
	system := wSystem(0, 0).System()
	sample := testkit.Draw(t, system, 1, 5)
	// A solver of the first release would take this for the most reward.
	leastSpend := wSystem(0, 0).System()
	leastSpend.Objective, leastSpend.Budget, leastSpend.Products[0].MinFillRate = model.MinSpend, 100, 0.5
	for feature, asked := range map[string]*model.System{"minimize cost": system, "minimize spend": leastSpend} {
		silent := &silentSolver{}
		_, err := solve.Sample(t.Context(), asked, sample, solve.Options{Solver: silent})
		if err == nil || silent.calls > 0 || !strings.Contains(err.Error(), "does not support "+feature+"; ato's own") {
			t.Errorf("%s: %d calls, and %v", feature, silent.calls, err)
		}
	}
	able := &ableSolver{}
	if _, err := solve.Sample(t.Context(), system, sample, solve.Options{Solver: able}); err != nil || able.calls != 1 {
		t.Errorf("a solver that supports the cost gets %d calls, and %v", able.calls, err)
	}
}
