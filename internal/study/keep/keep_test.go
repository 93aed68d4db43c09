package keep_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/study/keep"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// near returns stocks of which about half differ from the given ones, by up to three units.
func near(stock []int64, seed uint64) []int64 {
	random, other := rand.New(rand.NewPCG(seed, 1)), slices.Clone(stock)
	for i := range other {
		if random.IntN(2) == 0 {
			other[i] = max(other[i]+random.Int64N(7)-3, 0)
		}
	}
	return other
}

func question(system *model.System, best *solve.Result, seed uint64, tolerance float64) keep.Question {
	today := near(best.Stock, seed)
	return keep.Question{System: system, Today: today, Best: best, Tolerance: tolerance, SearchShare: 1}
}

func changes(a, b []int64) (count int) {
	for i := range a {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

func shapeOf(seed uint64) testkit.Shape {
	shape := testkit.Tiny()
	shape.Components, shape.Large, shape.LeadTime = 4, true, 1
	shape.Floors, shape.Target, shape.Limits = seed%2 == 0, seed%3 == 0, seed%5 == 0
	return shape
}

func isWithin(system *model.System, value, best, tolerance float64) bool {
	if system.HasBudget() {
		return value >= best*(1-tolerance)-1e-9
	}
	return value <= best*(1+tolerance)+1e-9
}

func TestOnASampleTheGoalHoldsAndFewStocksChange(t *testing.T) {
	const tolerance = 0.15
	var found, fewest, unheeding int
	for seed := range testkit.Seeds(120) {
		system := testkit.System(seed, shapeOf(seed))
		sample := testkit.Draw(t, system, seed, 6)
		best, err := solve.Sample(t.Context(), system, sample, solve.Options{})
		if errors.Is(err, model.ErrInfeasible) {
			continue
		}
		q := question(system, best, seed, tolerance)
		q.Sample = sample
		today := q.Today
		r, _, err := keep.Find(t.Context(), q)
		oracle := testkit.NewOracle(system, sample)
		passes := func(stock []int64) bool {
			return oracle.MeetsGoal(stock) && isWithin(system, oracle.Objective(stock), best.Objective, tolerance)
		}
		if err != nil || !passes(r.Stock) || !testkit.Close(r.Objective, oracle.Objective(r.Stock)) {
			t.Fatalf("seed %d: from %v, got %+v and %v", seed, today, r, err)
		}
		if r.Status == solve.Optimal && !testkit.Close(r.Objective, best.Objective) {
			t.Errorf("seed %d: %v is called optimal beside %v", seed, r.Objective, best.Objective)
		}
		least := changes(r.Stock, today)
		if least > changes(best.Stock, today) || least > 0 && passes(today) {
			t.Errorf("seed %d: from %v to %v, where the solve has %v", seed, today, r.Stock, best.Stock)
		}
		for stock := range oracle.Stocks() {
			if changes(stock, today) < least && passes(stock) {
				least = changes(stock, today)
			}
		}
		found, fewest, unheeding = found+changes(r.Stock, today), fewest+least, unheeding+changes(best.Stock, today)
	}
	if 10*found > 11*fewest || found >= unheeding {
		t.Errorf("%d changes, where %d would do and a solve makes %d", found, fewest, unheeding)
	}
}

func TestOnFreshDemandThePromisesTrulyHold(t *testing.T) {
	const tolerance, widestGrace = 0.1, 0.003
	promises, broken := 0, 0
	for seed := range testkit.Seeds(14) {
		shape := shapeOf(seed)
		shape.Floors, shape.Limits, shape.Components, shape.Demand = true, false, 3, 5
		system := testkit.System(seed, shape)
		sizes := model.SAA{Seed: seed, Scenarios: 100, Evaluation: 8000}
		best, err := solve.SAA(t.Context(), system, sizes, solve.Options{})
		if errors.Is(err, model.ErrInfeasible) {
			continue
		}
		r, kept, err := keep.Find(t.Context(), question(system, best, seed, tolerance))
		if err != nil || !system.Affords(r.Stock) || !isWithin(system, r.Objective, best.Objective, 1.1*tolerance) {
			t.Fatalf("seed %d: got %+v and %v", seed, r, err)
		}
		for j, rate := range testkit.NewExact(system).Service(r.Stock).FillRate {
			p, allowed := system.Products[j], 1e-9
			if slices.Contains(kept.Floors, p.Name) {
				allowed = widestGrace
			}
			promises++
			if !math.IsNaN(rate) && rate < p.MinFillRate-allowed {
				broken++
			}
		}
	}
	if promises < 20 || 20*broken > promises {
		t.Errorf("%d of %d floors are broken", broken, promises)
	}
}

func TestAnInterruptionLeavesTheSolvesStocks(t *testing.T) {
	system := testkit.System(1, testkit.Tiny())
	best := testkit.Must(solve.SAA(t.Context(), system, model.SAA{Scenarios: 20}, solve.Options{}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, kept, err := keep.Find(ctx, question(system, best, 1, 0))
	if err != nil || !slices.Equal(r.Stock, best.Stock) || r.Status != solve.Interrupted || !kept.CutShort {
		t.Errorf("got %+v, %+v and %v", r, kept, err)
	}
}
