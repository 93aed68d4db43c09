package solve_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

func TestOptionsGiveWhatAProductForEachCombinationDoes(t *testing.T) {
	// Each fill rate has a standard error of at most 0.0035, and a difference one of 0.005.
	const scenarios, mostDifference = 20_000, 0.02
	for seed := range testkit.Seeds(12) {
		shape := testkit.Tiny()
		shape.Components, shape.Demand, shape.Supply, shape.FirstCome = 4, 1+int(seed%3)*9, seed%2 == 0, true
		system := testkit.WithOptions(seed, testkit.WithObjective(seed, testkit.System(seed, shape), model.MinCost))
		var stock []int64
		for _, units := range leadtime.Pipeline(system, dist.Means(system)) {
			stock = append(stock, int64(1.1*units))
		}
		score := func(system *model.System) *solve.Score {
			sample := testkit.Must(solve.EvaluationSample(system, model.SAA{Seed: seed, Evaluation: scenarios}))
			return testkit.Must(solve.Evaluate(t.Context(), system, stock, sample, solve.Options{}))
		}
		combinations := testkit.Combine(system)
		got, want := score(system), score(combinations.System)
		rates, wantedRates := option.Join(got.FillRate, got.OptionFillRate), combinations.FillRates(want.FillRate)
		alike := func(a, b float64) bool { return math.Abs(a-b) < mostDifference }
		if !slices.EqualFunc(rates, wantedRates, alike) || !alike(got.ServiceLevel, want.ServiceLevel) {
			t.Errorf("seed %d: the fill rates are %.3f and the service %.3f, want %.3f and %.3f",
				seed, rates, got.ServiceLevel, wantedRates, want.ServiceLevel)
		}
		if math.Abs(got.OnHandValue-want.OnHandValue) > 0.03*got.Spend || !near(got.OnOrderValue, want.OnOrderValue) {
			t.Errorf("seed %d: %v is on hand and %v on order, want %v and %v",
				seed, got.OnHandValue, got.OnOrderValue, want.OnHandValue, want.OnOrderValue)
		}
		if cost := want.HoldingCost + want.BacklogCost; math.Abs(got.HoldingCost-want.HoldingCost) > 0.04*cost ||
			math.Abs(got.BacklogCost-want.BacklogCost) > 0.04*cost {
			t.Errorf("seed %d: holding costs %v and waiting %v, want %v and %v",
				seed, got.HoldingCost, got.BacklogCost, want.HoldingCost, want.BacklogCost)
		}
	}
}

// bestByEnumeration scores all stocks up to the maximums of a system with two components. It returns NaN if none meet
// the goal.
func bestByEnumeration(t *testing.T, system *model.System, sample *scenario.Sample) float64 {
	best, g := math.NaN(), goal.Of(system)
	for a := range *system.Components[0].MaxStock + 1 {
		for b := range *system.Components[1].MaxStock + 1 {
			s := testkit.Must(solve.Evaluate(t.Context(), system, []int64{a, b}, sample, solve.Options{Threads: 1}))
			given := testkit.Service{Level: s.ServiceLevel, FillRate: option.Join(s.FillRate, s.OptionFillRate)}
			value := g.Value(goal.Outcome{
				Spend: s.Spend, Reward: s.Reward, OnHand: s.OnHandValue, FillRate: slices.Min(given.FillRate),
				HoldingCost: s.HoldingCost, BacklogCost: s.BacklogCost,
			})
			fits := system.Affords(s.Stock) && (g.OnHandBudget == nil || s.OnHandValue <= *g.OnHandBudget+1e-9)
			isBest := math.IsNaN(best) || g.Objective.Better(value, best)
			if fits && isBest && testkit.Keeps(option.Unfold(system), given) {
				best = value
			}
		}
	}
	return best
}

func TestSolversAgreeWithEnumerationOnOptions(t *testing.T) {
	type instance struct {
		system *model.System
		sample *scenario.Sample
		want   float64
	}
	var instances []instance
	for seed := range testkit.Seeds(18) {
		shape := testkit.Shape{Components: 3, Products: 2, LeadTime: 1, Window: 2, Demand: 2, Quantity: 2, Large: true}
		shape.Target, shape.Floors, shape.AwkwardNames = seed%3 == 0, seed%3 == 1, true
		plain := testkit.System(seed, shape)
		for other := seed + 1; len(plain.Components) != 2; other++ {
			plain = testkit.System(1000*seed+other, shape)
		}
		objective := model.Objective(goal.Objectives()[seed/3%uint64(len(goal.Objectives()))])
		system := testkit.WithOptions(seed, testkit.WithObjective(seed, plain, objective))
		if system.Validate() != nil {
			continue // The objective needs a budget, or promises.
		}
		for i := range system.Components {
			system.Components[i].MaxStock = new(int64(16))
		}
		sample := testkit.Draw(t, system, seed, 8)
		instances = append(instances, instance{system, sample, bestByEnumeration(t, system, sample)})
	}
	agrees := func(t *testing.T, solver solve.Solver) {
		for seed, in := range instances {
			alone, aloneErr := solver.Solve(t.Context(), solve.Problem{System: in.system, Sample: in.sample})
			r, err := solve.Sample(t.Context(), in.system, in.sample, solve.Options{Solver: solver})
			switch {
			case math.IsNaN(in.want) && isInfeasible(alone, aloneErr) && errors.Is(err, model.ErrInfeasible):
			case aloneErr != nil || err != nil:
				t.Errorf("seed %d: got %v and %v, want %v", seed, aloneErr, err, in.want)
			case !near(alone.Objective, in.want) || !near(r.Objective, in.want) || r.Status != solve.Optimal:
				t.Errorf("seed %d: got %v and %v (%s), want %v", seed, alone.Objective, r.Objective, r.Status, in.want)
			}
		}
	}
	t.Run("search", func(t *testing.T) { agrees(t, solve.Search()) })
	for _, f := range []compile.Formulation{compile.Strong, compile.Textbook} {
		t.Run(fmt.Sprint("highs/", f), func(t *testing.T) { agrees(t, installed(t, solve.HiGHS, f)) })
		t.Run(fmt.Sprint("cbc/", f), func(t *testing.T) { agrees(t, installed(t, solve.CBC, f)) })
	}
}

func TestAnOutsideSolverGetsNoOptionsUnasked(t *testing.T) {
	system := testkit.WithOptions(1, smallSystem())
	_, err := solve.Sample(t.Context(), system, testkit.Draw(t, system, 1, 2), solve.Options{Solver: idler{}})
	if want := "the solver idler does not support options; ato's own solver, search, does"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
